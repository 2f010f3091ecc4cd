#include "src/corpus/platform.h"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/syscall.h>
#endif

#include <algorithm>
#include <array>
#include <atomic>
#include <charconv>
#include <climits>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <tuple>

#include "src/corpus/errors.h"
#include "src/corpus/format.h"

namespace tabsketch::corpus {
namespace {

// Read only in the program, which has one Destination at a time.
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

// Appends to `path` what makes it the name of a new file. mkstemp() takes no
// mode, and to learn the umask one must change it for all threads.
int create_unique(std::string& path, mode_t mode) {
  constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz0123456789";
  std::random_device random;
  const std::string stem = path;
  int descriptor = -1;
  do {
    path = stem;
    for (int i = 0; i < 6; ++i) path += kLetters[random() % kLetters.size()];
    descriptor =
        open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  } while (descriptor < 0 && errno == EEXIST);
  return descriptor;
}

std::uint64_t nanoseconds(const timespec& time) {
  return static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000 + time.tv_nsec;
}

FileStatus status_from(const struct stat& status) {
  using Kind = FileStatus::Kind;
#ifdef __APPLE__
  const timespec& modified = status.st_mtimespec;
  const timespec& changed = status.st_ctimespec;
#else
  const timespec& modified = status.st_mtim;
  const timespec& changed = status.st_ctim;
#endif
  return {S_ISREG(status.st_mode)   ? Kind::kFile
          : S_ISDIR(status.st_mode) ? Kind::kFolder
                                    : Kind::kOther,
          static_cast<std::uint64_t>(status.st_dev), status.st_ino,
          static_cast<std::uint64_t>(status.st_size),
          31 * nanoseconds(modified) + nanoseconds(changed)};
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

// Otherwise rename() would fail, after all the work.
void check_replaceable(const std::string& path, const struct stat& file) {
#if defined(STATX_ATTR_MOUNT_ROOT) && defined(SYS_statx)
  struct statx more {};  // Older C libraries have no function for it.
  if (syscall(SYS_statx, AT_FDCWD, path.c_str(), 0, 0, &more) == 0 &&
      (more.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0) {
    throw FileError(printable(path),
                    "this is a mount point, so it cannot be replaced; mount "
                    "its folder instead");
  }
#endif
  struct stat folder {};
  const uid_t user = geteuid();
  if (stat((folder_of(path) + ".").c_str(), &folder) == 0 &&
      (folder.st_mode & S_ISVTX) != 0 && user != 0 && user != file.st_uid &&
      user != folder.st_uid) {
    throw FileError(printable(path),
                    "in this folder, only its owner may replace it");
  }
}

}  // namespace

void prepare_process() {
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(standard, F_GETFD) >= 0) continue;
    // Opened the wrong way round, so that using it still fails.
    open("/dev/null", standard == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
  std::signal(SIGXFSZ, SIG_IGN);
  catch_ending_signals();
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

bool sync_path(const std::string& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  const int error = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  errno = error;
  return error == 0;
}

std::size_t spare_descriptors(std::size_t wanted) {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return wanted;
  // The highest numbers are the last to be given out.
  auto number = static_cast<int>(std::min<rlim_t>(limit.rlim_cur, INT_MAX));
  std::size_t spare = 0;
  while (spare < wanted && number > 0) spare += fcntl(--number, F_GETFD) < 0;
  return spare;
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
  const int descriptor = path == "-"
                             ? dup(STDIN_FILENO)
                             : ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0 && is_fault_of_path()) throw BadInput(name);
  return {descriptor, std::move(name)};
}

File File::create(const std::string& path) {
  std::string name = printable(path);
  return {::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666),
          std::move(name)};
}

File File::standard_output() { return {dup(STDOUT_FILENO), "stdout"}; }

File File::temporary(std::string folder) {
  const char* usual = std::getenv("TMPDIR");
  if (folder.empty()) folder = usual != nullptr && *usual != 0 ? usual : "/tmp";
  std::string name = "a temporary file in " + printable(folder);
  std::string path = folder + "/tabsketch-";
  File file(create_unique(path, 0600), std::move(name));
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
  if (exists) check_replaceable(target_, old);

  temporary_ = folder_of(target_) + ".tabsketch-";
  const int descriptor = create_unique(temporary_, exists ? 0600 : 0666);
  if (descriptor < 0) return -1;
  unfinished_file = temporary_.c_str();
  // Only root may give a file away, but any member may keep its group.
  if (exists && fchown(descriptor, old.st_uid, old.st_gid) != 0) {
    std::ignore = fchown(descriptor, -1, old.st_gid);
  }
  if (exists) fchmod(descriptor, old.st_mode & 0777);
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
  sync_path(folder_of(target_) + ".");
}

}  // namespace tabsketch::corpus
