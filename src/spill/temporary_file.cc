// Standard C++ has no file that threads can read at different offsets, and none
// that vanishes with a killed process. So this file calls the system.

#include "src/spill/temporary_file.h"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "tabsketch/error.h"

#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

#include <filesystem>
#else
#include <fcntl.h>
#include <unistd.h>
#endif

namespace tabsketch::internal {
namespace {

constexpr std::intptr_t kNoFile = -1;
constexpr std::size_t kMostBytesPerCall = std::size_t{1} << 30;

// move_some() gives the bytes moved, or 0 on an error.

#ifdef _WIN32

int last_file_error() { return static_cast<int>(GetLastError()); }

std::string system_temporary_folder() {
  std::error_code ignored;
  const auto name = std::filesystem::temp_directory_path(ignored).u8string();
  return {name.begin(), name.end()};
}

std::intptr_t open_temporary(const std::string& folder) {
  const std::filesystem::path path(std::u8string(folder.begin(), folder.end()));
  wchar_t name[MAX_PATH];
  if (GetTempFileNameW(path.c_str(), L"tsk", 0, name) == 0) return kNoFile;
  return reinterpret_cast<std::intptr_t>(CreateFileW(
      name, GENERIC_READ | GENERIC_WRITE, 0, nullptr, CREATE_ALWAYS,
      FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, nullptr));
}

void close_temporary(std::intptr_t file) {
  CloseHandle(reinterpret_cast<HANDLE>(file));
}

template <class Call, class Byte>
std::size_t move_some(Call call, std::intptr_t file, std::uint64_t offset,
                      std::span<Byte> bytes) {
  OVERLAPPED at = {};
  at.Offset = static_cast<DWORD>(offset);
  at.OffsetHigh = static_cast<DWORD>(offset >> 32);
  DWORD moved = 0;
  return call(reinterpret_cast<HANDLE>(file), bytes.data(),
              static_cast<DWORD>(bytes.size()), &moved, &at)
             ? moved
             : 0;
}

constexpr auto& kWriteAt = WriteFile;
constexpr auto& kReadAt = ReadFile;

#else

int last_file_error() { return errno; }

std::string system_temporary_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

std::intptr_t open_temporary(const std::string& folder) {
#ifdef O_TMPFILE
  const int nameless =
      open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
  if (nameless >= 0) return nameless;
#endif
  std::string name = folder + "/tabsketch-XXXXXX";
  const int file = mkstemp(name.data());
  if (file < 0) return kNoFile;
  unlink(name.c_str());
  fcntl(file, F_SETFD, FD_CLOEXEC);
  return file;
}

void close_temporary(std::intptr_t file) { close(static_cast<int>(file)); }

template <class Call, class Byte>
std::size_t move_some(Call call, std::intptr_t file, std::uint64_t offset,
                      std::span<Byte> bytes) {
  for (;;) {
    const ssize_t moved = call(static_cast<int>(file), bytes.data(),
                               bytes.size(), static_cast<off_t>(offset));
    if (moved > 0) return static_cast<std::size_t>(moved);
    if (moved == 0) errno = EIO;
    if (errno != EINTR) return 0;
  }
}

constexpr auto& kWriteAt = pwrite;
constexpr auto& kReadAt = pread;

#endif

template <class Call, class Byte>
bool move_all(Call call, std::intptr_t file, std::uint64_t offset,
              std::span<Byte> bytes) {
  while (!bytes.empty()) {
    const std::size_t moved =
        move_some(call, file, offset,
                  bytes.first(std::min(bytes.size(), kMostBytesPerCall)));
    if (moved == 0) return false;
    offset += moved;
    bytes = bytes.subspan(moved);
  }
  return true;
}

}  // namespace

TemporaryFile::TemporaryFile(std::string folder)
    : folder_(folder.empty() ? system_temporary_folder() : std::move(folder)),
      handle_(open_temporary(folder_)) {
  if (handle_ == kNoFile) fail("make");
}

TemporaryFile::~TemporaryFile() { close_temporary(handle_); }

void TemporaryFile::write(std::uint64_t offset,
                          std::span<const std::byte> bytes) const {
  if (!move_all(kWriteAt, handle_, offset, bytes)) fail("write");
}

void TemporaryFile::read(std::uint64_t offset,
                         std::span<std::byte> bytes) const {
  if (!move_all(kReadAt, handle_, offset, bytes)) fail("read");
}

void TemporaryFile::fail(std::string_view verb) const {
  const int error = last_file_error();
  throw StorageError("cannot " + std::string(verb) + " a temporary file in " +
                     folder_ + ": " + std::system_category().message(error));
}

}  // namespace tabsketch::internal
