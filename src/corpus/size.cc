#include <algorithm>
#include <charconv>
#include <string>

#include "src/corpus/format.h"
#include "tabsketch/corpus/job.h"

namespace tabsketch::corpus {
namespace {

// The power of 2 that a unit stands for.
std::optional<int> shift_of(std::string_view unit) {
  if (unit.starts_with(' ')) unit.remove_prefix(1);
  if (unit.empty()) return 0;
  int shift = 0;
  for (const std::string letter : {"K", "M", "G", "T"}) {
    shift += 10;
    for (const char* rest : {"", "B", "iB"}) {
      if (equal_but_for_case(unit, letter + rest)) return shift;
    }
  }
  return std::nullopt;
}

}  // namespace

std::uint64_t parse_size(std::string_view text) {
  const bool hex = text.starts_with("0x");
  std::uint64_t whole = 0;
  const auto [stop, error] =
      std::from_chars(text.data() + (hex ? 2 : 0), text.data() + text.size(),
                      whole, hex ? 16 : 10);
  std::string_view rest = text.substr(stop - text.data());
  std::string_view decimals;
  if (!hex && rest.starts_with('.')) {
    decimals = rest.substr(1, rest.find_first_not_of("0123456789", 1) - 1);
    if (!decimals.empty()) rest.remove_prefix(1 + decimals.size());
  }
  const std::optional<int> shift = shift_of(rest);
  if (error == std::errc::invalid_argument || !shift) {
    throw InvalidArgument("'" + std::string(text) +
                          "' is not a size: write a number of bytes, or one "
                          "with K, M, G or T, as in 512M or 1G");
  }
  if (error != std::errc() || whole > UINT64_MAX >> *shift) return UINT64_MAX;
  std::uint64_t fraction = 0;
  for (auto digit = decimals.rbegin(); digit != decimals.rend(); ++digit) {
    fraction =
        (fraction + (static_cast<std::uint64_t>(*digit - '0') << *shift)) / 10;
  }
  return (whole << *shift) + fraction;
}

}  // namespace tabsketch::corpus
