#include "src/lsh/row_map.h"

#if defined(__linux__)
#include <sys/mman.h>
#endif

#include <memory>

namespace tabsketch::internal {
namespace {

// In a large table each lookup would otherwise miss the TLB too. Only advice:
// it changes nothing if it fails.
void prefer_huge_pages([[maybe_unused]] void* start,
                       [[maybe_unused]] std::size_t bytes) {
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr) {
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace

// home() keeps the order of tags, so this pass writes nearly in sequence. It
// counts the entries of each line aside, since searching a line that was just
// written to would wait for the store.
void RowMap::grow() {
  const std::size_t size = lines_.size() * 3 / 2;
  std::vector<std::uint8_t> filled(size);
  std::vector<Line> other;
  other.reserve(size);
  prefer_huge_pages(other.data(), size * sizeof(Line));
  other.resize(size);
  lines_.swap(other);
  for (const Line& old : other) {
    for (std::size_t i = 0; i < kEntries && old.tags[i] != 0; ++i) {
      std::size_t at = home(old.tags[i]);
      while (filled[at] == kEntries) at = at + 1 < size ? at + 1 : 0;
      const std::size_t entry = filled[at]++;
      lines_[at].tags[entry] = old.tags[i];
      lines_[at].rows[entry] = old.rows[i];
    }
  }
}

}  // namespace tabsketch::internal
