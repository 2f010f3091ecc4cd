// Converts Python's numbers and strings to keys, and collects them.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_KEY_LIST_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_KEY_LIST_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "tabsketch/column.h"
#include "tabsketch/string_key.h"
#include "tools/python/input/source.h"

namespace tabsketch::python {

// What a bare str gets in place of a set of keys.
inline constexpr std::string_view kOneStringAdvice =
    "pass an iterable of items, such as [text], text.split() or "
    "Shingler().keys(text)";

// A missing value keeps its row. Anything else that is no key throws TypeError
// or InvalidArgument, saying what to pass.
//
// Strings are hashed a block at a time, which is faster than one by one. Until
// then the list holds views of them: call settle() before the strings can die,
// which they can whenever Python code runs.
class KeyList {
 public:
  // Strings are refused if there is no hasher, which must outlive the list.
  explicit KeyList(const StringHasher* hasher) : hasher_(hasher) {}

  const StringHasher& hasher() const;
  std::size_t size() const { return keys_.size() + waiting_; }

  void settle();

  // All rows so far, valid until the list changes.
  Column column();

  void clear();

  // Notes that there are values of this kind, or throws if they are refused.
  void admit(ColumnKind kind);
  // An int counts as kSigned only if it is negative.
  bool holds(ColumnKind kind) const {
    return holds_[static_cast<std::size_t>(kind)];
  }

  // Adds the rest of a source, and settles.
  void add(Source& source);

  // Adds a list or a tuple, and leaves its last strings waiting. If `next` is
  // given, it is the list or tuple to prefetch.
  void add_sequence(nb::handle items, nb::handle next = {});

  // Needs no GIL. The kind must have been admitted.
  void add(const Column& values);

  // The same for many rows: releases the GIL, and looks for signals.
  void add_in_steps(const Column& values);

 private:
  // So few that the next items arrive from memory while these are hashed.
  static constexpr std::size_t kBlock = 64;

  // A null item is missing. The second is false for a type that it lacks.
  void add_item(nb::handle item);
  bool add_plain_item(nb::handle item);
  void add_integer(nb::handle item);
  // Takes some of the items that have the first one's type, and counts them.
  std::size_t add_integers(std::span<PyObject* const> items,
                           std::span<PyObject* const> after);
  void mark_missing(std::size_t row);
  std::span<std::uint64_t> extend(std::size_t count);

  const StringHasher* hasher_;
  std::vector<std::uint64_t> keys_;
  std::vector<std::uint8_t> validity_;  // Up to the last missing row.
  std::array<bool, static_cast<std::size_t>(ColumnKind::kList)> holds_{};
  std::size_t waiting_ = 0;
  // In a union, so that a short call does not pay for clearing it.
  union {
    std::array<std::string_view, kBlock> strings_;
  };
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_KEY_LIST_H_
