#ifndef TABSKETCH_SRC_CORPUS_RECORDS_JSON_REPAIR_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_JSON_REPAIR_H_

#include <string>
#include <string_view>

namespace tabsketch::corpus {

// U+FDD0, which Unicode keeps for a program's own use.
inline constexpr std::string_view kNumberMark = "\xEF\xB7\x90";

// Rewrites what real corpora hold and simdjson refuses or rounds, in linear
// time. An escape of half a surrogate pair becomes U+FFFD, and Python's NaN and
// Infinity become null. A number other than a 64-bit integer becomes a string
// of kNumberMark and its spelling. Bytes that are not UTF-8 are read as
// Windows-1252. What was malformed in another way stays so.
std::string repaired_json(std::string_view json);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_JSON_REPAIR_H_
