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

// One function of a family.
class KeyHashes {
 public:
  virtual ~KeyHashes() = default;

  // Whether H(x, 2g + 1) comes with H(x, 2g) at no cost. If so, a run of
  // several hashes must start at an even index; if not, at any but 0.
  bool comes_in_pairs() const { return comes_in_pairs_; }

  // Returns where the hashes are: in `out`, or, if they are the keys, there.
  // For a run of width 1, `out` may be the keys.
  virtual const std::uint64_t* hash(HashRun run,
                                    std::span<const std::uint64_t> keys,
                                    std::uint64_t* out) const = 0;

 protected:
  explicit KeyHashes(bool comes_in_pairs) : comes_in_pairs_(comes_in_pairs) {}

 private:
  bool comes_in_pairs_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_HASH_RUN_H_
