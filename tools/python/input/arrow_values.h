// The values of an Arrow array, read in place. Nothing here needs the GIL.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_ARROW_VALUES_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_ARROW_VALUES_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "tools/python/input/arrow_abi.h"
#include "tools/python/input/integer_run.h"

namespace tabsketch::python {

// What an array's values are, whichever of Arrow's layouts holds them.
enum class ArrowKind : std::uint8_t {
  kNull,  // All are missing.
  kInteger,
  kText,
  kBytes,
  kList,
  kOther,
};

struct ArrowType {
  enum class Layout : std::uint8_t {
    kNone,
    kFixed,       // `width` bytes to a value, or `width` items to a list.
    kOffsets,     // Offsets of `width` bytes, one more than there are values.
    kViews,       // Strings: 16 bytes each. Lists: offsets and sizes.
    kDictionary,  // Indices of `width` bytes into the child.
    kField,       // A record whose only field is the child.
  };

  explicit ArrowType(const ArrowSchema& schema);

  ArrowKind kind = ArrowKind::kOther;
  Layout layout = Layout::kNone;
  std::size_t width = 0;
  bool is_signed = false;
  std::unique_ptr<ArrowType> child;
};

// Valid while the type and the array are. Rows are counted from the array's own
// offset. An index or a list that points outside its child throws
// InvalidArgument; the interface gives no sizes by which to check the rest.
class ArrowValues {
 public:
  // The type's kind must not be kOther.
  ArrowValues(const ArrowType& type, const ArrowArray& array);

  ArrowKind kind() const { return type_->kind; }
  std::size_t size() const { return array_->length; }

  bool may_have_nulls() const { return may_have_nulls_; }
  bool is_null(std::size_t row) const;
  // The first null in [begin, end), or `end`.
  std::size_t next_null(std::size_t begin, std::size_t end) const;

  // For kInteger: all rows, if they lie in one run and none is null.
  std::optional<IntegerRun> run() const;
  bool is_signed() const;

  // These write rows [begin, end), none of which may be null.
  void read(std::size_t begin, std::size_t end, std::uint64_t* out) const;
  void read(std::size_t begin, std::size_t end, std::string_view* out) const;

  // For kList: the items of all lists, and the range of a list that is not null
  // among them.
  const ArrowValues& items() const;
  std::pair<std::size_t, std::size_t> range(std::size_t row) const;

 private:
  using Layout = ArrowType::Layout;

  bool is_indirect() const {
    return type_->layout == Layout::kDictionary ||
           type_->layout == Layout::kField;
  }
  // The row of the child that stands for this one.
  std::size_t child_row(std::size_t row) const;
  IntegerRun integers(int buffer) const;
  template <class Value>
  void read_indirect(std::size_t begin, std::size_t end, Value* out) const;

  const ArrowType* type_;
  const ArrowArray* array_;
  const std::uint8_t* validity_ = nullptr;
  std::unique_ptr<ArrowValues> child_;
  bool may_have_nulls_ = true;
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_ARROW_VALUES_H_
