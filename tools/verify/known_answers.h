// The committed answers that pin each seed's bits.

#ifndef TABSKETCH_TOOLS_VERIFY_KNOWN_ANSWERS_H_
#define TABSKETCH_TOOLS_VERIFY_KNOWN_ANSWERS_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "tools/verify/algorithms.h"
#include "tools/verify/findings.h"

namespace tabsketch::verify {

// The text of known_answers.json, and the same computed by the references.
std::string_view committed_answers();
std::string regenerate_answers();

// Runs an algorithm with each strategy of each target forced in turn, and
// compares it with its entries in `answers`, or with its reference on a seed.
void check_known_answers(const Algorithm& algorithm, std::string_view answers,
                         Findings& findings);
void check_algorithm(const Algorithm& algorithm, std::uint64_t seed,
                     Findings& findings);

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_KNOWN_ANSWERS_H_
