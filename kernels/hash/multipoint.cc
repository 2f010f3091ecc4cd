// The transposed algorithm of Bostan, Lecerf and Schost, which divides only at
// the root. For a set S of points let Q_S = Π (1 - x z), and
//
//   g_S[t] = Σ_j f[t + j] (1 / Q_S)[j],  for t < |S|.
//
// For one point x, g[0] is f(x). If S splits into L and R then
// 1 / Q_L = Q_R / Q_S, so g_L is a slice of the product of g_S and the reverse
// of Q_R, which is P_R = Π (z - x). So the P are multiplied up a binary tree,
// and g is pushed down it.

#include "kernels/hash/multipoint.h"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <vector>

#include "kernels/hash/prime_field.h"

namespace tabsketch::internal {
namespace {

using Fp = Goldilocks;
using Series = std::vector<std::uint64_t>;

// Number-theoretic transforms, of lengths that are powers of two. Values come
// out in bit-reversed order, which no product minds, so nothing is permuted.
class Ntt {
 public:
  explicit Ntt(std::size_t max_length) : roots_{1}, inverse_roots_{1} {
    for (std::size_t done = 1; 2 * done < max_length; done *= 2) {
      const std::uint64_t root =
          Fp::power(Fp::kGenerator, (Fp::kPrime - 1) / (4 * done));
      const std::uint64_t inverse = Fp::power(root, 4 * done - 1);
      for (std::size_t i = 0; i < done; ++i) {
        roots_.push_back(Fp::multiply(roots_[i], root));
        inverse_roots_.push_back(Fp::multiply(inverse_roots_[i], inverse));
      }
    }
  }

  // Transforms each run of `length` values.
  void forward(Series& runs, std::size_t length) const {
    for (std::size_t at = 0; at < runs.size(); at += length) {
      for (std::size_t half = length / 2; half > 0; half /= 2) {
        butterflies(&runs[at], length, half, roots_,
                    [](std::uint64_t& u, std::uint64_t& v, std::uint64_t root) {
                      const std::uint64_t turned = Fp::multiply(v, root);
                      v = Fp::subtract(u, turned);
                      u = Fp::add(u, turned);
                    });
      }
    }
  }

  // Undoes forward(), but for a factor of `length`.
  void backward(Series& runs, std::size_t length) const {
    for (std::size_t at = 0; at < runs.size(); at += length) {
      for (std::size_t half = 1; half < length; half *= 2) {
        butterflies(&runs[at], length, half, inverse_roots_,
                    [](std::uint64_t& u, std::uint64_t& v, std::uint64_t root) {
                      const std::uint64_t difference = Fp::subtract(u, v);
                      u = Fp::add(u, v);
                      v = Fp::multiply(difference, root);
                    });
      }
    }
  }

  Series transformed(std::span<const std::uint64_t> series,
                     std::size_t length) const {
    Series values(length);
    std::copy(series.begin(), series.end(), values.begin());
    forward(values, length);
    return values;
  }

  // The cyclic product, from the transforms of the factors.
  Series product(Series a, const Series& b) const {
    const std::uint64_t scale = one_over(a.size());
    for (std::size_t i = 0; i < a.size(); ++i) {
      a[i] = Fp::multiply(Fp::multiply(a[i], b[i]), scale);
    }
    backward(a, a.size());
    return a;
  }

  static std::uint64_t one_over(std::size_t length) {
    return Fp::kPrime - (Fp::kPrime - 1) / length;
  }

 private:
  template <class Butterfly>
  static void butterflies(std::uint64_t* run, std::size_t length,
                          std::size_t half, const Series& roots,
                          const Butterfly& butterfly) {
    const std::uint64_t* next_root = roots.data();
    for (std::uint64_t* end = run + length; run != end; run += 2 * half) {
      const std::uint64_t root = *next_root++;
      for (std::size_t i = 0; i < half; ++i) {
        butterfly(run[i], run[i + half], root);
      }
    }
  }

