#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURE_TEXT_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURE_TEXT_H_

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "kernels/text/ascii_words.h"
#include "reference/shingle.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {

template <>
class Fixture<internal::AsciiWordsKernel> : public FixtureDefaults {
 public:
  // Twice the mean length of a word, plus 1 if symbols are tokens.
  static constexpr std::array<std::size_t, 6> kSettings = {12, 13, 4,
                                                           3,  30, 181};

  Fixture(std::uint64_t seed, std::size_t setting)
      : tables_{seed, setting % 2 == 1}, word_length_(setting / 2) {}

  internal::AsciiWordsKernel::Tables tables() const { return tables_; }
  static std::size_t capacity(std::size_t count) { return count + 1; }

  // Each key becomes a letter or digit, or now and then any ASCII byte. One
  // length in three also gets a byte beyond ASCII.
  Words input(const Words& keys) const {
    constexpr std::string_view kInWords = "abmyzABMYZ059";
    Words bytes;
    for (const std::uint64_t key : keys) {
      const std::uint64_t draw = key * 0x9E3779B97F4A7C15 >> 32;
      bytes.push_back(draw % (word_length_ + 1) < 2
                          ? draw >> 25
                          : kInWords[(draw >> 8) % kInWords.size()]);
    }
    if (keys.size() % 3 == 1) bytes[keys.back() % keys.size()] |= 0x80;
    return bytes;
  }

  Words expected(std::span<const std::uint64_t> bytes) const {
    const std::string text(
        bytes.begin(),
        std::ranges::find_if(bytes, [](auto b) { return b >= 0x80; }));
    const auto tokens_of = [&](std::string_view part) {
      return reference::tokens_of(part, /*by_character=*/false,
                                  tables_.symbols);
    };
    auto tokens = tokens_of(text);
    std::size_t done = text.size();
    if (done != 0 && !tokens_of(text.substr(done - 1)).empty()) {
      done -= tokens.back().size();
      tokens.pop_back();
    }
    Words out;
    for (const auto& token : tokens) {
      out.push_back(reference::token_hash(token, tables_.seed));
    }
    out.push_back(done);
    return out;
  }

 private:
  internal::AsciiWordsKernel::Tables tables_;
  std::size_t word_length_;
};

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_FIXTURE_TEXT_H_
