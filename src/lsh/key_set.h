#ifndef TABSKETCH_SRC_LSH_KEY_SET_H_
#define TABSKETCH_SRC_LSH_KEY_SET_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace tabsketch::internal {

// Spreads keys that follow a pattern, such as consecutive numbers. Bijective.
inline std::uint64_t spread_key(std::uint64_t key) {
  key *= 0x9E3779B97F4A7C15;
  return (key ^ key >> 32) * 0xD6E8FEB86659FD93;
}

// XXH3 of the list, to tell copies by.
std::uint64_t fingerprint_of(std::span<const std::uint64_t> keys);

// One document's keys, to compare with many others. They stay in the order of
// the text, where similar documents have long runs in common. So a comparison
// looks one key up, and then walks along both lists while they agree. It stops
// as soon as too many keys are missing.
class KeySet {
 public:
  // Repeats are dropped. O(keys), and reuses the memory. Throws InvalidArgument
  // on 2^32 keys or more.
  void assign(std::span<const std::uint64_t> keys);

  // Each once, in the order given.
  std::span<const std::uint64_t> keys() const { return keys_; }

  // How many of the distinct keys `other` are here, or 0 if fewer than `least`.
  std::size_t overlap(std::span<const std::uint64_t> other,
                      std::size_t least) const;

  // The Jaccard similarity to the distinct keys `other`, or 0 if that is below
  // `least`.
  double jaccard(std::span<const std::uint64_t> other, double least) const;
  // The same if `other` may have repeats. It never stops early, but on similar
  // lists it is far faster than dropping them first.
  double jaccard_with_repeats(std::span<const std::uint64_t> other,
                              double least) const;

 private:
  std::size_t home_of(std::uint64_t key) const {
    return spread_key(key) >> shift_;
  }

  // Where the key is, or the free cell where it belongs.
  std::size_t cell_of(std::uint64_t key) const {
    std::size_t cell = home_of(key);
    while (cells_[cell] != 0 && keys_[cells_[cell] - 1] != key) {
      cell = (cell + 1) & (cells_.size() - 1);
    }
    return cell;
  }

  std::vector<std::uint64_t> keys_;
  // A hash table of positions in keys_, counted from 1.
  std::vector<std::uint32_t> cells_;
  std::size_t shift_ = 0;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_LSH_KEY_SET_H_
