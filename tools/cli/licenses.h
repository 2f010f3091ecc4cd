#ifndef TABSKETCH_TOOLS_CLI_LICENSES_H_
#define TABSKETCH_TOOLS_CLI_LICENSES_H_

#include <string>

namespace tabsketch::cli {

// The files NOTICES and LICENSE, so that a copy of the program carries them.
std::string licenses();

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_LICENSES_H_
