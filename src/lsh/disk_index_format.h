// Where the pieces of a DiskIndex lie in its file, as docs/format.md defines
// it.

#ifndef TABSKETCH_SRC_LSH_DISK_INDEX_FORMAT_H_
#define TABSKETCH_SRC_LSH_DISK_INDEX_FORMAT_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/disk_index.h"
#include "tabsketch/lsh.h"
#include "tabsketch/string_key.h"

namespace tabsketch::internal {

inline constexpr std::size_t kPieceChecksumBytes = 8;
inline constexpr std::size_t kBandEntryBytes = 8;

// The seed is the piece's place, so that a sound piece in the wrong place, to
// which a damaged offset could lead, fails too.
inline std::uint64_t piece_checksum(std::span<const std::uint8_t> piece,
                                    std::uint64_t place) {
  return string_key({reinterpret_cast<const char*>(piece.data()), piece.size()},
                    place);
}

inline std::uint64_t bucket_place(std::size_t band, std::uint64_t bucket) {
  return (std::uint64_t{band} + 1) << 32 | bucket;
}

// The half of a band key that is strongly universal.
inline std::uint32_t short_key(std::uint64_t band_key) {
  return static_cast<std::uint32_t>(band_key >> 32);
}

struct DiskIndexHeader {
  // With the longest label.
  static constexpr std::size_t kMostBytes = 32 + 255 + 11 * 8;

  LshPlan plan;
  std::uint64_t documents = 0;
  std::uint64_t entries = 0;  // In each band: the documents that are not empty.
  std::uint64_t offsets_at = 0;  // Where the documents end.

  // `start` is the first kMostBytes of a file of `file_bytes`, or all of it.
  // Throws FormatError.
  static DiskIndexHeader read(std::span<const std::uint8_t> start,
                              std::uint64_t file_bytes);
  std::vector<std::uint8_t> to_bytes() const;

  // A bucket has 16 entries on average: one small read.
  std::uint64_t buckets() const { return entries / 16 + 1; }
  std::uint64_t bucket_of(std::uint32_t key) const {
    return key * buckets() >> 32;
  }

  std::uint64_t directory_at(std::size_t band) const {
    const std::uint64_t band_bytes = 4 * (buckets() + 1) +
                                     kPieceChecksumBytes * buckets() +
                                     kBandEntryBytes * entries;
    return offsets_at + 8 * (documents + 1) + band * band_bytes;
  }
  // Of a bucket that `earlier` entries of its band come before.
  std::uint64_t bucket_at(std::size_t band, std::uint64_t bucket,
                          std::uint64_t earlier) const {
    return directory_at(band) + 4 * (buckets() + 1) +
           kPieceChecksumBytes * bucket + kBandEntryBytes * earlier;
  }
  std::uint64_t total_bytes() const { return directory_at(plan.bands()); }
};

// From one kind of index to the other. An LshIndex holds the names in its
// metadata, as release 0.1's program wrote them.
std::vector<std::uint8_t> disk_index_bytes(const LshIndex& index);
LshIndex load_disk_index(std::span<const std::uint8_t> bytes,
                         const LshIndex::Poll& poll);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_LSH_DISK_INDEX_FORMAT_H_
