#include "tools/cli/commands/matches.h"

#include <iostream>

#include "tools/cli/format.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {

std::string format_matches(bool json, std::string_view document_key,
                           const Name& document, std::string_view matches_key,
                           std::span<const Match> matches,
                           const std::function<Name(std::uint64_t)>& name_of) {
  std::string out = document.spelled(json);
  if (json) {
    out = '{' + json_string(document_key) + ": " + out + ", " +
          json_string(matches_key) + ": [";
    for (const Match& match : matches) {
      if (&match != matches.data()) out += ", ";
      out += "{\"id\": " + name_of(match.id).spelled(json) +
             ", \"jaccard\": " + json_number(match.jaccard) + "}";
    }
    out += "]}";
  } else {
    for (const Match& match : matches) {
      out += "\n\t" + fixed(match.jaccard, 3) + "\t" +
             name_of(match.id).spelled(json);
    }
  }
  return out + '\n';
}

void print_matches(bool json, std::string_view document_key,
                   const Name& document, std::string_view matches_key,
                   std::span<const Match> matches,
                   const std::function<Name(std::uint64_t)>& name_of) {
  clear_progress();
  std::cout << format_matches(json, document_key, document, matches_key,
                              matches, name_of);
}

}  // namespace tabsketch::cli
