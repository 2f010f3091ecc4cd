#include "tabsketch/aes.h"

#include <gtest/gtest.h>

#include <vector>

#include "dispatch/dispatch.h"
#include "reference/aes.h"
#include "tests/helpers.h"

namespace tabsketch {
namespace {

using Block = reference::Aes128::Block;

Block block_from_hex(const std::string& digits) {
  Block block;
  for (std::size_t i = 0; i < block.size(); ++i) {
    block[i] = std::stoi(digits.substr(2 * i, 2), nullptr, 16);
  }
  return block;
}

// Appendices B and C.1 of FIPS 197.
TEST(Aes, TheReferenceGivesTheStandardsExamples) {
  const auto encrypt = [](const std::string& key, const std::string& text) {
    return reference::Aes128(block_from_hex(key))(block_from_hex(text));
  };
  EXPECT_EQ(encrypt("2b7e151628aed2a6abf7158809cf4f3c",
                    "3243f6a8885a308d313198a2e0370734"),
            block_from_hex("3925841d02dc09fbdc118597196a0b32"));
  EXPECT_EQ(encrypt("000102030405060708090a0b0c0d0e0f",
                    "00112233445566778899aabbccddeeff"),
            block_from_hex("69c4e0d86a7b0430d8cdb78070b4c55a"));
}

TEST(Aes, OneKeyABatchAndABatchInPlaceEqualTheReference) {
  const reference::Aes64 expected(42);
  const Aes64 hash(42);
  test::on_each_variant([&] {
    for (const std::size_t count : {0, 1, 7, 33, 100}) {
      std::vector<std::uint64_t> keys(count);
      for (std::size_t i = 0; i < count; ++i) keys[i] = (i - 1) << (i % 60);
      std::vector<std::uint64_t> hashes(count);
      hash(keys, hashes);
      for (std::size_t i = 0; i < count; ++i) {
        ASSERT_EQ(hashes[i], expected(keys[i]));
        ASSERT_EQ(hash(keys[i]), hashes[i]);
      }
      hash(keys, keys);
      EXPECT_EQ(keys, hashes);
    }
  });
}

TEST(Aes, RefusesBuffersThatDifferInLengthOrOverlap) {
  std::vector<std::uint64_t> words(8);
  const std::span all(words);
  EXPECT_THROW(Aes64(0)(all.first(4), all.last(3)), InvalidArgument);
  EXPECT_THROW(Aes64(0)(all.first(6), all.last(6)), InvalidArgument);
}

TEST(Aes, OnlyInstructionsThatTheCpuHasCanBeForced) {
  const internal::Override saved = internal::current_override();
  const internal::Cpu& cpu = internal::this_cpu();
  const auto can_force = [&](const std::string& strategy) {
    return !test::throws_with("unsupported strategy", [&] {
      force_variant(usable_targets().front(), strategy);
    });
  };
  EXPECT_EQ(can_force("aes"), cpu.has_aes);
  EXPECT_EQ(can_force("vaes"), cpu.has_vaes);
  internal::set_override(saved);
}

}  // namespace
}  // namespace tabsketch
