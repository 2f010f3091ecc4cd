// The kernels that read bytes: those of text, and CMAC.

#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURE_TEXT_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURE_TEXT_H_

#include <algorithm>
#include <array>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/text/short_tokens.h"
#include "kernels/text/split.h"
#include "reference/aes_cmac.h"
#include "reference/shingle.h"
#include "src/hash/cmac.h"
#include "src/text/fold_table.h"
#include "tools/verify/fixture.h"
#include "tools/verify/mixed_text.h"

namespace tabsketch::verify {

template <>
class Fixture<internal::FoldKernel> : public FixtureDefaults {
 public:
  // Bits 0 to 2 are the rules, and the rest is how rare awkward text is.
  static constexpr std::array<std::size_t, 9> kSettings = {800, 16, 33, 82, 27,
                                                           44,  85, 30, 47};

  Fixture(std::uint64_t seed, std::size_t setting)
      : rules_{(setting & 1) != 0, (setting & 2) != 0, (setting & 4) != 0},
        seed_(seed),
        rarity_(setting / 8) {}

  const internal::FoldTable& tables() const { return fold_table(rules_); }
  static std::size_t capacity(std::size_t count) {
    return internal::FoldKernel::capacity(count);
  }

  Words input(const Words& keys) const {
    std::uint64_t seed = seed_;
    for (const std::uint64_t key : keys) seed = 31 * seed + key + 1;
    Words bytes;
    for (const char byte : mixed_text(seed, keys.size(), rarity_)) {
      bytes.push_back(static_cast<std::uint8_t>(byte));
    }
    return bytes;
  }

  Words expected(std::span<const std::uint64_t> bytes) const {
    return joined(reference::tokens_of(std::string(bytes.begin(), bytes.end()),
                                       rules_.by_character, rules_.symbols,
                                       rules_.loose));
  }

  // The reference has no spare zeros, and no spare spaces.
  static Words meaning(const Words& folded) {
    std::vector<std::string> tokens;
    for (auto begin = folded.begin(); begin != folded.end();) {
      const auto end = std::find(begin, folded.end(), 0);
      const std::string token(begin, end);
      const bool spare =
          token.empty() ||
          (token == " " && (tokens.empty() || tokens.back() == " "));
      if (!spare) tokens.push_back(token);
      begin = std::max(end, begin + 1);
    }
    if (!tokens.empty() && tokens.back() == " ") tokens.pop_back();
    return joined(tokens);
  }

 private:
  static Words joined(const std::vector<std::string>& tokens) {
    Words bytes;
    for (const std::string& token : tokens) {
      for (const char c : token) bytes.push_back(static_cast<std::uint8_t>(c));
      bytes.push_back(0);
    }
    return bytes;
  }

  internal::FoldRules rules_;
  std::uint64_t seed_;
  std::size_t rarity_;
};

template <>
class Fixture<internal::SplitKernel> : public FixtureDefaults {
 public:
  // One byte in so many is zero.
  static constexpr std::array<std::size_t, 3> kSettings = {6, 2, 100};

  Fixture(std::uint64_t /*seed*/, std::size_t setting) : period_(setting) {}

  static internal::SplitKernel::Tables tables() { return {}; }
  static std::size_t capacity(std::size_t count) {
    return internal::SplitKernel::capacity(count);
  }

  Words input(Words keys) const {
    for (std::uint64_t& key : keys) key = key % period_ == 0 ? 0 : key % 256;
    return keys;
  }

  static Words expected(std::span<const std::uint64_t> bytes) {
    Words bounds;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      const bool in_token = bounds.size() % 2 == 1;
      if (in_token != (bytes[i] != 0)) bounds.push_back(i);
    }
    return bounds;
  }

 private:
  std::size_t period_;
};

template <>
class Fixture<internal::ShortTokensKernel> : public FixtureDefaults {
 public:
  Fixture(std::uint64_t seed, std::size_t /*setting*/) : seed_(seed) {
    std::ranges::generate(text_, std::mt19937_64(seed));
  }

  internal::ShortTokensKernel::Tables tables() const {
    return {text_.data(), seed_};
  }

  static Words input(Words keys) {
    for (std::size_t i = 0; i < keys.size(); ++i) {
      const std::uint64_t most = keys[i] % 7 == 0 ? 300 : 18;
      keys[i] =
          i % 2 == 0 ? keys[i] % kStarts : keys[i - 1] + 1 + keys[i] % most;
    }
    return keys;
  }

  Words expected(std::span<const std::uint64_t> bounds) const {
    Words hashes;
    for (std::size_t i = 0; i + 1 < bounds.size(); i += 2) {
      const auto length = std::min<std::size_t>(bounds[i + 1] - bounds[i],
                                                internal::kShortToken);
      hashes.push_back(reference::token_hash(
          std::string(&text_[bounds[i]], &text_[bounds[i]] + length), seed_));
    }
    return hashes;
  }

 private:
  static constexpr std::size_t kStarts = 1000;

  std::uint64_t seed_;
  std::array<std::uint8_t, kStarts - 1 + internal::kShortToken> text_;
};

// The input is bytes, which are cut into strings that reach both of its ends.
template <>
class Fixture<internal::CmacKernel> : public FixtureDefaults {
 public:
  using In = std::uint8_t;
  // The longest string. If that is odd, the strings are padded.
  static constexpr std::array<std::size_t, 7> kSettings = {16,  4,   5,   49,
                                                           100, 201, 1200};

  Fixture(std::uint64_t seed, std::size_t longest)
      : key_(internal::cmac_key(seed)),
        reference_(seed),
        padded_(longest % 2 == 1) {
    std::mt19937_64 random(seed);
    for (std::size_t& length : lengths_) length = random() % (longest + 1);
  }

  internal::CmacKernel::Tables tables() const {
    return internal::cmac_tables(key_, padded_);
  }

  std::size_t run(internal::KernelFunction<internal::CmacKernel> function,
                  const In* bytes, std::size_t count,
                  std::uint64_t* out) const {
    cut({reinterpret_cast<const char*>(bytes), count});
    return function(tables(), strings_.data(), strings_.size(), out);
  }

  Words expected(std::span<const std::uint64_t> bytes) const {
    const std::string all(bytes.begin(), bytes.end());
    cut(all);
    Words hashes;
    for (const auto string : strings_) hashes.push_back(reference_(string));
    return hashes;
  }

 private:
  void cut(std::string_view bytes) const {
    const std::size_t most = bytes.size();
    if (padded_) bytes.remove_suffix(std::min(most, internal::kCmacBlock));
    strings_.clear();
    while (!bytes.empty() && strings_.size() < most) {
      const std::size_t turn = (most + strings_.size()) % lengths_.size();
      strings_.push_back(bytes.substr(0, lengths_[turn]));
      bytes.remove_prefix(strings_.back().size());
    }
  }

  internal::CmacKey key_;
  reference::AesCmac64 reference_;
  bool padded_;
  std::array<std::size_t, 512> lengths_;
  mutable std::vector<std::string_view> strings_;
};

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_FIXTURE_TEXT_H_
