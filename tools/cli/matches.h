// Prints similar documents to stdout, as JSON Lines or as tab-separated text.

#ifndef TABSKETCH_TOOLS_CLI_MATCHES_H_
#define TABSKETCH_TOOLS_CLI_MATCHES_H_

#include <string_view>

#include "tabsketch/corpus/dedup_job.h"

namespace tabsketch::cli {

void print_pair(const corpus::Duplicate& pair, bool json);

// A document with those that match it is one line of JSON with the two keys, or
// a line followed by an indented line for each match.
class MatchPrinter {
 public:
  MatchPrinter(bool json, std::string_view document_key,
               std::string_view matches_key)
      : json_(json), document_key_(document_key), matches_key_(matches_key) {}

  // Ends the document before.
  void begin(const DocumentName& document, bool against = false);
  void add(const DocumentName& match, double value,
           std::string_view value_key = "jaccard");
  void end();

 private:
  bool json_;
  std::string_view document_key_;
  std::string_view matches_key_;
  bool open_ = false;
  bool has_matches_ = false;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_MATCHES_H_
