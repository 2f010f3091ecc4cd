// Everything that goes to stderr. Safe to call from any thread.

#ifndef TABSKETCH_TOOLS_CLI_MESSAGES_H_
#define TABSKETCH_TOOLS_CLI_MESSAGES_H_

#include <cstdint>
#include <string>
#include <string_view>

namespace tabsketch::cli {

// Prints "tabsketch: message" on a line of its own.
void say(std::string_view message);

// Says "warning: message", unless it has already.
void warn(const std::string& message);

// Warns "file: problem", but for one problem only of the first few files.
void warn(const std::string& file, const std::string& problem);

// Whether stderr is a terminal, and so shows progress.
bool shows_progress();

// Draws the progress bar, at most ten times a second. A negative share means
// that the total is unknown.
void show_progress(double share, std::uint64_t documents,
                   std::string_view label = {});
void clear_progress();

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_MESSAGES_H_
