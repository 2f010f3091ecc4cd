// What every call of the C interface does: it checks the caller's pointers, and
// turns exceptions into a status.

#ifndef TABSKETCH_SRC_C_API_BOUNDARY_H_
#define TABSKETCH_SRC_C_API_BOUNDARY_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/error.h"
#include "tabsketch/tabsketch_c.h"

namespace tabsketch::internal::c_api {

// Records the message of the exception being handled.
tabsketch_status status_of_current_exception() noexcept;

template <class Body>
tabsketch_status guarded(const Body& body) noexcept {
  try {
    body();
    return TABSKETCH_OK;
  } catch (...) {
    return status_of_current_exception();
  }
}

template <class T>
T& required(T* pointer, const char* name) {
  if (pointer == nullptr) throw InvalidArgument(name + std::string(" is NULL"));
  return *pointer;
}

template <class T>
std::span<T> array_of(T* first, std::size_t count, const char* name) {
  if (count != 0) required(first, name);
  return {first, count};
}

inline std::string_view text_of(const char* first, std::size_t length,
                                const char* name) {
  return {array_of(first, length, name).data(), length};
}

// A string that the bitmap calls missing is left empty.
inline std::vector<std::string_view> views_of(
    const char* const* strings, const std::size_t* lengths, std::size_t count,
    const std::uint8_t* validity = nullptr) {
  array_of(strings, count, "the array of strings");
  array_of(lengths, count, "lengths");
  std::vector<std::string_view> views(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (validity != nullptr && (validity[i / 8] >> i % 8 & 1) == 0) continue;
    views[i] = text_of(strings[i], lengths[i], "a string");
  }
  return views;
}

// Does what tabsketch_to_bytes() promises with the stored bytes.
void give_bytes(std::span<const std::uint8_t> stored, void* bytes,
                std::size_t capacity, std::size_t* length);

// A call whose result is a handle on what make() returns.
template <class Handle, class Make>
tabsketch_status making(Handle** result, const Make& make) noexcept {
  return guarded([&] {
    required(result, "the place for the result") = nullptr;
    // NOLINTNEXTLINE(bugprone-unhandled-exception-at-new): guarded() does.
    *result = new Handle{make()};
  });
}

// The entry of `choices` with that name. The error lists the names.
template <class Choices>
const auto& choose(const Choices& choices, const char* name, const char* what) {
  const std::string_view wanted = &required(name, what);
  std::string names;
  for (const auto& [its_name, value] : choices) {
    if (its_name == wanted) return value;
    names.append(names.empty() ? "" : ", ").append(its_name);
  }
  throw InvalidArgument(std::string(what) + " is \"" + name +
                        "\", but must be one of " + names);
}

template <class Value>
struct Choice {
  std::string_view name;
  Value value;
};

}  // namespace tabsketch::internal::c_api

#endif  // TABSKETCH_SRC_C_API_BOUNDARY_H_
