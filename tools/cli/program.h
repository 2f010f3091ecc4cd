#ifndef TABSKETCH_TOOLS_CLI_PROGRAM_H_
#define TABSKETCH_TOOLS_CLI_PROGRAM_H_

namespace tabsketch::cli {

// The whole program, for main() and for the command that Python's package
// installs. It takes over the process's signals, and returns the exit status.
int run_program(int argc, char** argv);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_PROGRAM_H_
