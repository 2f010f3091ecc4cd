// Keys in, and out come the hashes that can still change a sketch.

#ifndef TABSKETCH_SRC_HASH_HASH_SOURCE_H_
#define TABSKETCH_SRC_HASH_HASH_SOURCE_H_

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "kernels/hash/threshold_filter.h"
#include "src/hash/family.h"
#include "src/hash/threshold_filter.h"
#include "tabsketch/basic_sketch.h"
#include "tabsketch/error.h"
#include "tabsketch/polynomial.h"

namespace tabsketch::internal {

// Calls work(piece) on consecutive pieces of at most `length` items.
template <class Item, class Work>
void for_each_piece(std::span<Item> items, std::size_t length,
                    const Work& work) {
  for (std::size_t at = 0; at < items.size(); at += length) {
    work(items.subspan(at, std::min(length, items.size() - at)));
  }
}

// Throws InvalidArgument if the family takes only 64-bit keys.
inline void check_32_bit_keys(HashFamily family) {
  if (family != HashFamily::kReadyMade) return;
  throw InvalidArgument("ready-made hashes must have 64 bits, not 32");
}

class HashSource {
 public:
  template <class Parameters>
  explicit HashSource(const Parameters& parameters) : family_(parameters.hash) {
    if (family_ == HashFamily::kMixedTabulation) {
      mixed_.emplace(parameters.seed);
    } else if (family_ != HashFamily::kPolynomial) {
      other_ = key_hashes(family_, parameters.seed, 1);
    } else if constexpr (requires { parameters.degree; }) {
      const std::size_t independence = parameters.degree + 1;
      polynomial_.emplace(parameters.seed, PolynomialOptions{independence});
      block_ = std::max(block_, std::bit_ceil(independence));
    }
  }

  // How many keys it pays to hash at once.
  std::size_t block() const { return block_; }

  void check_32_bit_keys() const { internal::check_32_bit_keys(family_); }

  // For each block of keys, calls sink.absorb(hashes) with those of their
  // hashes that are at most sink.limit(), in order. A sink that has
  // registers() gets what MixedFilter::for_registers() leaves of them. One
  // that has kDropsHashes applies its limit itself, and may get all of them.
  template <class Key, class Sink>
  void feed(std::span<const Key> keys, Sink& sink) const {
    if (mixed_) {
      if constexpr (requires { sink.registers(); }) {
        filter(
            keys,
            [&](auto piece, std::uint64_t limit, std::uint64_t* out) {
              return mixed_->for_registers(piece, limit, sink.registers(), out);
            },
            sink);
      } else {
        filter(keys, *mixed_, sink);
      }
    } else if (polynomial_) {
      std::vector<std::uint64_t> hashes;
      for_each_piece(keys, block_, [&](std::span<const Key> piece) {
        hashes.assign(piece.begin(), piece.end());
        (*polynomial_)(hashes, hashes);
        filter(std::span<const std::uint64_t>(hashes), keep_at_most, sink);
      });
    } else {
      for_each_piece(keys, kFilterBlock, [&](std::span<const Key> piece) {
        alignas(64) std::array<std::uint64_t, kFilterBlock> buffer;
        const std::span hashes(
            other_->hash({}, widened(piece, buffer.data()), buffer.data()),
            piece.size());
        if constexpr (requires { Sink::kDropsHashes; }) {
          sink.absorb(hashes);
        } else {
          filter(hashes, keep_at_most, sink);
        }
      });
    }
  }

 private:
  template <class Key>
  static std::span<const std::uint64_t> widened(
      std::span<const Key> keys, [[maybe_unused]] std::uint64_t* buffer) {
    if constexpr (std::same_as<Key, std::uint64_t>) {
      return keys;
    } else {
      return {buffer, std::ranges::copy(keys, buffer).out};
    }
  }

  template <class Key, class Keep, class Sink>
  static void filter(std::span<const Key> keys, const Keep& keep, Sink& sink) {
    alignas(64) std::array<std::uint64_t, kFilterBlock> kept;
    for_each_piece(keys, kFilterBlock, [&](std::span<const Key> piece) {
      sink.absorb({kept.data(), keep(piece, sink.limit(), kept.data())});
    });
  }

  HashFamily family_;
  // One of these three is set.
  std::optional<MixedFilter> mixed_;
  std::optional<Polynomial64> polynomial_;
  std::shared_ptr<const KeyHashes> other_;
  std::size_t block_ = kFilterBlock;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_HASH_HASH_SOURCE_H_
