#include "tools/cli/help.h"

#include <algorithm>

namespace tabsketch::cli {

std::string wrapped(std::string_view text, std::size_t column,
                    std::size_t indent) {
  std::string lines;
  while (!text.empty()) {
    // With the space before it.
    std::string_view word = text.substr(0, text.find(' ', 1));
    text.remove_prefix(word.size());
    if (!lines.empty() && column + word.size() > kColumns) {
      lines.append("\n").append(indent, ' ');
      column = indent;
      word.remove_prefix(1);
    }
    lines += word;
    column += word.size();
  }
  return lines;
}

void Help::add(const std::string& section, const std::string& name,
               const std::string& meaning) {
  constexpr std::size_t kIndent = 24;
  auto at = std::ranges::find(sections, section,
                              &std::pair<std::string, std::string>::first);
  if (at == sections.end()) at = sections.insert(at, {section, ""});
  std::string start = "  " + name + "  ";
  start.resize(std::max(start.size(), kIndent), ' ');
  at->second += start + wrapped(meaning, start.size(), kIndent) + "\n";
}

std::string Help::text() const {
  std::string all = wrapped(description, 0, 0) + "\nUsage: " + usage + "\n";
  for (const auto& [title, lines] : sections) {
    if (!lines.empty()) all.append("\n" + title).append(":\n" + lines);
  }
  return all + "\n" + examples + "\n";
}

}  // namespace tabsketch::cli
