// The order in which documents are taken, if that is not the order of adding.
//
// The rows themselves are sorted, so that the passes still read them in
// sequence. A row travels in pieces of one size, which have the same key, and
// so stay together in a stable sort.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <vector>

#include "kernels/simd/int128.h"
#include "src/dedup/documents.h"
#include "src/spill/record_sort.h"
#include "tabsketch/error.h"
#include "tabsketch/utf8.h"

namespace tabsketch {

DedupPriority::DedupPriority(double value) : rounded_(value + 0.0) {
  if (std::isnan(value)) throw InvalidArgument("a priority is NaN");
}

DedupPriority DedupPriority::length_of(std::string_view text) {
  return std::ranges::count_if(
      text, [](char byte) { return !utf8::is_continuation(byte); });
}

namespace internal {
namespace {

struct RowPiece {
  static constexpr std::size_t kWords = 8;

  std::uint64_t high;
  std::uint32_t low;  // Below 2^16.
  std::uint32_t position;
  std::array<std::uint64_t, kWords> words;

  Uint128 key() const { return Uint128{high} << 16 | low; }
};

}  // namespace

// Higher priorities have lower keys, and none has the key 0.
void DedupDocuments::put_priority(DedupPriority priority,
                                  std::span<std::uint64_t, kRankWords> out) {
  const auto bits = std::bit_cast<std::uint64_t>(priority.rounded_);
  out[0] = priority.rounded_ < 0 ? bits : ~bits & INT64_MAX;
  out[1] = 2048 - priority.excess_;
}

void DedupDocuments::rank(std::uint64_t settled) {
  if (!has_priorities()) return;
  const std::size_t words = row_words_ - kRankWords;
  RecordSort<RowPiece> sort(0, (Uint128{1} << 80) - 1, work_.shuffle_space());
  {
    RecordSort<RowPiece>::Writer writer(sort);
    for_each_row(rows_, 0, size_, [&](std::uint64_t id, Row row) {
      RowPiece piece = {0, 0, static_cast<std::uint32_t>(id), {}};
      if (id >= settled) {
        piece.high = row[words];
        piece.low = static_cast<std::uint32_t>(row[words + 1]);
      }
      for (std::size_t at = 0; at < words; at += RowPiece::kWords) {
        std::copy_n(&row[at], std::min(RowPiece::kWords, words - at),
                    piece.words.begin());
        writer.push(piece);
      }
    });
    writer.flush();
  }

  Spool& ranked = ranked_.emplace(work_.small_spool());
  std::vector<std::uint64_t> out;
  std::size_t at = 0;  // In the row.
  sort.read(work_.window() / 4, /*may_cut=*/true, [&](std::span<RowPiece> all) {
    out.clear();
    for (const RowPiece& piece : all) {
      const std::size_t count = std::min(RowPiece::kWords, words - at);
      out.insert(out.end(), piece.words.data(), piece.words.data() + count);
      at = (at + count) % words;
      if (at == 0) out.insert(out.end(), {0, piece.position});
    }
    ranked.append(out);
  });
}

std::uint64_t DedupDocuments::position(std::uint64_t rank) const {
  std::uint64_t position = rank;
  if (ranked_) ranked_->read(row_offset(rank + 1) - 8, std::span(&position, 1));
  return position;
}

}  // namespace internal
}  // namespace tabsketch
