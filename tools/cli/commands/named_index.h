#ifndef TABSKETCH_TOOLS_CLI_COMMANDS_NAMED_INDEX_H_
#define TABSKETCH_TOOLS_CLI_COMMANDS_NAMED_INDEX_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "tabsketch/lsh.h"
#include "tools/cli/name.h"

namespace tabsketch::cli {

// An index as the program stores it. The metadata holds "keys: ", the label, a
// line feed and the names; id i is names[i]. An index that the library made has
// neither label nor names.
struct NamedIndex {
  LshIndex index;
  std::string label;
  NameList names;

  // Throws FormatError.
  static NamedIndex from_bytes(std::span<const std::uint8_t> bytes);
  std::vector<std::uint8_t> to_bytes() &&;

  Name name_of(std::uint64_t id) const {
    return id < names.size() ? names[id] : Name{std::to_string(id), true};
  }
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_COMMANDS_NAMED_INDEX_H_
