#include "tools/cli/platform.h"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <charconv>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <tuple>

#include "tools/cli/errors.h"
#include "tools/cli/format.h"

namespace tabsketch::cli {
namespace {

std::atomic<const char*> unfinished_file = nullptr;

void remove_unfinished_file(int signal) {
  if (const char* path = unfinished_file) unlink(path);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void catch_ending_signals() {
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGABRT, SIGPIPE, SIGALRM,
                           SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM}) {
    if (std::signal(signal, remove_unfinished_file) == SIG_IGN) {
      std::signal(signal, SIG_IGN);
    }
  }
}

mode_t new_file_mode() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

FileStatus status_from(const struct stat& status) {
  using Kind = FileStatus::Kind;
#ifdef __APPLE__
  const timespec& modified = status.st_mtimespec;
#else
  const timespec& modified = status.st_mtim;
#endif
  return {S_ISREG(status.st_mode)   ? Kind::kFile
          : S_ISDIR(status.st_mode) ? Kind::kFolder
                                    : Kind::kOther,
          static_cast<std::uint64_t>(status.st_dev), status.st_ino,
          static_cast<std::uint64_t>(status.st_size),
          static_cast<std::int64_t>(
              static_cast<std::uint64_t>(modified.tv_sec) * 1'000'000'000 +
              modified.tv_nsec)};
}

// Repeats a read or write that was interrupted, or that would have blocked.
template <class Call>
std::size_t transfer(int descriptor, short ready, const std::string& name,
                     Call call) {
  for (;;) {
    const ssize_t count = call();
    if (count >= 0) return count;
    if (errno == EAGAIN) {
      pollfd wait = {descriptor, ready, 0};
      poll(&wait, 1, -1);
    } else if (errno != EINTR) {
      throw FileError(name);
    }
  }
}

// Up to and including the last slash.
std::string folder_of(const std::string& path) {
  return path.substr(0, path.rfind('/') + 1);
}

// Opening such a name anew would lose the descriptor's place in its file.
std::optional<int> descriptor_named(std::string_view path) {
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    if (!path.starts_with(folder)) continue;
    int descriptor = 0;
    const char* end = path.data() + path.size();
    const auto [stop, error] =
        std::from_chars(path.data() + folder.size(), end, descriptor);
    if (error == std::errc() && stop == end) return descriptor;
  }
  return std::nullopt;
}

// The end of a chain of links, which need not exist.
std::string behind_links(std::string path) {
  constexpr int kMostLinks = 40;
  std::array<char, PATH_MAX> buffer{};
  for (int i = 0; i < kMostLinks && !descriptor_named(path); ++i) {
    const ssize_t length = readlink(path.c_str(), buffer.data(), buffer.size());
    if (length <= 0) break;
    path = buffer[0] == '/' ? "" : folder_of(path);
    path.append(buffer.data(), length);
  }
  return path;
}

}  // namespace

