#include "tools/cli/licenses.h"

#include <iterator>

namespace tabsketch::cli {

std::string licenses() {
  static constexpr unsigned char kBytes[] = {
#include "license_bytes.inc"
  };
  // CLI11 ends the last line.
  return {std::begin(kBytes), std::end(kBytes) - 1};
}

}  // namespace tabsketch::cli
