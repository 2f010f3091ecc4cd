#include "tabsketch/string_key.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include "src/base/batch.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace tabsketch {
namespace {

// XXH3 has separate code for each class of lengths, and on words the branch
// between them is mispredicted about every other time. So a block of items is
// split by class without branches, and each class has a loop of its own.
class StringBlock {
 public:
  static constexpr std::size_t kItems = 256;

  StringBlock(std::span<const std::string_view> items, std::uint64_t seed,
              std::uint64_t* out)
      : items_(items.data()), seed_(seed), out_(out), left_(items.size()) {}

  void hash() {
    hash_class<9, 16>([](std::size_t i) { return i; });
    const auto listed = [this](std::size_t i) { return rest_[i]; };
    hash_class<4, 8>(listed);
    hash_class<1, 3>(listed);
    hash_class<17, 32>(listed);
    for (const std::size_t i : std::span(rest_).first(left_)) {
      out_[i] = string_key(items_[i], seed_);
    }
  }

 private:
  // Of the items left, whose positions are position(0), position(1) and so on,
  // hashes those of kLeast to kMost bytes, and lists the others in rest_.
  template <std::size_t kLeast, std::size_t kMost, class Position>
  [[gnu::flatten]] void hash_class(const Position& position) {
    const std::string_view* const items = items_;
    std::array<std::uint32_t, kItems> members;
    std::size_t others = 0;
#pragma GCC unroll 4
    for (std::size_t at = 0; at < left_; ++at) {
      const auto i = static_cast<std::uint32_t>(position(at));
      members[at - others] = i;
      rest_[others] = i;
      others += items[i].size() - kLeast > kMost - kLeast ? 1 : 0;
    }
    const std::uint64_t seed = seed_;
    std::uint64_t* const out = out_;
    for (const std::size_t i : std::span(members).first(left_ - others)) {
      const std::size_t length = items[i].size();
      if (length < kLeast || length > kMost) __builtin_unreachable();
      out[i] = XXH3_64bits_withSeed(items[i].data(), length, seed);
    }
    left_ = others;
  }

  const std::string_view* items_;
  std::uint64_t seed_;
  std::uint64_t* out_;
  std::size_t left_;
  std::array<std::uint32_t, kItems> rest_;
};

}  // namespace

std::uint64_t string_key(std::string_view item, std::uint64_t seed) {
  return XXH3_64bits_withSeed(item.data(), item.size(), seed);
}

void string_keys(std::span<const std::string_view> items, std::uint64_t seed,
                 std::span<std::uint64_t> out) {
  internal::check_length("the output", out.size(), items.size());
  for (std::size_t at = 0; at < items.size(); at += StringBlock::kItems) {
    const std::size_t count = std::min(StringBlock::kItems, items.size() - at);
    StringBlock(items.subspan(at, count), seed, &out[at]).hash();
  }
}

}  // namespace tabsketch
