#include "src/search/spool.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace tabsketch::internal {

Spool::Spool(std::uint64_t memory, std::string folder)
    : folder_(std::move(folder)), pages_(memory / kPage) {}

std::uint64_t Spool::reserve(std::uint64_t size) {
  const std::lock_guard lock(mutex_);
  const std::uint64_t offset = size_;
  const std::uint64_t end = std::min(offset + size, in_memory());
  for (std::size_t page = offset / kPage; page * kPage < end; ++page) {
    // Not cleared, so that the system provides only what is written.
    if (!pages_[page]) pages_[page].reset(new std::byte[kPage]);
  }
  if (offset + size > in_memory() && !file_) {
    file_ = std::make_unique<TemporaryFile>(folder_);
  }
  size_ += size;
  return offset;
}

void Spool::write_bytes(std::uint64_t offset,
                        std::span<const std::byte> bytes) {
  while (!bytes.empty() && offset < in_memory()) {
    const std::size_t size =
        std::min<std::uint64_t>(bytes.size(), kPage - offset % kPage);
    std::memcpy(&pages_[offset / kPage][offset % kPage], bytes.data(), size);
    offset += size;
    bytes = bytes.subspan(size);
  }
  if (!bytes.empty()) file_->write(offset - in_memory(), bytes);
}

void Spool::read_bytes(std::uint64_t offset, std::span<std::byte> bytes) const {
  while (!bytes.empty() && offset < in_memory()) {
    const std::size_t size =
        std::min<std::uint64_t>(bytes.size(), kPage - offset % kPage);
    std::memcpy(bytes.data(), &pages_[offset / kPage][offset % kPage], size);
    offset += size;
    bytes = bytes.subspan(size);
  }
  if (!bytes.empty()) file_->read(offset - in_memory(), bytes);
}

}  // namespace tabsketch::internal
