#include "tools/cli/input/file_list.h"

#include <dirent.h>
#include <sys/stat.h>

#include <algorithm>
#include <memory>
#include <set>
#include <string_view>
#include <utility>

#include "tools/cli/format.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {
namespace {

struct FolderWalk {
  const std::function<void(const FileError&)>& on_error;
  std::vector<std::string> files;
  std::set<std::pair<dev_t, ino_t>> entered;

  void add_folder(std::string path, const struct stat& folder) {
    if (!entered.emplace(folder.st_dev, folder.st_ino).second) return;
    const auto entries = read_folder(path);
    if (!path.ends_with('/')) path += '/';
    for (const auto& [name, type] : entries) {
      std::string child = path + name;
      struct stat status {};
      if (type != DT_REG && stat(child.c_str(), &status) != 0) {
        if (type == DT_LNK && (errno == ENOENT || errno == ELOOP)) {
          warn(printable(child) + ": skipped a link that leads to no file");
        } else {
          on_error(FileError(printable(child)));
        }
      } else if (type == DT_REG || S_ISREG(status.st_mode)) {
        files.push_back(std::move(child));
      } else if (S_ISDIR(status.st_mode)) {
        add_folder(std::move(child), status);
      }
    }
  }

  // Sorted names, with the types that spare most of them a stat().
  std::vector<std::pair<std::string, int>> read_folder(
      const std::string& path) {
    std::vector<std::pair<std::string, int>> entries;
    const auto close = [](DIR* open) { closedir(open); };
    const std::unique_ptr<DIR, decltype(close)> folder(opendir(path.c_str()));
    while (folder) {
      errno = 0;
      const dirent* entry = readdir(folder.get());
      if (entry == nullptr) break;
      const std::string_view name = entry->d_name;
      if (name != "." && name != "..")
        entries.emplace_back(name, entry->d_type);
    }
    if (errno != 0) on_error(FileError(printable(path)));
    std::sort(entries.begin(), entries.end());
    return entries;
  }
};

}  // namespace

std::vector<std::string> list_files(
    const std::vector<std::string>& paths,
    const std::function<void(const FileError&)>& on_error) {
  FolderWalk walk{on_error, {}, {}};
  for (const std::string& path : paths) {
    struct stat status {};
    if (path != "-" && stat(path.c_str(), &status) == 0 &&
        S_ISDIR(status.st_mode)) {
      walk.add_folder(path, status);
    } else {
      walk.files.push_back(path);
    }
  }
  return std::move(walk.files);
}

}  // namespace tabsketch::cli
