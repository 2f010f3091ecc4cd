#ifndef TABSKETCH_SRC_SPILL_TEMPORARY_FILE_H_
#define TABSKETCH_SRC_SPILL_TEMPORARY_FILE_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace tabsketch::internal {

// A file that the system removes when it is closed, however the process ends.
// Threads may read and write different ranges at once. Throws StorageError.
class TemporaryFile {
 public:
  // An empty folder means the system's.
  explicit TemporaryFile(std::string folder);
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile();

  void write(std::uint64_t offset, std::span<const std::byte> bytes) const;
  void read(std::uint64_t offset, std::span<std::byte> bytes) const;

 private:
  // Names the system's last error.
  [[noreturn]] void fail(std::string_view verb) const;

  std::string folder_;
  std::intptr_t handle_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SPILL_TEMPORARY_FILE_H_
