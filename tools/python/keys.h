// Python objects as keys.

#ifndef TABSKETCH_TOOLS_PYTHON_KEYS_H_
#define TABSKETCH_TOOLS_PYTHON_KEYS_H_

#include <nanobind/nanobind.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace tabsketch::python {

namespace nb = nanobind;

// The keys of a one-dimensional integer array, or of an iterable of int, str or
// bytes. A negative number stands for itself modulo 2^64, whatever its width.
// Contiguous arrays of 32 or 64 bits are borrowed, and the rest is converted.
//
// Construct and destroy with the GIL held; the keys may be read without it.
class Keys {
 public:
  // Strings are hashed with `seed`, and are refused if there is none. Throws
  // TypeError or InvalidArgument, saying what to pass.
  Keys(nb::handle source, std::optional<std::uint64_t> seed);

  std::size_t size() const { return narrow_.size() + wide_.size(); }

  // Calls `function` with a span of 32-bit or of 64-bit keys.
  template <class Function>
  decltype(auto) visit(const Function& function) const {
    return narrow_.empty() ? function(wide_) : function(narrow_);
  }

  // Appends Keys(source, seed) to `out`, with no copy in between.
  static void append(nb::handle source, std::optional<std::uint64_t> seed,
                     std::vector<std::uint64_t>& out);

 private:
  struct Release {
    void operator()(Py_buffer* buffer) const { PyBuffer_Release(buffer); }
  };

  // False if the source is no array of numbers.
  bool read_array(nb::handle source);
  template <class Integer>
  void read_integers();

  Py_buffer buffer_;
  std::unique_ptr<Py_buffer, Release> borrowed_;
  std::vector<std::uint64_t> converted_;
  std::span<const std::uint32_t> narrow_;
  std::span<const std::uint64_t> wide_;
};

// Whether this is one integer, and not a collection.
bool is_one_key(nb::handle source);

// The key of an int, or of anything else with __index__.
std::uint64_t integer_key(nb::handle number);

// A copy of offsets, ids or the like.
std::vector<std::uint64_t> integers(nb::handle source);

// The bytes of a bytes object, or the UTF-8 of a str; valid while it lives.
std::string_view bytes_of(nb::handle text);

// Throws a TypeError: "<advice>, not <the type of given>".
[[noreturn]] void refuse(nb::handle given, std::string_view advice);

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_KEYS_H_
