#ifndef TABSKETCH_KERNELS_HASH_HASH_RUN_H_
#define TABSKETCH_KERNELS_HASH_HASH_RUN_H_

#include <cstddef>
#include <cstdint>
#include <span>

namespace tabsketch::internal {

// A family gives each key x a sequence of 64-bit hashes H(x, 0), H(x, 1) and so
// on. Most sketches read only the first. A run is the part of the sequence that
// one call computes:
//
//   out[i × width + j] = H(keys[i], first + j), for j < width
struct HashRun {
  static constexpr std::size_t kShort = 2;
  static constexpr std::size_t kLong = 8;

  std::size_t first = 0;
  // kShort or a multiple of kLong; or 1, if `first` is 0.
  std::size_t width = 1;
};

class PairedHashes;

// One function of a family.
class KeyHashes {
 public:
  virtual ~KeyHashes() = default;

  // Null unless H(x, 2g + 1) comes with H(x, 2g) at no cost. If it does, a run
  // of several hashes must start at an even index; if not, at any but 0.
  virtual const PairedHashes* in_pairs() const { return nullptr; }

  // Returns where the hashes are: in `out`, or, if they are the keys, there.
  // For a run of width 1, `out` may be the keys.
  virtual const std::uint64_t* hash(HashRun run,
                                    std::span<const std::uint64_t> keys,
                                    std::uint64_t* out) const = 0;
};

class PairedHashes : public KeyHashes {
 public:
  const PairedHashes* in_pairs() const final { return this; }

  // Enters each H(x, 0) into the slots by SlotRule, and writes each H(x, 1) to
  // `seconds` unless that is null.
  virtual void enter_firsts(std::span<const std::uint64_t> keys,
                            std::span<std::uint32_t> slots,
                            std::uint64_t* seconds) const = 0;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_HASH_RUN_H_
