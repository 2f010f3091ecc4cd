// The number by which --keep max:FIELD ranks a record.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_SCORE_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_SCORE_H_

#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>

namespace tabsketch::corpus {

// Integers stay exact, since a double would round times in nanoseconds. Never
// NaN.
using Score = std::variant<std::int64_t, std::uint64_t, double>;

// Of a decimal number such as 12, +.5 or -1e-3, between blanks.
std::optional<Score> parse_score(std::string_view text);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_SCORE_H_
