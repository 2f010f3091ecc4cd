#ifndef TABSKETCH_TOOLS_CLI_INPUT_FILE_LIST_H_
#define TABSKETCH_TOOLS_CLI_INPUT_FILE_LIST_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tools/cli/errors.h"
#include "tools/cli/platform.h"

namespace tabsketch::cli {

struct ListedFile {
  std::string path;
  std::optional<FileStatus> status;  // None for stdin, or if it is missing.
  bool in_folder = false;
};

struct FileList {
  std::vector<ListedFile> files;
  std::uint64_t hidden = 0;   // Files and folders that were left out as such.
  std::uint64_t repeats = 0;  // Further names of files that are listed.
};

// The paths, with each folder replaced by the regular files below it in the
// byte order of their names. Links are followed. A file is listed once, and if
// it can be, by a path that is no link. A folder that cannot be read goes to
// `on_error`.
FileList list_files(const std::vector<std::string>& paths, bool with_hidden,
                    const std::function<void(const FileError&)>& on_error);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_FILE_LIST_H_
