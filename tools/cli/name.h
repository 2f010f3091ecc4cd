// What the output calls a document.

#ifndef TABSKETCH_TOOLS_CLI_NAME_H_
#define TABSKETCH_TOOLS_CLI_NAME_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace tabsketch::cli {

struct Name {
  std::string text;
  bool is_number = false;  // An id that was a number in JSON stays one.

  // As a JSON value, or as a field of a tab-separated line.
  std::string spelled(bool json) const;
};

// Many names in one string, in which each is its length in decimal, then ':' or
// for a number '#', then its bytes.
class NameList {
 public:
  NameList() = default;
  // Takes what bytes() gave. Throws FormatError.
  explicit NameList(std::string bytes);

  const std::string& bytes() const { return bytes_; }
  std::size_t size() const { return starts_.size(); }
  Name operator[](std::size_t i) const;
  void push_back(const Name& name);

 private:
  std::string bytes_;
  std::vector<std::size_t> starts_;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_NAME_H_
