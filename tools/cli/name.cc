#include "tools/cli/name.h"

#include "tools/cli/format.h"

namespace tabsketch::cli {

std::string Name::spelled(bool json) const {
  return json && !is_number ? json_string(text) : printable(text);
}

}  // namespace tabsketch::cli
