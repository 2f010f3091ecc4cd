// A Python object as one set, or one sequence, of keys.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_KEYS_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_KEYS_H_

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "tabsketch/column.h"
#include "tools/python/input/key_list.h"
#include "tools/python/input/source.h"

namespace tabsketch::python {

// A Column with a row for each of the object's. An array of numbers or one
// Arrow chunk is borrowed, and anything else is converted to keys.
//
// Construct and destroy with the GIL held; the column may be read without it.
class Keys {
 public:
  enum class Reading : std::uint8_t {
    kWhole,
    // An Arrow stream comes a chunk at a time, so they need not be joined.
    kInParts,
  };

  // Strings are refused if there is no hasher. Whoever reads the column must
  // use the same one. Throws TypeError or InvalidArgument, saying what to pass.
  Keys(nb::handle source, const StringHasher* hasher,
       Reading reading = Reading::kWhole);

  const Column& column() const { return column_; }
  std::size_t size() const { return column_.size(); }

  // Whether next_part() would give more rows in place of these.
  bool has_more_parts() const { return has_more_parts_; }
  void next_part();

  // Whether the object had such values, whatever they were converted to.
  bool holds(ColumnKind kind) const { return list_.holds(kind); }

  // Throws TypeError, which calls the object `what`, if it had floats.
  void require_integers(std::string_view what) const;

  // For a call that pairs each row with something else: throws InvalidArgument
  // if a row has no value.
  void require_every_row(std::string_view what) const;

  // The keys of the rows that have a value.
  std::vector<std::uint64_t> copy() const;

 private:
  Source source_;
  KeyList list_;
  Column column_;
  bool has_more_parts_ = false;
};

// A copy of offsets or the like, which are called `what` in errors.
std::vector<std::uint64_t> integers(nb::handle source, std::string_view what);

// Documents' ids. Unlike keys, they throw TypeError if they are negative.
std::uint64_t id_of(nb::handle source);
std::vector<std::uint64_t> ids_of(nb::handle source);

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_KEYS_H_
