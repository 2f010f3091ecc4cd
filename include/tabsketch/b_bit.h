// b-bit minwise signatures (Li and König): the low b bits of each slot of an
// aligned sketch. They are 32 / b times smaller, and cannot be merged.
//
// For a few bits, cut them from a fast sketch on HashFamily::kAes. The default
// family's low bits are linear in the key's characters on large sets, so on
// structured keys a rare seed errs far more than the interval says.

#ifndef TABSKETCH_B_BIT_H_
#define TABSKETCH_B_BIT_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "tabsketch/aligned_sketch.h"
#include "tabsketch/estimate.h"

namespace tabsketch {

class BBitSignature {
 public:
  static constexpr int kMaxBits = 16;

  // O(size). Throws InvalidArgument unless 1 <= bits <= kMaxBits.
  BBitSignature(AlignedView sketch, int bits);

  // Adopts another signature's words(). Throws InvalidArgument if their number
  // or their unused bits show that they are not.
  BBitSignature(const AlignedParameters& parameters, int bits,
                std::vector<std::uint64_t> words);

  // Those of the sketch that it was cut from.
  const AlignedParameters& parameters() const { return parameters_; }
  std::size_t size() const { return parameters_.size; }
  std::uint64_t seed() const { return parameters_.seed; }
  int bits() const { return bits_; }

  // floor(64 / bits) slots to a word, the first in the lowest bits. The empty
  // set has no words.
  std::span<const std::uint64_t> words() const { return words_; }
  bool empty() const { return words_.empty(); }

  friend bool operator==(const BBitSignature&, const BBitSignature&) = default;

 private:
  AlignedParameters parameters_;
  int bits_;
  std::vector<std::uint64_t> words_;
  double mean_ =
      0;  // Of the slots' bits, which are small numbers in a huge set.

  friend Estimate jaccard(const BBitSignature& a, const BBitSignature& b);
};

// The share of equal slots, corrected for the 2^-b that agree by chance, and
// clamped to [0, 1]. O(size b / 64). J(∅, A) = 0 and J(∅, ∅) = 1. Throws
// UnlikeSketches if the parameters or the bits differ.
Estimate jaccard(const BBitSignature& a, const BBitSignature& b);

// Where the ones are in the indicator vector of 2^b size features, counting
// from 0, in increasing order. The dot product of two such vectors is the
// number of equal slots, so a linear model on them learns with the Jaccard
// kernel. The empty set has no ones.
std::vector<std::uint64_t> feature_indices(const BBitSignature& signature);

// That vector as LIBSVM text, counting from 1: "3:1 6:1 9:1". A line of a
// training file is a label, a space and this.
std::string libsvm_features(const BBitSignature& signature);

}  // namespace tabsketch

#endif  // TABSKETCH_B_BIT_H_
