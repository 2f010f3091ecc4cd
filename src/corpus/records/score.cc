#include "src/corpus/records/score.h"

#include <charconv>
#include <locale>
#include <sstream>
#include <string>

#include "src/corpus/records/lines.h"

namespace tabsketch::corpus {
namespace {

template <class Number>
std::optional<Score> parse_as(std::string_view text) {
  Number number = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number);
  if (stop != end || error != std::errc()) return std::nullopt;
  return number;
}

}  // namespace

std::optional<Score> parse_score(std::string_view text) {
  text = trimmed(text);
  if (text.find_first_not_of("0123456789+-.eE") != std::string_view::npos) {
    return std::nullopt;
  }
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if (const auto score = parse_as<std::uint64_t>(text)) return score;
  if (const auto score = parse_as<std::int64_t>(text)) return score;
#ifdef __cpp_lib_to_chars
  if (const auto score = parse_as<double>(text)) return score;
#endif
  // For 1e-400, and for libraries whose from_chars() takes no double.
  std::istringstream stream{std::string(text)};
  stream.imbue(std::locale::classic());
  double value = 0;
  if (!(stream >> value) || !stream.eof()) return std::nullopt;
  return value;
}

}  // namespace tabsketch::corpus
