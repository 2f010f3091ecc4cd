#ifndef TABSKETCH_SRC_SPILL_SPOOL_H_
#define TABSKETCH_SRC_SPILL_SPOOL_H_

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "src/spill/temporary_file.h"

namespace tabsketch::internal {

// The memory that several spools share, and the folder for what does not fit.
struct SpoolPool {
  std::uint64_t bytes;
  std::string folder;
  std::atomic<std::uint64_t> taken = 0;
};

// Where a spool may grow. It takes from the pool while that leaves `spare`
// bytes for others, and gives all back in the end.
struct SpoolSpace {
  SpoolPool* pool;
  std::uint64_t spare;
};

// A growing array of bytes. They lie in memory until its space first runs out,
// and from there on in a temporary file. Threads may work on different ranges
// at once. Only what was written may be read.
class Spool {
 public:
  explicit Spool(const SpoolSpace& space);
  ~Spool();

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
  bool add_page();
  // The start of this range that lies in one page. Empty if it is in the file.
  std::span<std::byte> in_memory(std::uint64_t offset, std::size_t size) const;
  void write_bytes(std::uint64_t offset, std::span<const std::byte> bytes);
  void read_bytes(std::uint64_t offset, std::span<std::byte> bytes) const;

  SpoolSpace space_;
  int page_shift_;
  std::mutex mutex_;
  std::uint64_t size_ = 0;
  std::vector<std::unique_ptr<std::byte[]>> pages_;  // Never resized.
  std::atomic<std::uint64_t> page_bytes_ = 0;        // Of those that exist.
  std::unique_ptr<TemporaryFile> file_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SPILL_SPOOL_H_