  Series roots_;
  Series inverse_roots_;
};

// The first `length` terms of 1 / q, for q[0] = 1. Newton's iteration doubles
// the terms: r becomes r - r (q r - 1).
Series reciprocal(const Ntt& ntt, Series q, std::size_t length) {
  q.resize(length);
  Series r = {1};
  for (std::size_t known = 1; known < length; known *= 2) {
    const Series r_values = ntt.transformed(r, 2 * known);
    Series error = ntt.product(
        ntt.transformed(std::span(q).first(2 * known), 2 * known), r_values);
    std::fill_n(error.begin(), known, 0);  // The wrapped terms fell here.
    ntt.forward(error, 2 * known);
    error = ntt.product(std::move(error), r_values);
    for (std::size_t i = known; i < 2 * known; ++i) {
      r.push_back(Fp::subtract(0, error[i]));
    }
  }
  return r;
}

// Level l holds, for each run of m = 2^l points, the transform of length 2 m of
// its P. Returns Q of all the points.
Series multiply_up(const Ntt& ntt, Series points, std::vector<Series>& levels) {
  const std::size_t n = points.size();
  Series monics = std::move(points);  // Each P without its leading 1.
  for (std::uint64_t& x : monics) x = Fp::subtract(0, x);
  for (std::size_t m = 1; m < n; m *= 2) {
    Series& level = levels.emplace_back(2 * n);
    for (std::size_t at = 0; at < n; at += m) {
      std::copy_n(&monics[at], m, &level[2 * at]);
      level[2 * at + m] = 1;
    }
    ntt.forward(level, 2 * m);
    const std::uint64_t scale = Ntt::one_over(2 * m);
    for (std::size_t at = 0; at < n; at += 2 * m) {
      const std::uint64_t* left = &level[2 * at];
      for (std::size_t i = 0; i < 2 * m; ++i) {
        // The leading term wraps to the constant 1, whose transform is all 1.
        monics[at + i] = Fp::multiply(
            Fp::multiply_add(left[i], left[2 * m + i], Fp::kPrime - 1), scale);
      }
    }
    ntt.backward(monics, 2 * m);
  }
  monics.push_back(1);
  std::reverse(monics.begin(), monics.end());
  return monics;
}

// Turns g of the root into g of each point.
void push_down(const Ntt& ntt, std::vector<Series> levels, Series& g) {
  const std::size_t n = g.size();
  std::uint64_t scale = 1;
  for (std::size_t m = n / 2; m > 0; m /= 2, levels.pop_back()) {
    Series& level = levels.back();
    ntt.forward(g, 2 * m);
    for (std::size_t at = 0; at < n; at += 2 * m) {
      std::uint64_t* left = &level[2 * at];
      for (std::size_t i = 0; i < 2 * m; ++i) {
        const std::uint64_t for_right = Fp::multiply(left[i], g[at + i]);
        left[i] = Fp::multiply(left[2 * m + i], g[at + i]);
        left[2 * m + i] = for_right;
      }
    }
    ntt.backward(level, 2 * m);
    for (std::size_t at = 0; at < n; at += m) {
      std::copy_n(&level[2 * at + m], m, &g[at]);
    }
    scale = Fp::multiply(scale, Ntt::one_over(2 * m));
  }
  for (std::uint64_t& value : g) value = Fp::multiply(value, scale);
}

}  // namespace

void evaluate_multipoint(std::span<const std::uint64_t> coefficients,
                         std::span<std::uint64_t> points) {
  const std::size_t k = std::bit_ceil(coefficients.size());
  const Ntt ntt(2 * k);
  const Series f = ntt.transformed(coefficients, 2 * k);
  while (!points.empty()) {
    const auto block = points.first(std::min(k, points.size()));
    const std::size_t n = std::bit_ceil(block.size());
    Series padded(n);
    std::copy(block.begin(), block.end(), padded.begin());

    std::vector<Series> levels;
    Series inverse =
        reciprocal(ntt, multiply_up(ntt, std::move(padded), levels), k);
    std::reverse(inverse.begin(), inverse.end());
    const Series product = ntt.product(ntt.transformed(inverse, 2 * k), f);
    Series g(product.begin() + (k - 1), product.begin() + (k - 1 + n));
    push_down(ntt, std::move(levels), g);

    std::copy_n(g.begin(), block.size(), block.begin());
    points = points.subspan(block.size());
  }
}

}  // namespace tabsketch::internal
