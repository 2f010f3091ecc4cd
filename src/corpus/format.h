// Numbers and strings as messages and the program's output spell them.

#ifndef TABSKETCH_SRC_CORPUS_FORMAT_H_
#define TABSKETCH_SRC_CORPUS_FORMAT_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "tabsketch/hash_family.h"
#include "tabsketch/lsh_plan.h"

namespace tabsketch::corpus {

std::string fixed(double value, int decimals);

// "1 document", "2 documents".
std::string counted(std::uint64_t count, std::string_view noun);

// The shortest digits that read back as `value`.
std::string json_number(double value);

// Quoted and escaped. Bytes that are not UTF-8 are read as Windows-1252.
std::string json_string(std::string_view text);

// With control characters and backslashes escaped, so that it fits in a
// tab-separated line and cannot steer a terminal.
std::string printable(std::string_view text);

// "13 bands of 7 slots, predicted candidate recall 0.953 at 0.8".
std::string summary_of(const LshPlan& plan);

// What --hash calls a family.
std::string option_for(HashFamily hash);

// What messages call a path: "stdin" for "-".
std::string display_name(const std::string& path);

// Whether the two differ at most in the case of ASCII letters.
bool equal_but_for_case(std::string_view a, std::string_view b);

// Whether the path ends in this extension, in any letter case.
bool has_extension(std::string_view path, std::string_view extension);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_FORMAT_H_
