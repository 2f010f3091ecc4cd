#include "src/spill/spool.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <new>
#include <utility>

namespace tabsketch::internal {

// Pages take about a 128th of the pool, from 64 KiB to 32 MiB.
Spool::Spool(const SpoolSpace& space)
    : space_(space),
      page_shift_(
          std::clamp<int>(std::bit_width(space.pool->bytes >> 8), 16, 25)),
      pages_(space.pool->bytes >> page_shift_) {}

Spool::~Spool() { space_.pool->taken -= page_bytes_; }

bool Spool::add_page() {
  const std::size_t size = std::size_t{1} << page_shift_;
  SpoolPool& pool = *space_.pool;
  const bool fits = (pool.taken += size) + space_.spare <= pool.bytes;
  // Not cleared, so that the system provides only what is written.
  std::byte* const page = fits ? new (std::nothrow) std::byte[size] : nullptr;
  if (page == nullptr) {
    pool.taken -= size;
    return false;
  }
  pages_[page_bytes_ >> page_shift_].reset(page);
  page_bytes_ += size;
  return true;
}

std::uint64_t Spool::reserve(std::uint64_t size) {
  const std::lock_guard lock(mutex_);
  while (!file_ && size_ + size > page_bytes_) {
    if (!add_page())
      file_ = std::make_unique<TemporaryFile>(space_.pool->folder);
  }
  return std::exchange(size_, size_ + size);
}

std::span<std::byte> Spool::in_memory(std::uint64_t offset,
                                      std::size_t size) const {
  if (size == 0 || offset >= page_bytes_) return {};
  const std::size_t page_size = std::size_t{1} << page_shift_;
  const std::size_t at = offset & (page_size - 1);
  return {&pages_[offset >> page_shift_][at], std::min(size, page_size - at)};
}

void Spool::write_bytes(std::uint64_t offset,
                        std::span<const std::byte> bytes) {
  for (std::span<std::byte> part;
       !(part = in_memory(offset, bytes.size())).empty();) {
    std::memcpy(part.data(), bytes.data(), part.size());
    offset += part.size();
    bytes = bytes.subspan(part.size());
  }
  if (!bytes.empty()) file_->write(offset - page_bytes_, bytes);
}

void Spool::read_bytes(std::uint64_t offset, std::span<std::byte> bytes) const {
  for (std::span<std::byte> part;
       !(part = in_memory(offset, bytes.size())).empty();) {
    std::memcpy(bytes.data(), part.data(), part.size());
    offset += part.size();
    bytes = bytes.subspan(part.size());
  }
  if (!bytes.empty()) file_->read(offset - page_bytes_, bytes);
}

}  // namespace tabsketch::internal
