// platform.h on Windows. Paths are UTF-8, since windows.manifest makes that the
// program's code page.

#include <fcntl.h>
#include <io.h>
#include <windows.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <filesystem>
#include <random>
#include <system_error>

#include "src/corpus/errors.h"
#include "src/corpus/format.h"
#include "src/corpus/platform.h"

namespace tabsketch::corpus {
namespace {

// As on POSIX, an open file can be opened again, renamed and removed.
constexpr DWORD kShareAll =
    FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

// Callers find the cause of a failure in errno.
void set_errno() {
  const std::error_condition cause =
      std::system_category().default_error_condition(
          static_cast<int>(GetLastError()));
  errno = cause.category() == std::generic_category() ? cause.value() : EIO;
}

[[noreturn]] void throw_last_error(const std::string& name) {
  set_errno();
  throw FileError(name);
}

HANDLE handle_of(int descriptor) {
  return reinterpret_cast<HANDLE>(_get_osfhandle(descriptor));
}

// Like open(), it gives a descriptor or -1.
int open_file(const std::string& path, DWORD access, DWORD disposition,
              DWORD flags = FILE_ATTRIBUTE_NORMAL) {
  HANDLE handle = CreateFileA(path.c_str(), access, kShareAll, nullptr,
                              disposition, flags, nullptr);
  if (handle != INVALID_HANDLE_VALUE) {
    return _open_osfhandle(reinterpret_cast<std::intptr_t>(handle), _O_BINARY);
  }
  set_errno();
  return -1;
}

// Appends to `path` what makes it the name of a new file.
int create_unique(std::string& path, DWORD flags) {
  std::random_device random;
  const std::string stem = path;
  int descriptor = -1;
  do {
    path = stem + std::to_string(random());
    descriptor =
        open_file(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW, flags);
  } while (descriptor < 0 && errno == EEXIST);
  return descriptor;
}

// A handle that only asks about a file or folder.
int open_for_asking(const std::string& path) {
  return open_file(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING,
                   FILE_FLAG_BACKUP_SEMANTICS);
}

std::uint64_t joined(DWORD high, DWORD low) {
  return std::uint64_t{high} << 32 | low;
}

std::optional<FileStatus> status_from(HANDLE handle) {
  if (GetFileType(handle) != FILE_TYPE_DISK) return FileStatus{};
  BY_HANDLE_FILE_INFORMATION about{};
  if (!GetFileInformationByHandle(handle, &about)) {
    set_errno();
    return std::nullopt;
  }
  const FILETIME& modified = about.ftLastWriteTime;
  return FileStatus{(about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0
                        ? FileStatus::Kind::kFolder
                        : FileStatus::Kind::kFile,
                    about.dwVolumeSerialNumber,
                    joined(about.nFileIndexHigh, about.nFileIndexLow),
                    joined(about.nFileSizeHigh, about.nFileSizeLow),
                    joined(modified.dwHighDateTime, modified.dwLowDateTime)};
}

DWORD one_call(std::size_t bytes) {
  return static_cast<DWORD>(std::min<std::size_t>(bytes, 1 << 30));
}

std::size_t read_some(HANDLE handle, char* out, std::size_t room,
                      const std::string& name) {
  DWORD count = 0;
  // A pipe ends by being broken.
  if (!ReadFile(handle, out, one_call(room), &count, nullptr) &&
      GetLastError() != ERROR_BROKEN_PIPE) {
    throw_last_error(name);
  }
  return count;
}

void write_all(HANDLE handle, std::string_view bytes, const std::string& name) {
  for (DWORD count = 0; !bytes.empty(); bytes.remove_prefix(count)) {
    if (!WriteFile(handle, bytes.data(), one_call(bytes.size()), &count,
                   nullptr)) {
      throw_last_error(name);
    }
  }
}

// A second handle on a file, at an offset. Windows has no read or write at an
// offset that leaves the first handle's place alone.
class Cursor {
 public:
  Cursor(int descriptor, DWORD access, std::uint64_t offset,
         const std::string& name)
      : handle_(ReOpenFile(handle_of(descriptor), access, kShareAll, 0)) {
    if (handle_ == INVALID_HANDLE_VALUE) throw_last_error(name);
    LARGE_INTEGER place{};
    place.QuadPart = static_cast<LONGLONG>(offset);
    if (!SetFilePointerEx(handle_, place, nullptr, FILE_BEGIN)) {
      CloseHandle(handle_);
      throw FileError(name, "cannot seek");
    }
  }
  Cursor(const Cursor&) = delete;
  Cursor& operator=(const Cursor&) = delete;
  ~Cursor() { CloseHandle(handle_); }

  HANDLE handle() const { return handle_; }

 private:
  HANDLE handle_;
};

bool is_console(int descriptor) {
  DWORD mode = 0;
  return GetConsoleMode(handle_of(descriptor), &mode) != 0;
}

std::string behind_links(const std::string& path) {
  if (!is_link(path)) return path;
  const int descriptor = open_for_asking(path);
  if (descriptor < 0) return path;
  std::string target(32768, '\0');
  target.resize(GetFinalPathNameByHandleA(handle_of(descriptor), target.data(),
                                          one_call(target.size()), 0));
  _close(descriptor);
  return target.empty() ? path : target;
}

std::atomic<const char*> unfinished_file = nullptr;

BOOL WINAPI remove_unfinished_file(DWORD /*event*/) {
  if (const char* path = unfinished_file) DeleteFileA(path);
  return FALSE;  // The next handler ends the process.
}

}  // namespace

void prepare_process() {
  for (const int standard : {0, 1, 2}) _setmode(standard, _O_BINARY);
  SetConsoleOutputCP(CP_UTF8);
  // The progress bar is drawn with escape sequences.
  if (DWORD mode = 0; GetConsoleMode(handle_of(2), &mode)) {
    SetConsoleMode(handle_of(2), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
  }
  SetConsoleCtrlHandler(remove_unfinished_file, TRUE);
}

bool stdout_is_terminal() { return is_console(1); }
bool stderr_is_terminal() { return is_console(2); }

std::optional<FileStatus> status_of(const std::string& path) {
  const int descriptor = open_for_asking(path);
  if (descriptor < 0) return std::nullopt;
  const auto status = status_from(handle_of(descriptor));
  _close(descriptor);
  return status;
}

std::optional<std::vector<FolderEntry>> entries_of(const std::string& folder) {
  // A name of 260 characters can take more than the 260 bytes of
  // FindFirstFileA.
  std::vector<FolderEntry> entries;
  std::error_code error;
  const std::filesystem::path path(std::u8string(folder.begin(), folder.end()));
  for (std::filesystem::directory_iterator entry(path, error), end;
       !error && entry != end; entry.increment(error)) {
    const std::u8string bytes = entry->path().filename().u8string();
    const std::string name(bytes.begin(), bytes.end());
    entries.push_back(
        {name, is_link(std::string(folder).append("/").append(name))});
  }
  if (!error) return entries;
  errno = error.default_error_condition().value();
  return std::nullopt;
}

bool is_link(const std::string& path) {
  const DWORD attributes = GetFileAttributesA(path.c_str());
  return attributes != INVALID_FILE_ATTRIBUTES &&
         (attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0;
}

bool sync_path(const std::string& path) {
  const std::optional<FileStatus> status = status_of(path);
  if (!status || status->kind != FileStatus::Kind::kFile) {
    return status.has_value();
  }
  const int descriptor = open_file(path, GENERIC_WRITE, OPEN_EXISTING);
  if (descriptor < 0) return false;
  const bool is_synced = FlushFileBuffers(handle_of(descriptor)) != 0;
  if (!is_synced) set_errno();
  _close(descriptor);
  return is_synced;
}

// The C runtime has 2,048 or more.
std::size_t spare_descriptors(std::size_t wanted) { return wanted; }

File::File(int descriptor, std::string name)
    : descriptor_(descriptor), name_(std::move(name)) {
  if (descriptor < 0) throw FileError(name_);
}

File::~File() {
  if (descriptor_ >= 0) _close(descriptor_);
}

File File::open(const std::string& path) {
  std::string name = display_name(path);
  const int descriptor =
      path == "-" ? _dup(0) : open_file(path, GENERIC_READ, OPEN_EXISTING);
  if (descriptor < 0 && is_fault_of_path()) throw BadInput(name);
  return {descriptor, std::move(name)};
}

File File::create(const std::string& path) {
  std::string name = printable(path);
  return {open_file(path, GENERIC_WRITE, CREATE_NEW), std::move(name)};
}

File File::standard_output() { return {_dup(1), "stdout"}; }

File File::temporary(std::string folder) {
  if (folder.empty()) {
    std::array<char, 4 * MAX_PATH> usual{};
    folder.assign(usual.data(), GetTempPathA(usual.size(), usual.data()));
  }
  std::string name = "a temporary file in " + printable(folder);
  std::string path = folder + "/tabsketch-";
  return {
      create_unique(path, FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE),
      std::move(name)};
}

FileStatus File::status() const {
  const auto status = status_from(handle_of(descriptor_));
  // An inherited handle may allow reading or writing, but no questions. It is
  // then used as a pipe would be.
  if (!status && errno != EBADF && errno != EACCES) throw FileError(name_);
  return status.value_or(FileStatus{});
}

std::size_t File::read(char* out, std::size_t room) {
  return read_some(handle_of(descriptor_), out, room, name_);
}

void File::write(std::string_view bytes) {
  write_all(handle_of(descriptor_), bytes, name_);
}

std::size_t File::read_at(std::uint64_t offset, char* out,
                          std::size_t room) const {
  const Cursor cursor(descriptor_, GENERIC_READ, offset, name_);
  std::size_t done = 0;
  while (const std::size_t count =
             read_some(cursor.handle(), out + done, room - done, name_)) {
    done += count;
  }
  return done;
}

void File::write_at(std::uint64_t offset, std::string_view bytes) {
  write_all(Cursor(descriptor_, GENERIC_WRITE, offset, name_).handle(), bytes,
            name_);
}

Destination::Destination(const std::string& path)
    : file_(open(path), path == "-" ? "stdout" : printable(path)) {}

int Destination::open(const std::string& path) {
  if (path == "-") return _dup(1);
  const int old = open_file(path, GENERIC_WRITE, OPEN_EXISTING);
  if (old < 0 && errno != ENOENT) return -1;
  if (old >= 0) {
    if (GetFileType(handle_of(old)) != FILE_TYPE_DISK) return old;
    _close(old);
  }
  target_ = behind_links(path);
  temporary_ =
      target_.substr(0, target_.find_last_of("/\\:") + 1) + ".tabsketch-";
  const int descriptor = create_unique(temporary_, FILE_ATTRIBUTE_NORMAL);
  if (descriptor >= 0) unfinished_file = temporary_.c_str();
  return descriptor;
}

Destination::~Destination() {
  if (!temporary_.empty()) DeleteFileA(temporary_.c_str());
  unfinished_file = nullptr;
}

void Destination::commit() {
  if (temporary_.empty()) return;
  if (!FlushFileBuffers(handle_of(file_.descriptor_)))
    throw_last_error(file_.name());
  // Not every file system can rename an open file.
  _close(std::exchange(file_.descriptor_, -1));
  if (!MoveFileExA(temporary_.c_str(), target_.c_str(),
                   MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH)) {
    throw_last_error(file_.name());
  }
  unfinished_file = nullptr;
  temporary_.clear();
}

}  // namespace tabsketch::corpus
