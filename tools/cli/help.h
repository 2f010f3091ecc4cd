// Lays out text for a terminal of 80 columns.

#ifndef TABSKETCH_TOOLS_CLI_HELP_H_
#define TABSKETCH_TOOLS_CLI_HELP_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tabsketch::cli {

inline constexpr std::size_t kColumns = 80;

// The text, which starts at `column`, broken between words. The lines after the
// first start at `indent`.
std::string wrapped(std::string_view text, std::size_t column,
                    std::size_t indent);

// What --help prints.
struct Help {
  // Sections come in the order of their first entries, after "Arguments".
  void add(const std::string& section, const std::string& name,
           const std::string& meaning);
  std::string text() const;

  std::string description;
  std::string usage;
  std::string examples;
  // Their titles and their lines.
  std::vector<std::pair<std::string, std::string>> sections = {
      {"Arguments", ""}};
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_HELP_H_
