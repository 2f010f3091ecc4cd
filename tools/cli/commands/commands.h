// The commands, one file each. They return the exit status, or throw.

#ifndef TABSKETCH_TOOLS_CLI_COMMANDS_COMMANDS_H_
#define TABSKETCH_TOOLS_CLI_COMMANDS_COMMANDS_H_

#include "tools/cli/options.h"

namespace tabsketch::cli {

using Command = int (*)(const Options&);

int run_cpu(const Options& options);
int run_verify(const Options& options);
int run_compare(const Options& options);
int run_count(const Options& options);
int run_sketch(const Options& options);
int run_merge(const Options& options);
int run_info(const Options& options);
int run_dedup(const Options& options);
int run_index(const Options& options);
int run_query(const Options& options);

// What run_merge() does if its inputs are indexes.
int merge_indexes(const Options& options);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_COMMANDS_COMMANDS_H_
