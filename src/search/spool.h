#ifndef TABSKETCH_SRC_SEARCH_SPOOL_H_
#define TABSKETCH_SRC_SEARCH_SPOOL_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "src/search/temporary_file.h"

namespace tabsketch::internal {

// A growing array of bytes. The first `memory` of them lie in memory, and the
// rest in a temporary file, which is made only if it is needed. Threads may
// work on different ranges at once. Only what was written may be read.
class Spool {
 public:
  Spool(std::uint64_t memory, std::string folder);

  // The offset of `size` new bytes.
  std::uint64_t reserve(std::uint64_t size);

  // `items` is a span, vector or string of plain values.
  template <class Items>
  void write(std::uint64_t offset, const Items& items) {
    write_bytes(offset, std::as_bytes(std::span(items)));
  }
  template <class Items>
  std::uint64_t append(const Items& items) {
    const std::uint64_t offset = reserve(std::span(items).size_bytes());
    write(offset, items);
    return offset;
  }
  template <class Items>
  void read(std::uint64_t offset, Items&& items) const {
    read_bytes(offset, std::as_writable_bytes(std::span(items)));
  }

 private:
  static constexpr std::size_t kPage = std::size_t{1} << 18;

  std::uint64_t in_memory() const { return pages_.size() * kPage; }
  void write_bytes(std::uint64_t offset, std::span<const std::byte> bytes);
  void read_bytes(std::uint64_t offset, std::span<std::byte> bytes) const;

  std::string folder_;
  std::mutex mutex_;
  std::uint64_t size_ = 0;
  std::vector<std::unique_ptr<std::byte[]>> pages_;  // Never resized.
  std::unique_ptr<TemporaryFile> file_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SEARCH_SPOOL_H_
