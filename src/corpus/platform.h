// All that this library and the program ask of the operating system. Of their
// files, only platform.cc, or platform_windows.cc, includes a header of the
// system.

#ifndef TABSKETCH_SRC_CORPUS_PLATFORM_H_
#define TABSKETCH_SRC_CORPUS_PLATFORM_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tabsketch::corpus {

// For the program alone, which calls it first. A signal that ends the process
// removes the unfinished file of its Destination. A closed standard descriptor
// is plugged, so that no file takes its number, and a file that grows past its
// limit becomes an error like any other.
void prepare_process();

bool stdout_is_terminal();
bool stderr_is_terminal();

struct FileStatus {
  enum class Kind { kFile, kFolder, kOther };

  Kind kind = Kind::kOther;
  std::uint64_t device = 0;
  std::uint64_t number = 0;  // Of the file on its device.
  std::uint64_t size = 0;
  // Made of its times. It differs after a write, even by a program that sets
  // the time of modification back.
  std::uint64_t version = 0;

  // Equal for one file under two names, as long as it does not change.
  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads the defaulted operator.
  friend auto operator<=>(const FileStatus&, const FileStatus&) = default;
};

// These two follow links, and set errno when they give nothing.
std::optional<FileStatus> status_of(const std::string& path);

struct FolderEntry {
  std::string name;
  bool is_link = false;
};

// In no order, without "." and "..".
std::optional<std::vector<FolderEntry>> entries_of(const std::string& folder);

bool is_link(const std::string& path);

// Waits until a file, or the names in a folder, are on disk. Sets errno when it
// returns false.
bool sync_path(const std::string& path);

// How many more files the process may open, but at most `wanted`.
std::size_t spare_descriptors(std::size_t wanted);

// An open file, pipe or device. Every call waits until it can go on, even on a
// non-blocking descriptor, and throws FileError on failure.
class File {
 public:
  // For reading. "-" is stdin. Throws BadInput if the path is at fault.
  static File open(const std::string& path);
  // For writing. The path must not exist.
  static File create(const std::string& path);
  static File standard_output();
  // For writing and reading. It has no name, so nothing is ever left behind.
  // An empty `folder` stands for TMPDIR.
  static File temporary(std::string folder);

  File(File&& other) noexcept
      : descriptor_(std::exchange(other.descriptor_, -1)),
        name_(std::move(other.name_)) {}
  ~File();

  // What messages call it.
  const std::string& name() const { return name_; }
  FileStatus status() const;

  // Returns 0 only at the end.
  std::size_t read(char* out, std::size_t room);
  void write(std::string_view bytes);

  // These two are safe to call from several threads. A read is short only at
  // the end of the file.
  std::size_t read_at(std::uint64_t offset, char* out, std::size_t room) const;
  void write_at(std::uint64_t offset, std::string_view bytes);

 private:
  friend class Destination;

  // Throws the error in errno if the descriptor is negative.
  File(int descriptor, std::string name);

  int descriptor_;
  std::string name_;
};

// Where output goes. A file appears whole, at commit(), or not at all: until
// then the bytes go to a temporary file beside it, which an exception
// removes. A link is written through, and a replaced file keeps its
// owner and permissions. "-", a pipe, a device or a descriptor such as
// /dev/stdout is written directly. Throws FileError, and at once if it can tell
// that the file could not be replaced.
class Destination {
 public:
  explicit Destination(const std::string& path);
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  ~Destination();

  File& file() { return file_; }
  bool can_seek() const { return !temporary_.empty(); }
  void commit();

 private:
  int open(const std::string& path);

  std::string target_;
  std::string temporary_;
  File file_;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_PLATFORM_H_
