// The kernels behind the hash families, and the reduction that they share.

#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURE_FAMILY_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURE_FAMILY_H_

#include <algorithm>
#include <concepts>
#include <vector>

#include "kernels/hash/splitmix.h"
#include "kernels/sketch/reduce.h"
#include "reference/fast_sketch.h"
#include "reference/hyperloglog.h"
#include "reference/oph.h"
#include "reference/pcsa.h"
#include "reference/ultraloglog.h"
#include "src/hash/aes.h"
#include "src/sketch/fast_sketch.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {

inline reference::Family reference_family(HashFamily hash, std::uint64_t seed) {
  if (hash == HashFamily::kAes || hash == HashFamily::kAesCmac) {
    return reference::aes_family(seed);
  }
  if (hash == HashFamily::kReadyMade) return reference::ready_made_family(seed);
  return reference::mixed16_family(seed);
}

// The fast sketch's slots after round 0.
inline Words first_round(const Words& hashes, std::size_t size) {
  Words slots(size, 0xFFFFFFFF);
  for (const std::uint64_t hash : hashes) {
    const auto [bin, value] = reference::first_offer(size, hash);
    slots[bin] = std::min(slots[bin], value);
  }
  return slots;
}

// A setting is the width of a run.
class RunFixture : public FixtureDefaults {
 public:
  RunFixture(reference::Family family, std::uint64_t seed, std::size_t width)
      : family_(std::move(family)),
        run_{width == 1 ? 0 : 2 * (seed * 251 % 32768), width} {}

  std::size_t capacity(std::size_t count) const { return count * run_.width; }

  Words expected(std::span<const std::uint64_t> keys) const {
    Words hashes;
    for (const std::uint64_t key : keys) {
      for (std::size_t j = 0; j < run_.width; ++j) {
        hashes.push_back(family_(key, run_.first + j));
      }
    }
    return hashes;
  }

 protected:
  internal::HashRun run() const { return run_; }

 private:
  reference::Family family_;
  internal::HashRun run_;
};

template <>
class Fixture<internal::AesKernel> : public RunFixture {
 public:
  static constexpr std::array<std::size_t, 4> kSettings = {1, 2, 8, 24};

  Fixture(std::uint64_t seed, std::size_t width)
      : RunFixture(reference::Aes64(seed), seed + 1, width),
        round_keys_(internal::aes_round_keys(seed)) {}

  internal::AesRun tables() const { return {&round_keys_, run()}; }

 private:
  internal::AesRoundKeys round_keys_;
};

template <>
class Fixture<internal::AesBlocksKernel> : public FixtureDefaults {
 public:
  Fixture(std::uint64_t seed, std::size_t /*setting*/)
      : round_keys_({seed, ~seed}), cipher_(reference::block_of(seed, ~seed)) {}

  const internal::AesRoundKeys& tables() const { return round_keys_; }

  Words expected(std::span<const std::uint64_t> words) const {
    Words out;
    for (std::size_t i = 0; i + 1 < words.size(); i += 2) {
      const auto block = cipher_(reference::block_of(words[i], words[i + 1]));
      out.push_back(reference::half_of(block, 0));
      out.push_back(reference::half_of(block, 1));
    }
    return out;
  }

 private:
  internal::AesRoundKeys round_keys_;
  reference::Aes128 cipher_;
};

// The output is the slots and then, for an odd size, the halves of each H(x,
// 1).
template <>
class Fixture<internal::AesSlotsKernel> : public FixtureDefaults {
  using Kernel = internal::AesSlotsKernel;

 public:
  using In = std::uint64_t;
  static constexpr std::array<std::size_t, 4> kSettings = {128, 1, 101, 4097};

  Fixture(std::uint64_t seed, std::size_t size)
      : round_keys_(internal::aes_round_keys(seed)),
        reference_(seed),
        size_(size) {}

  Kernel::Tables tables() const { return {&round_keys_, size_, nullptr}; }
  std::size_t capacity(std::size_t count) const { return size_ + 2 * count; }