void prepare_process() {
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(standard, F_GETFD) >= 0) continue;
    // Opened the wrong way round, so that using it still fails.
    open("/dev/null", standard == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stdout_is_terminal() { return isatty(STDOUT_FILENO) != 0; }
bool stderr_is_terminal() { return isatty(STDERR_FILENO) != 0; }

std::optional<FileStatus> status_of(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return status_from(status);
}

std::optional<std::vector<FolderEntry>> entries_of(const std::string& folder) {
  DIR* const listing = opendir(folder.c_str());
  if (listing == nullptr) return std::nullopt;
  std::vector<FolderEntry> entries;
  for (;;) {
    errno = 0;
    const dirent* entry = readdir(listing);
    if (entry == nullptr) break;
    const std::string name = entry->d_name;
    if (name == "." || name == "..") continue;
    entries.push_back(
        {name, entry->d_type == DT_UNKNOWN
                   ? is_link(std::string(folder).append("/").append(name))
                   : entry->d_type == DT_LNK});
  }
  const int error = errno;
  closedir(listing);
  errno = error;
  if (error != 0) return std::nullopt;
  return entries;
}

bool is_link(const std::string& path) {
  struct stat status {};
  return lstat(path.c_str(), &status) == 0 && S_ISLNK(status.st_mode);
}

File::File(int descriptor, std::string name)
    : descriptor_(descriptor), name_(std::move(name)) {
  if (descriptor < 0) throw FileError(name_);
}

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

File File::open(const std::string& path) {
  std::string name = display_name(path);
  return {path == "-" ? dup(STDIN_FILENO)
                      : ::open(path.c_str(), O_RDONLY | O_CLOEXEC),
          std::move(name)};
}

File File::standard_output() { return {dup(STDOUT_FILENO), "stdout"}; }

File File::temporary(std::string folder) {
  const char* usual = std::getenv("TMPDIR");
  if (folder.empty()) folder = usual != nullptr && *usual != 0 ? usual : "/tmp";
  std::string name = "a temporary file in " + printable(folder);
  std::string path = folder + "/tabsketch-XXXXXX";
  File file(mkstemp(path.data()), std::move(name));
  unlink(path.c_str());
  return file;
}

FileStatus File::status() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) throw FileError(name_);
  return status_from(status);
}

std::size_t File::read(char* out, std::size_t room) {
  return transfer(descriptor_, POLLIN, name_,
                  [&] { return ::read(descriptor_, out, room); });
}

void File::write(std::string_view bytes) {
  while (!bytes.empty()) {
    bytes.remove_prefix(transfer(descriptor_, POLLOUT, name_, [&] {
      return ::write(descriptor_, bytes.data(), bytes.size());
    }));
  }
}

std::size_t File::read_at(std::uint64_t offset, char* out,
                          std::size_t room) const {
  std::size_t done = 0;
  for (std::size_t count = 1; done < room && count != 0; done += count) {
    count = transfer(descriptor_, POLLIN, name_, [&] {
      return pread(descriptor_, out + done, room - done, offset + done);
    });
  }
  return done;
}

void File::write_at(std::uint64_t offset, std::string_view bytes) {
  for (std::size_t done = 0; done < bytes.size();) {
    done += transfer(descriptor_, POLLOUT, name_, [&] {
      return pwrite(descriptor_, &bytes[done], bytes.size() - done,
                    offset + done);
    });
  }
}

Destination::Destination(const std::string& path)
    : file_(open(path), path == "-" ? "stdout" : printable(path)) {}

int Destination::open(const std::string& path) {
  if (path == "-") return dup(STDOUT_FILENO);
  target_ = behind_links(path);
  if (const auto named = descriptor_named(target_)) return dup(*named);
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    return ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
  }
  if (exists ? access(path.c_str(), W_OK) != 0 : errno != ENOENT) return -1;

  catch_ending_signals();
  temporary_ = folder_of(target_) + ".tabsketch-XXXXXX";
  const int descriptor = mkstemp(temporary_.data());
  if (descriptor < 0) return -1;
  unfinished_file = temporary_.c_str();
  // Only root may give a file away, but any member may keep its group.
  if (exists && fchown(descriptor, old.st_uid, old.st_gid) != 0) {
    std::ignore = fchown(descriptor, -1, old.st_gid);
  }
  fchmod(descriptor, exists ? old.st_mode & 0777 : new_file_mode());
  return descriptor;
}

Destination::~Destination() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
  unfinished_file = nullptr;
}

void Destination::commit() {
  if (temporary_.empty()) return;
  if (fsync(file_.descriptor_) != 0 ||
      std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    throw FileError(file_.name());
  }
  unfinished_file = nullptr;
  temporary_.clear();
  // The new name lasts once its folder is synced. Not every folder can be.
  const int folder = ::open((folder_of(target_) + ".").c_str(), O_RDONLY);
  if (folder < 0) return;
  fsync(folder);
  close(folder);
}

}  // namespace tabsketch::cli
