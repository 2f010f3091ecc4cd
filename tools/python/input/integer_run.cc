#include "tools/python/input/integer_run.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace tabsketch::python {
namespace {

// Takes a copy of the run, which no store to `out` can change.
template <class Integer>
void convert_as(IntegerRun run, std::uint64_t* out) {
  for (std::size_t i = 0; i < run.size; ++i) {
    std::array<char, sizeof(Integer)> bytes;
    std::memcpy(bytes.data(), run.slice(i, i + 1).data, bytes.size());
    if (run.swapped) std::reverse(bytes.begin(), bytes.end());
    // NOLINTNEXTLINE(bugprone-signed-char-misuse): an int8 keeps its sign.
    out[i] = static_cast<std::uint64_t>(std::bit_cast<Integer>(bytes));
  }
}

bool has_top_bit(std::span<const std::uint32_t> numbers) {
  std::uint32_t all = 0;
  for (const std::uint32_t number : numbers) all |= number;
  return all >> 31 != 0;
}

}  // namespace

std::uint64_t IntegerRun::operator[](std::size_t i) const {
  std::uint64_t key = 0;
  slice(i, i + 1).convert(&key);
  return key;
}

std::optional<KeySpan> IntegerRun::borrow() const {
  if (swapped || width < 4 || stride != static_cast<std::ptrdiff_t>(width) ||
      (reinterpret_cast<std::uintptr_t>(data) & (width - 1)) != 0) {
    return std::nullopt;
  }
  if (width == 8) {
    return KeySpan{{}, {reinterpret_cast<const std::uint64_t*>(data), size}};
  }
  const std::span keys(reinterpret_cast<const std::uint32_t*>(data), size);
  if (is_signed && has_top_bit(keys)) return std::nullopt;
  return KeySpan{keys, {}};
}

void IntegerRun::convert(std::uint64_t* out) const {
  switch (width) {
    case 1:
      return is_signed ? convert_as<std::int8_t>(*this, out)
                       : convert_as<std::uint8_t>(*this, out);
    case 2:
      return is_signed ? convert_as<std::int16_t>(*this, out)
                       : convert_as<std::uint16_t>(*this, out);
    case 4:
      return is_signed ? convert_as<std::int32_t>(*this, out)
                       : convert_as<std::uint32_t>(*this, out);
    default:
      return convert_as<std::uint64_t>(*this, out);
  }
}

}  // namespace tabsketch::python
