#include "tabsketch/b_bit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dispatch/dispatch.h"
#include "kernels/sketch/b_bit.h"
#include "src/base/batch.h"
#include "src/base/count_interval.h"
#include "src/sketch/chance_matches.h"
#include "src/sketch/parameters.h"
#include "tabsketch/error.h"

namespace tabsketch {
namespace {

int checked_bits(int bits) {
  if (bits >= 1 && bits <= BBitSignature::kMaxBits) return bits;
  throw InvalidArgument("bits is " + std::to_string(bits) +
                        ", but must be from 1 to " +
                        std::to_string(BBitSignature::kMaxBits));
}

std::size_t slots_per_word(int bits) { return 64 / bits; }

std::size_t word_count(std::size_t size, int bits) {
  return (size + slots_per_word(bits) - 1) / slots_per_word(bits);
}

std::uint64_t field_mask(int bits) { return (std::uint64_t{1} << bits) - 1; }

double mean_of_fields(std::span<const std::uint64_t> words, std::size_t size,
                      int bits) {
  std::uint64_t sum = 0;
  for (std::size_t done = 0, i = 0; done < size; ++i) {
    const std::size_t end = std::min(size, done + slots_per_word(bits));
    for (std::uint64_t word = words[i]; done < end; ++done, word >>= bits)
      sum += word & field_mask(bits);
  }
  return static_cast<double>(sum) / static_cast<double>(size);
}

// What the slots of huge sets add to the 2^-b that agree by chance. Uniform
// fields add nothing; their two means must be 3 standard errors short to count.
double chance_of_small_fields(double sum_of_means, std::size_t size, int bits) {
  const auto uniform = static_cast<double>(field_mask(bits));
  const double shortfall = uniform - sum_of_means;
  if (shortfall <= 0 || shortfall * shortfall * static_cast<double>(size) <
                            1.5 * uniform * (uniform + 2))
    return 0;
  return internal::chance_from_means(sum_of_means, size) - 1 / (uniform + 1);
}

}  // namespace

BBitSignature::BBitSignature(AlignedView sketch, int bits)
    : parameters_(sketch.parameters()), bits_(checked_bits(bits)) {
  if (sketch.empty()) return;
  const auto slots = sketch.slots();
  const std::size_t per_word = slots_per_word(bits);
  words_.reserve(word_count(size(), bits));
  for (std::size_t first = 0; first < size(); first += per_word) {
    std::uint64_t word = 0;
    for (std::size_t j = std::min(size(), first + per_word); j-- > first;) {
      word = word << bits | (slots[j] & field_mask(bits));
    }
    words_.push_back(word);
  }
  mean_ = mean_of_fields(words_, size(), bits);
}

BBitSignature::BBitSignature(const AlignedParameters& parameters, int bits,
                             std::vector<std::uint64_t> words)
    : parameters_(internal::checked(parameters)),
      bits_(checked_bits(bits)),
      words_(std::move(words)) {
  if (empty()) return;
  internal::check_length("words", words_.size(), word_count(size(), bits));
  const std::size_t per_word = slots_per_word(bits);
  for (std::size_t i = 0; i < words_.size(); ++i) {
    const std::size_t used = bits * std::min(per_word, size() - i * per_word);
    if (used < 64 && words_[i] >> used != 0) {
      throw InvalidArgument("word " + std::to_string(i) +
                            " has unused bits that are set");
    }
  }
  mean_ = mean_of_fields(words_, size(), bits);
}

Estimate jaccard(const BBitSignature& a, const BBitSignature& b) {
  internal::check_alike(a.parameters(), b.parameters());
  if (a.bits() != b.bits()) internal::check_same(describe(a), describe(b));
  if (a.empty() || b.empty()) return internal::exactly(a.empty() == b.empty());
  std::uint32_t differing = 0;
  internal::dispatch<internal::BBitKernel>(
      {a.words(), a.bits()}, b.words().data(), b.words().size(), &differing);
  const Estimate equal = internal::allowing_for(
      internal::chance_of_small_sets(a.parameters()) +
          chance_of_small_fields(a.mean_ + b.mean_, a.size(), a.bits()),
      internal::share_of_slots(a.parameters(), a.size() - differing));
  const double chance = 1 / static_cast<double>(1 << a.bits());
  const auto corrected = [chance](double share) {
    return std::max(0.0, (share - chance) / (1 - chance));
  };
  return {corrected(equal.value), corrected(equal.low), corrected(equal.high)};
}

std::vector<std::uint64_t> feature_indices(const BBitSignature& signature) {
  const int bits = signature.bits();
  std::vector<std::uint64_t> indices;
  indices.reserve(signature.size());
  for (std::uint64_t word : signature.words()) {
    const std::size_t end =
        std::min(signature.size(), indices.size() + slots_per_word(bits));
    for (std::uint64_t j = indices.size(); j < end; ++j, word >>= bits) {
      indices.push_back(j << bits | (word & field_mask(bits)));
    }
  }
  return indices;
}

std::string libsvm_features(const BBitSignature& signature) {
  std::string text;
  for (const std::uint64_t index : feature_indices(signature)) {
    if (!text.empty()) text += ' ';
    text += std::to_string(index + 1);
    text += ":1";
  }
  return text;
}

}  // namespace tabsketch
