#include "tools/verify/environment.h"

#include <utf8proc.h>

#include <array>
#include <string>

#include "tabsketch/shingle.h"

namespace tabsketch::verify {
namespace {

// Each code point of the planes in use, between a letter and a mark. So its
// category, decomposition, folding and combining class all show in the keys.
std::string every_character() {
  std::string text;
  for (const auto& [first, end] :
       {std::pair{0, 0xD800}, {0xE000, 0x34000}, {0xE0000, 0xE1000}}) {
    for (std::int32_t code_point = first; code_point < end; ++code_point) {
      std::array<std::uint8_t, 4> bytes{};
      const auto length = utf8proc_encode_char(code_point, bytes.data());
      text.append(" a").append(bytes.begin(), bytes.begin() + length);
      text += "\u0323";
    }
  }
  return text;
}

std::uint64_t digest_of_keys(const std::string& text, bool symbols) {
  std::uint64_t digest = 0;
  for (const auto key : Shingler({.width = 1, .symbols = symbols}).keys(text)) {
    digest = digest * 0x9E3779B97F4A7C15 + key;
  }
  return digest;
}

}  // namespace

void check_unicode(Findings& findings) {
  // From utf8proc 2.8.0. The first is also what release 0.1 gives.
  constexpr std::uint64_t kWords = 0x9AA022D16E250322;
  constexpr std::uint64_t kWordsAndSymbols = 0xE6316E5417F6D03C;
  const std::string text = every_character();
  ++findings.cases;
  if (digest_of_keys(text, false) != kWords ||
      digest_of_keys(text, true) != kWordsAndSymbols) {
    findings.failures["unicode"] =
        std::string(
            "some text does not get the keys of Unicode 15.0 with utf8proc ") +
        utf8proc_version() + ", which has Unicode " +
        utf8proc_unicode_version();
  }
}

void check_cpu_detection(const internal::Cpu& cpu, Findings& findings) {
  ++findings.cases;
  if (cpu.disputed.empty()) return;
  findings.failures["cpu detection"] =
      "the CPU reports " + cpu.disputed +
      ", but cpu_features does not; its header and its library may be of "
      "different versions";
}

}  // namespace tabsketch::verify
