// Integers in memory that belongs to NumPy, Arrow or the like.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_INTEGER_RUN_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_INTEGER_RUN_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace tabsketch::python {

// Keys of one of the two widths that the library takes.
struct KeySpan {
  std::span<const std::uint32_t> narrow;
  std::span<const std::uint64_t> wide;

  std::size_t size() const { return narrow.size() + wide.size(); }

  // Calls `function` with a span of 32-bit or of 64-bit keys.
  template <class Function>
  decltype(auto) visit(const Function& function) const {
    return narrow.empty() ? function(wide) : function(narrow);
  }
};

// A negative number stands for itself modulo 2^64, whatever its width.
struct IntegerRun {
  const char* data = nullptr;
  std::size_t size = 0;
  std::ptrdiff_t stride = 0;  // In bytes.
  std::size_t width = 0;      // 1, 2, 4 or 8 bytes.
  bool is_signed = false;
  bool swapped = false;  // The byte order is not this machine's.

  IntegerRun slice(std::size_t begin, std::size_t end) const {
    IntegerRun part = *this;
    part.data += static_cast<std::ptrdiff_t>(begin) * stride;
    part.size = end - begin;
    return part;
  }

  std::uint64_t operator[](std::size_t i) const;

  // The keys in place, if the library can read them there.
  std::optional<KeySpan> borrow() const;

  // Writes `size` keys.
  void convert(std::uint64_t* out) const;
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_INTEGER_RUN_H_
