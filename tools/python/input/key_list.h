// Converts integers and strings to keys, and collects them.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_KEY_LIST_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_KEY_LIST_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "tools/python/input/column.h"

namespace tabsketch::python {

// What a bare str gets in place of a set of keys.
inline constexpr std::string_view kOneStringAdvice =
    "pass an iterable of items, such as [text], text.split() or "
    "Shingler().keys(text)";

// Missing values are left out. Anything else that is no key throws TypeError or
// InvalidArgument, saying what to pass.
//
// Strings are hashed a block at a time, which is faster than one by one. Until
// then the list holds views of them: call settle() before the strings can die,
// which they can whenever Python code runs.
class KeyList {
 public:
  // Strings are hashed with `seed`, and are refused if there is none.
  explicit KeyList(std::optional<std::uint64_t> seed) : seed_(seed) {}

  std::size_t size() const { return keys_.size() + waiting_; }

  // All keys so far.
  std::span<const std::uint64_t> settle();

  void clear();

  // The rows that had no value, counted over all that was added.
  std::span<const std::uint64_t> gaps() const { return gaps_; }

  // Whether a key with its top bit set may stand for a negative number.
  bool is_signed() const { return is_signed_; }

  // Adds the rest of a column, and settles. If it is an array of integers,
  // `run` must be its integers().
  void add(Column& column, const std::optional<IntegerRun>& run);

  // Adds a list or a tuple, and leaves its last strings waiting.
  void add_sequence(nb::handle items);

  // Throws unless the values of this column are integers or allowed strings.
  void check_kind(const ArrowReader& reader) const;

  // Adds rows [begin, end), and leaves the last strings waiting. Needs no GIL.
  void add(const ArrowValues& values, std::size_t begin, std::size_t end);

  // The same for many rows: without the GIL, looking for signals, and settled.
  void add_in_steps(const ArrowValues& values, std::size_t begin,
                    std::size_t end);

 private:
  static constexpr std::size_t kBlock = 256;

  void add_item(nb::handle item);
  void add_run(const IntegerRun& run);
  void add_gap() { gaps_.push_back(size() + gaps_.size()); }
  std::uint64_t* extend(std::size_t count);

  std::optional<std::uint64_t> seed_;
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint64_t> gaps_;
  bool is_signed_ = false;
  std::size_t waiting_ = 0;
  // In a union, so that a short call does not pay for clearing it.
  union {
    std::array<std::string_view, kBlock> strings_;
  };
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_KEY_LIST_H_
