#ifndef TABSKETCH_TOOLS_CLI_COMMANDS_MATCHES_H_
#define TABSKETCH_TOOLS_CLI_COMMANDS_MATCHES_H_

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "tabsketch/lsh.h"
#include "tools/cli/name.h"

namespace tabsketch::cli {

// A document and those that match it: as one line of JSON with these two
// keys, or as a line followed by an indented line for each match.
std::string format_matches(bool json, std::string_view document_key,
                           const Name& document, std::string_view matches_key,
                           std::span<const Match> matches,
                           const std::function<Name(std::uint64_t)>& name_of);

// Prints that.
void print_matches(bool json, std::string_view document_key,
                   const Name& document, std::string_view matches_key,
                   std::span<const Match> matches,
                   const std::function<Name(std::uint64_t)>& name_of);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_COMMANDS_MATCHES_H_
