#include "src/lsh/lsh_recall.h"

#include <algorithm>
#include <numeric>

namespace tabsketch::internal {
namespace {

// Pr[k successes] for k from 0 to n. Built outward from the mode, so that only
// the negligible terms underflow.
std::vector<double> binomial(std::size_t n, double p) {
  const auto real = [](std::size_t k) { return static_cast<double>(k); };
  const auto mode = std::min(n, static_cast<std::size_t>(real(n + 1) * p));
  std::vector<double> chance(n + 1);
  chance[mode] = 1;
  for (std::size_t k = mode; k < n; ++k) {
    chance[k + 1] = chance[k] * real(n - k) * p / (real(k + 1) * (1 - p));
  }
  for (std::size_t k = mode; k > 0; --k) {
    chance[k - 1] = chance[k] * real(k) * (1 - p) / (real(n - k + 1) * p);
  }
  const double total = std::accumulate(chance.begin(), chance.end(), 0.0);
  for (double& term : chance) term /= total;
  return chance;
}

std::vector<double> banding_recall(std::size_t rows, std::size_t bands,
                                   double similarity) {
  double band_agrees = 1;
  for (std::size_t row = 0; row < rows; ++row) band_agrees *= similarity;
  std::vector<double> recall(bands + 1);
  for (std::size_t i = 0; i < bands; ++i) {
    recall[i + 1] = recall[i] + (1 - recall[i]) * band_agrees;
  }
  return recall;
}

// Sampled bands share slots, so they do not agree independently. Follow instead
// the number that still agree, part by part: if m of a part's slots agree, each
// band survives it with probability m / part.
std::vector<double> sampled_recall(std::size_t part, std::size_t rows,
                                   std::size_t bands, double similarity) {
  // survive[n][k] = Pr[k of n bands survive a part].
  std::vector<std::vector<double>> survive;
  for (std::size_t n = 0; n <= bands; ++n) survive.emplace_back(n + 1);
  const std::vector<double> agreeing = binomial(part, similarity);
  for (std::size_t m = 0; m <= part; ++m) {
    if (agreeing[m] < 1e-15) continue;
    const double share = static_cast<double>(m) / static_cast<double>(part);
    for (std::size_t n = 0; n <= bands; ++n) {
      const std::vector<double> given_m = binomial(n, share);
      for (std::size_t k = 0; k <= n; ++k) {
        survive[n][k] += agreeing[m] * given_m[k];
      }
    }
  }
  // recall[n] = Pr[one of n bands survives all the parts so far].
  std::vector<double> recall(bands + 1, 1.0);
  recall[0] = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t n = bands; n > 0; --n) {
      recall[n] =
          std::min(1.0, std::inner_product(survive[n].begin(), survive[n].end(),
                                           recall.begin(), 0.0));
    }
  }
  return recall;
}

}  // namespace

std::vector<double> recall_by_bands(LshScheme scheme, std::size_t size,
                                    std::size_t rows, std::size_t max_bands,
                                    double similarity) {
  return scheme == LshScheme::kBanding
             ? banding_recall(rows, std::min(max_bands, size / rows),
                              similarity)
             : sampled_recall(size / rows, rows, max_bands, similarity);
}

}  // namespace tabsketch::internal
