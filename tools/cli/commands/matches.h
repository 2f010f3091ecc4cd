#ifndef TABSKETCH_TOOLS_CLI_COMMANDS_MATCHES_H_
#define TABSKETCH_TOOLS_CLI_COMMANDS_MATCHES_H_

#include <string>
#include <string_view>

#include "tools/cli/name.h"

namespace tabsketch::cli {

// Appends documents and those that match them to a string, which the caller may
// empty at any time. Each is one line of JSON with the
// two keys, or a line followed by an indented line for each match.
class MatchWriter {
 public:
  MatchWriter(bool json, std::string_view document_key,
              std::string_view matches_key, std::string& text)
      : json_(json),
        document_key_(document_key),
        matches_key_(matches_key),
        text_(text) {}

  // Ends the document before. A `mark` becomes a key that is true, or a word in
  // brackets behind the name.
  void begin(const Name& document, std::string_view mark = {});
  void add(const Name& match, double value,
           std::string_view value_key = "jaccard");
  void end();

 private:
  bool json_;
  std::string_view document_key_;
  std::string_view matches_key_;
  std::string& text_;
  bool open_ = false;
  bool has_matches_ = false;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_COMMANDS_MATCHES_H_
