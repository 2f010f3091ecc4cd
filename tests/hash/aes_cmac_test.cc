#include "tabsketch/aes_cmac.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "reference/aes_cmac.h"
#include "tabsketch/error.h"
#include "tools/verify/guarded_buffer.h"

namespace tabsketch::aes_cmac_test {
namespace {

using Keys = std::vector<std::uint64_t>;

std::string from_hex(std::string_view hex) {
  std::string bytes;
  for (; !hex.empty(); hex.remove_prefix(2)) {
    bytes += static_cast<char>(std::stoi(std::string(hex, 0, 2), nullptr, 16));
  }
  return bytes;
}

reference::Aes128::Block block_from_hex(std::string_view hex) {
  reference::Aes128::Block block;
  std::ranges::copy(from_hex(hex), block.begin());
  return block;
}

TEST(AesCmac, TheReferenceGivesTheTagsOfRfc4493) {
  const reference::Aes128 cipher(
      block_from_hex("2b7e151628aed2a6abf7158809cf4f3c"));
  const std::string message = from_hex(
      "6bc1bee22e409f96e93d7e117393172aae2d8a571e03ac9c9eb76fac45af8e51"
      "30c81c46a35ce411e5fbc1191a0a52eff69f2445df4f9b17ad2b417be66c3710");
  const auto tag = [&](std::size_t length) {
    return reference::aes_cmac(cipher, message.substr(0, length));
  };
  EXPECT_EQ(tag(0), block_from_hex("bb1d6929e95937287fa37d129b756746"));
  EXPECT_EQ(tag(16), block_from_hex("070a16b46b4d4144f79bdd9dd04a287c"));
  EXPECT_EQ(tag(40), block_from_hex("dfa66747de9ae63030ca32611497c827"));
  EXPECT_EQ(tag(64), block_from_hex("51f0bebf7e3b9d92fc49741779363cfe"));
}

// The bytes end at a guard page, or begin at one.
TEST(StringHasher, EveryFormOfCallEqualsTheReference) {
  std::mt19937_64 random(1);
  const verify::GuardedBuffer buffer(600 * 700);
  const reference::AesCmac64 cmac(5);
  using Lengths = std::pair<std::size_t, std::size_t>;
  for (const auto& [shortest, longest] :
       {Lengths{0, 0}, Lengths{0, 3}, Lengths{0, 16}, Lengths{0, 40},
        Lengths{0, 700}, Lengths{33, 48}, Lengths{33, 49}, Lengths{700, 700}}) {
    for (const std::size_t count : {0, 1, 2, 255, 256, 257, 600}) {
      std::vector<std::int32_t> offsets = {0};
      for (std::size_t i = 0; i < count; ++i) {
        const std::size_t length =
            shortest + random() % (longest - shortest + 1);
        offsets.push_back(offsets.back() + static_cast<std::int32_t>(length));
      }
      const auto size = static_cast<std::size_t>(offsets.back());
      char* const first = reinterpret_cast<char*>(
          count % 2 == 0 ? buffer.end() - size : buffer.begin());
      std::generate_n(first, size, [&] { return static_cast<char>(random()); });
      const std::string_view bytes(first, size);
      std::vector<std::string_view> views;
      for (std::size_t i = 0; i < count; ++i) {
        views.push_back(bytes.substr(offsets[i], offsets[i + 1] - offsets[i]));
      }

      for (const HashFamily hash : {HashFamily::kAesCmac, HashFamily::kAes}) {
        const StringHasher hasher(5, hash);
        Keys expected;
        for (const std::string_view view : views) {
          expected.push_back(hash == HashFamily::kAes ? string_key(view, 5)
                                                      : cmac(view));
          ASSERT_EQ(hasher(view), expected.back());
        }
        std::vector<Keys> keys(3, Keys(count));
        hasher(views, keys[0]);
        hasher(bytes, offsets, keys[1]);
        hasher(bytes, std::vector<std::int64_t>(offsets.begin(), offsets.end()),
               keys[2]);
        for (const Keys& some : keys) ASSERT_EQ(some, expected) << longest;
      }
    }
  }
}

TEST(StringHasher, AnEmptyViewNeedsNoBytes) {
  EXPECT_EQ(AesCmac64(1)(std::string_view()), reference::AesCmac64(1)(""));
}

TEST(StringHasher, RefusesOffsetsThatDoNotFit) {
  const AesCmac64 hasher(1);
  Keys keys(2);
  using Offsets = std::vector<std::int32_t>;
  for (const Offsets& offsets :
       {Offsets{0, 1}, Offsets{0, 3, 2}, Offsets{-1, 0, 1}, Offsets{0, 2, 5}}) {
    EXPECT_THROW(hasher("four", offsets, keys), InvalidArgument);
  }
  EXPECT_THROW(hasher(std::vector<std::string_view>(3), keys), InvalidArgument);
}

TEST(HashFamily, EveryNameLeadsBackToItsFamily) {
  std::size_t number = 0;
  for (const auto& [hash, name, short_name] : hash_family_names()) {
    EXPECT_EQ(static_cast<std::size_t>(hash), number++);
    EXPECT_EQ(hash_family_of(name), hash);
    EXPECT_EQ(hash_family_of(short_name), hash);
  }
  EXPECT_EQ(hash_family_of("aes-cmac"), HashFamily::kAesCmac);
  EXPECT_THROW(hash_family_of("md5"), InvalidArgument);
}

}  // namespace
}  // namespace tabsketch::aes_cmac_test
