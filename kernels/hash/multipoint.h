// Fast multipoint evaluation over the Goldilocks field.

#ifndef TABSKETCH_KERNELS_HASH_MULTIPOINT_H_
#define TABSKETCH_KERNELS_HASH_MULTIPOINT_H_

#include <cstdint>
#include <span>

namespace tabsketch::internal {

// Replaces each point by the polynomial's value there, exactly as Horner's rule
// gives it. The k reduced coefficients start with the constant, and the points
// are reduced too. With k or more points, each costs O(log² k).
void evaluate_multipoint(std::span<const std::uint64_t> coefficients,
                         std::span<std::uint64_t> points);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_HASH_MULTIPOINT_H_
