#ifndef TABSKETCH_SRC_CORPUS_INPUT_FILE_LIST_H_
#define TABSKETCH_SRC_CORPUS_INPUT_FILE_LIST_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/corpus/errors.h"
#include "src/corpus/platform.h"
#include "src/corpus/run.h"
#include "tabsketch/corpus/files.h"

namespace tabsketch::corpus {

struct ListedFile {
  std::string path;
  std::optional<FileStatus> status;  // None for stdin, or if it is missing.
  std::uint32_t name_at = 0;
  bool in_folder = false;

  // Its path below the folder that was named, or else its own name.
  std::string_view name() const {
    return std::string_view{path}.substr(name_at);
  }
};

struct FileList {
  std::deque<ListedFile> files;
  std::uint64_t hidden = 0;   // Files and folders that were left out as such.
  std::uint64_t repeats = 0;  // Further names of files that are listed.
  std::vector<std::string> left_out;  // The paths of both.
};

// The names that a job leaves out of a folder.
bool is_hidden(std::string_view name);

// The paths, with each folder replaced by the regular files below it in the
// byte order of their names. Links are followed. A file is listed once, and if
// it can be, by a path that is no link. A folder that cannot be read goes to
// `on_error`, unless the machine is at fault.
FileList list_files(const std::vector<std::string>& paths,
                    const NameFilter& hides, Run& run,
                    const std::function<void(const BadInput&)>& on_error);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_INPUT_FILE_LIST_H_
