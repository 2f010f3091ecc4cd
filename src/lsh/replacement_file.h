#ifndef TABSKETCH_SRC_LSH_REPLACEMENT_FILE_H_
#define TABSKETCH_SRC_LSH_REPLACEMENT_FILE_H_

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <span>

namespace tabsketch::internal {

// A file that takes the place of `path` at commit(). Until then it lies beside
// it, and the destructor removes it. A link is written through, and a device
// directly. Throws StorageError.
class ReplacementFile {
 public:
  explicit ReplacementFile(const std::filesystem::path& path);
  ReplacementFile(const ReplacementFile&) = delete;
  ReplacementFile& operator=(const ReplacementFile&) = delete;
  ~ReplacementFile();

  void write(std::uint64_t offset, std::span<const std::uint8_t> bytes);
  void commit();

 private:
  [[noreturn]] void fail(std::error_code error) const;
  void check() const;

  std::filesystem::path target_;
  std::filesystem::path unfinished_;  // Empty if there is none to remove.
  std::ofstream file_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_LSH_REPLACEMENT_FILE_H_
