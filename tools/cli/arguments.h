#ifndef TABSKETCH_TOOLS_CLI_ARGUMENTS_H_
#define TABSKETCH_TOOLS_CLI_ARGUMENTS_H_

#include "tools/cli/commands/commands.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

// Fills `options` and returns the command to run, or null after printing the
// help or the version. Throws UsageError.
Command parse_arguments(int argc, char** argv, Options& options);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_ARGUMENTS_H_
