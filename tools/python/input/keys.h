// A Python object as one set, or one sequence, of keys.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_KEYS_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_KEYS_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "tools/python/input/column.h"
#include "tools/python/input/key_list.h"

namespace tabsketch::python {

// The keys of a column of integers or strings, less its missing values. A
// negative number stands for itself modulo 2^64, whatever its width. Contiguous
// integers of 32 or 64 bits are borrowed, and the rest is converted.
//
// Construct and destroy with the GIL held; the keys may be read without it.
class Keys {
 public:
  enum class Reading : std::uint8_t {
    kWhole,
    // An Arrow column comes a part at a time, in constant memory, and its
    // chunks need not be joined.
    kInParts,
  };

  // Strings are hashed with `seed`, and are refused if there is none. Throws
  // TypeError or InvalidArgument, saying what to pass.
  Keys(nb::handle source, std::optional<std::uint64_t> seed,
       Reading reading = Reading::kWhole);

  std::size_t size() const { return keys_.size(); }

  // Calls `function` with a span of 32-bit or of 64-bit keys.
  template <class Function>
  decltype(auto) visit(const Function& function) const {
    return keys_.visit(function);
  }

  // Whether next_part() would give more keys in place of these.
  bool has_more_parts() const { return has_more_parts_; }
  void next_part();

  // The rows of the source that had no value, in increasing order.
  std::span<const std::uint64_t> gaps() const { return list_.gaps(); }

  // Turns increasing numbers of the source's rows into places among the keys.
  void rows_to_offsets(std::span<std::uint64_t> rows) const;

  // For a call that pairs each row with something else: throws InvalidArgument,
  // which calls the source `what`, if a row has no value.
  void require_every_row(std::string_view what) const;

  // Whether a key with its top bit set may stand for a negative number.
  bool is_signed() const { return is_signed_ || list_.is_signed(); }

 private:
  bool borrow(const std::optional<IntegerRun>& run);
  void read_whole(ArrowReader& reader);

  Column column_;
  KeyList list_;
  KeySpan keys_;
  bool is_signed_ = false;
  bool has_more_parts_ = false;
  std::size_t rows_read_ = 0;  // Of the Arrow chunk.
};

// A copy of offsets or the like, which are called `what` in errors.
std::vector<std::uint64_t> integers(nb::handle source, std::string_view what);

// Documents' ids. Unlike keys, they throw TypeError if they are negative.
std::uint64_t id_of(nb::handle source);
std::vector<std::uint64_t> ids_of(nb::handle source);

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_KEYS_H_
