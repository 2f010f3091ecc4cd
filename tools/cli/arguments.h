#ifndef TABSKETCH_TOOLS_CLI_ARGUMENTS_H_
#define TABSKETCH_TOOLS_CLI_ARGUMENTS_H_

#include "tools/cli/commands.h"

namespace tabsketch::cli {

// Fills `arguments` and returns the command to run, or null after printing the
// help or the version. Throws InvalidArgument.
Command parse_arguments(int argc, char** argv, Arguments& arguments);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_ARGUMENTS_H_
