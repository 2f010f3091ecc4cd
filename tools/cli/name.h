// What the output calls a document.

#ifndef TABSKETCH_TOOLS_CLI_NAME_H_
#define TABSKETCH_TOOLS_CLI_NAME_H_

#include <string>

namespace tabsketch::cli {

struct Name {
  std::string text;
  bool is_number = false;  // An id that was a number in JSON stays one.

  // As a JSON value, or as a field of a tab-separated line.
  std::string spelled(bool json) const;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_NAME_H_
