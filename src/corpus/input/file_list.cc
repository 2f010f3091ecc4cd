#include "src/corpus/input/file_list.h"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <string_view>
#include <tuple>
#include <utility>

#include "src/corpus/format.h"

namespace tabsketch::corpus {

// Besides dot files: what Spark, Hadoop, Delta Lake, macOS and Windows leave
// among data. Other names that start with _ are people's own, like __init__.py.
bool is_hidden(std::string_view name) {
  constexpr std::array<std::string_view, 8> kNames = {
      "_SUCCESS",   "_metadata", "_common_metadata", "_temporary",
      "_delta_log", "__MACOSX",  "Thumbs.db",        "desktop.ini"};
  return name.starts_with('.') || name.starts_with("_started_") ||
         name.starts_with("_committed_") ||
         std::find(kNames.begin(), kNames.end(), name) != kNames.end();
}

namespace {

#ifdef _WIN32
constexpr std::string_view kSeparators = "/\\:";
#else
constexpr std::string_view kSeparators = "/";
#endif

class FolderWalk {
 public:
  FolderWalk(const NameFilter& hides, Run& run,
             const std::function<void(const BadInput&)>& on_error)
      : hides_(hides), run_(run), on_error_(on_error) {}

  void add_argument(const std::string& path) {
    const auto status = path == "-" ? std::nullopt : status_of(path);
    const bool linked =
        status && is_link(path.substr(0, path.find_last_not_of('/') + 1));
    if (status && status->kind == FileStatus::Kind::kFolder) {
      name_at_ = path.size() + (path.ends_with('/') ? 0 : 1);
      add_folder(path, *status, linked);
    } else {
      name_at_ = path.find_last_of(kSeparators) + 1;
      add_file({path, status, name_at_, false}, linked);
    }
  }

  FileList finish() && {
    drop_repeats();
    return std::move(list_);
  }

 private:
  void fail_on(const std::string& path) const {
    if (!is_fault_of_path()) throw FileError(printable(path));
    on_error_(BadInput(printable(path)));
  }

  void add_file(ListedFile file, bool linked) {
    file.path.shrink_to_fit();
    list_.files.push_back(std::move(file));
    linked_.push_back(linked);
  }

  // A folder is entered a second time only to come to it by its own name.
  void add_folder(std::string path, const FileStatus& folder, bool linked) {
    const auto [seen, is_new] =
        only_by_link_.emplace(std::pair(folder.device, folder.number), linked);
    if (!is_new && (linked || !std::exchange(seen->second, false))) return;
    run_.poll();
    auto entries = entries_of(path);
    if (!entries) return fail_on(path);
    std::sort(entries->begin(), entries->end(),
              [](const auto& a, const auto& b) { return a.name < b.name; });
    if (!path.ends_with('/')) path += '/';
    for (const FolderEntry& entry : *entries) {
      if (!hides_ || !hides_(entry.name)) {
        run_.poll();
        add_entry(path + entry.name, entry.is_link, linked);
      } else {
        ++list_.hidden;
        list_.left_out.push_back(path + entry.name);
      }
    }
  }

  void add_entry(std::string path, bool is_link, bool linked) {
    const auto status = status_of(path);
    if (!status && is_link && (errno == ENOENT || errno == ELOOP)) {
      run_.warn(printable(path), "skipped a link that leads to no file");
    } else if (!status) {
      fail_on(path);
    } else if (status->kind == FileStatus::Kind::kFolder) {
      add_folder(std::move(path), *status, linked || is_link);
    } else if (status->kind == FileStatus::Kind::kFile) {
      add_file({std::move(path), status, name_at_, true}, linked || is_link);
    }
  }

  void drop_repeats() {
    std::deque<ListedFile>& files = list_.files;
    std::vector<std::size_t> order(files.size());
    std::iota(order.begin(), order.end(), 0);
    std::erase_if(order, [&](std::size_t i) {
      return !files[i].status || files[i].status->number == 0 ||
             files[i].status->kind != FileStatus::Kind::kFile;
    });
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
      return std::tuple(*files[a].status, bool{linked_[a]}, a) <
             std::tuple(*files[b].status, bool{linked_[b]}, b);
    });
    for (std::size_t i = 1, first = 0; i < order.size(); ++i) {
      ListedFile& kept = files[order[first]];
      ListedFile& other = files[order[i]];
      if (*other.status != *kept.status) {
        first = i;
        continue;
      }
      kept.in_folder = kept.in_folder && other.in_folder;
      list_.left_out.push_back(std::exchange(other.path, {}));
      ++list_.repeats;
    }
    std::erase_if(files, [](const ListedFile& file) {
      return file.status && file.path.empty();
    });
  }

  const NameFilter& hides_;
  Run& run_;
  const std::function<void(const BadInput&)>& on_error_;
  FileList list_;
  std::uint32_t name_at_ = 0;  // For the files of the present argument.
  std::vector<bool> linked_;   // For each file, whether a link led to it.
  std::map<std::pair<std::uint64_t, std::uint64_t>, bool> only_by_link_;
};

}  // namespace

FileList list_files(const std::vector<std::string>& paths,
                    const NameFilter& hides, Run& run,
                    const std::function<void(const BadInput&)>& on_error) {
  FolderWalk walk(hides, run, on_error);
  for (const std::string& path : paths) walk.add_argument(path);
  return std::move(walk).finish();
}

}  // namespace tabsketch::corpus
