// Everything that goes to stderr. Safe to call from any thread.

#ifndef TABSKETCH_TOOLS_CLI_MESSAGES_H_
#define TABSKETCH_TOOLS_CLI_MESSAGES_H_

#include <string_view>

#include "tabsketch/corpus/job.h"

namespace tabsketch::cli {

inline constexpr std::string_view kPrefix = "tabsketch: ";

// Prints the prefix and the message on a line of its own. On a terminal, a long
// line is broken between words.
void say(std::string_view message);

// Has a job say its messages and, if stderr is a terminal, draw a progress bar.
void report_to_stderr(corpus::RunOptions& options);
void clear_progress();

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_MESSAGES_H_
