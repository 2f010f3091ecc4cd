#ifndef TABSKETCH_TOOLS_CLI_INPUT_FILE_LIST_H_
#define TABSKETCH_TOOLS_CLI_INPUT_FILE_LIST_H_

#include <functional>
#include <string>
#include <vector>

#include "tools/cli/errors.h"

namespace tabsketch::cli {

// The paths, with each folder replaced by the regular files below it in the
// byte order of their names. Links are followed, but no folder is entered
// twice. A folder that cannot be read goes to `on_error`.
std::vector<std::string> list_files(
    const std::vector<std::string>& paths,
    const std::function<void(const FileError&)>& on_error);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_FILE_LIST_H_
