#ifndef TABSKETCH_TOOLS_VERIFY_DIFFERENTIAL_H_
#define TABSKETCH_TOOLS_VERIFY_DIFFERENTIAL_H_

#include <cstdint>

#include "tools/verify/findings.h"
#include "tools/verify/subject.h"

namespace tabsketch::verify {

enum class Depth : std::uint8_t {
  kQuick,     // Patterns take turns; affordable under an emulator.
  kThorough,  // More lengths, and every pattern at each.
};

// Compares each variant with the reference, at lengths around every vector and
// block size, on buffers that start or end at a guard page or are unaligned.
void check_kernel(const Subject& subject, std::uint64_t seed, Depth depth,
                  Findings& findings);

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_DIFFERENTIAL_H_