  std::size_t run(internal::KernelFunction<Kernel> function, const In* keys,
                  std::size_t count, std::uint32_t* out) const {
    Words seconds(size_ % 2 * count);
    std::size_t length = function(
        {&round_keys_, size_, seconds.empty() ? nullptr : seconds.data()}, keys,
        count, out);
    for (const std::uint64_t second : seconds) {
      out[length++] = static_cast<std::uint32_t>(second);
      out[length++] = static_cast<std::uint32_t>(second >> 32);
    }
    return length;
  }

  Words expected(std::span<const std::uint64_t> keys) const {
    Words out = first_round(
        hash_each([&](std::uint64_t key) { return reference_(key, 0); }, keys),
        size_);
    for (const std::uint64_t key : keys.first(size_ % 2 * keys.size())) {
      const std::uint64_t second = reference_(key, 1);
      out.insert(out.end(), {second & 0xFFFFFFFF, second >> 32});
    }
    return out;
  }

 private:
  internal::AesRoundKeys round_keys_;
  reference::Aes64 reference_;
  std::size_t size_;
};

template <>
class Fixture<internal::SplitMixKernel> : public RunFixture {
 public:
  static constexpr std::array<std::size_t, 3> kSettings = {2, 8, 24};

  Fixture(std::uint64_t seed, std::size_t width)
      : RunFixture(
            [seed](std::uint64_t x, std::uint64_t i) {
              return reference::splitmix64(x + seed, i);
            },
            seed + 1, width),
        seed_(seed) {}

  internal::SplitMix tables() const { return {seed_, run()}; }

 private:
  std::uint64_t seed_;
};

template <>
class Fixture<internal::FamilySketchKernel> : public FixtureDefaults {
 public:
  static constexpr bool kAccumulates = true;
  static constexpr std::array<std::size_t, 12> kSettings = {
      128, 1, 2, 3, 4, 5, 18, 32, 65, 100, 255, 1025};

  Fixture(std::uint64_t seed, std::size_t size)
      : engine_(size, seed, family_for(size)),
        reference_(reference_family(family_for(size), seed), size),
        size_(size) {}

  const internal::FamilySketchTables& tables() const {
    return engine_.tables();
  }
  std::size_t capacity(std::size_t /*count*/) const { return size_; }

  Words expected(std::span<const std::uint64_t> keys) const {
    return to_words(reference_(keys));
  }

 private:
  // Those with the quickest references get the most sizes, and the largest.
  static HashFamily family_for(std::size_t size) {
    if (size == 65) return HashFamily::kMixedTabulation16;
    const bool aes = size == 2 || size == 5 || size == 32 || size == 100;
    return aes ? HashFamily::kAes : HashFamily::kReadyMade;
  }

  internal::FamilySketchEngine engine_;
  reference::FamilySketch reference_;
  std::size_t size_;
};

template <class Rule>
class Fixture<internal::ReduceKernel<Rule>> : public FixtureDefaults {
  static constexpr bool kMinima = sizeof(typename Rule::Entry) == 4;

 public:
  static constexpr bool kAccumulates = true;
  static constexpr std::byte kEmptyByte{kMinima ? 0xFF : 0};
  // The small rows soon have limits that drop most hashes.
  static constexpr std::array<std::size_t, 4> kSettings = {
      128, 16, kMinima ? 3 : 32, kMinima ? 1 : 4096};

  Fixture(std::uint64_t /*seed*/, std::size_t size) : size_(size) {}

  // Each call starts as on a row whose limit is due.
  internal::Reduction tables() const {
    limit_ = {.passed = 4096};
    return {size_, &limit_};
  }
  std::size_t capacity(std::size_t /*count*/) const { return size_; }

  Words expected(std::span<const std::uint64_t> in) const {
    const Words hashes = to_words(in);
    if constexpr (std::same_as<Rule, internal::BinRule>) {
      return to_words(reference::oph(hashes, size_));
    } else if constexpr (std::same_as<Rule, internal::RegisterRule>) {
      return to_words(reference::hyperloglog(hashes, size_));
    } else if constexpr (std::same_as<Rule, internal::UltraRule>) {
      return to_words(reference::ultraloglog(hashes, size_));
    } else if constexpr (std::same_as<Rule, internal::BitmapRule>) {
      return to_words(reference::pcsa(hashes, size_));
    } else {
      return first_round(hashes, size_);
    }
  }

 private:
  std::size_t size_;
  mutable internal::RowLimit limit_;
};

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_FIXTURE_FAMILY_H_
