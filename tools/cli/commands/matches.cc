#include "tools/cli/commands/matches.h"

#include <utility>

#include "tools/cli/format.h"

namespace tabsketch::cli {

void MatchWriter::begin(const Name& document, std::string_view mark) {
  end();
  open_ = true;
  has_matches_ = false;
  if (json_) {
    text_.append("{\"")
        .append(document_key_)
        .append("\": ")
        .append(document.spelled(true));
    if (!mark.empty()) text_.append(", \"").append(mark).append("\": true");
    text_.append(", \"").append(matches_key_).append("\": [");
  } else {
    text_ += document.spelled(false);
    if (!mark.empty()) text_.append("\t(").append(mark).append(")");
  }
}

void MatchWriter::add(const Name& match, double value,
                      std::string_view value_key) {
  if (json_) {
    if (std::exchange(has_matches_, true)) text_ += ", ";
    text_.append("{\"id\": ").append(match.spelled(true));
    text_.append(", \"")
        .append(value_key)
        .append("\": ")
        .append(json_number(value))
        .append("}");
  } else {
    text_.append("\n\t")
        .append(fixed(value, 3))
        .append("\t")
        .append(match.spelled(false));
  }
}

void MatchWriter::end() {
  if (!std::exchange(open_, false)) return;
  text_ += json_ ? "]}\n" : "\n";
}

}  // namespace tabsketch::cli
