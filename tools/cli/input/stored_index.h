#ifndef TABSKETCH_TOOLS_CLI_INPUT_STORED_INDEX_H_
#define TABSKETCH_TOOLS_CLI_INPUT_STORED_INDEX_H_

#include <string>

#include "tabsketch/disk_index.h"
#include "tools/cli/input/byte_reader.h"
#include "tools/cli/name.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

// Whether the path is a file on disk that holds a stored index. No pipe is
// opened to find out.
bool is_index(const std::string& path);

// Takes none of the bytes, unless the file is compressed or a pipe: then it is
// held in memory. Throws FileError.
DiskIndex open_index(ByteReader& bytes);
DiskIndex open_index(const std::string& path);

Name name_in(const DiskIndex& index, std::uint64_t id);

// Warns if the index was made for a higher threshold.
void warn_if_below(const LshPlan& plan, double threshold);

// Sets the options so that documents are sketched like those of the index, and
// returns the parameters to sketch them by. Throws FileError if the options
// that were given contradict it.
AlignedParameters adopt_index(const DiskIndex& index, const std::string& path,
                              Options& options);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_STORED_INDEX_H_
