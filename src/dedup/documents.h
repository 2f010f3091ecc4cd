// What the dedup engine holds of each document.

#ifndef TABSKETCH_SRC_DEDUP_DOCUMENTS_H_
#define TABSKETCH_SRC_DEDUP_DOCUMENTS_H_

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/dedup/work.h"
#include "src/spill/spool.h"
#include "tabsketch/dedup_engine.h"

namespace tabsketch::internal {

// Each document has a row of fixed size: a Head, then its band keys. The head
// leads to the label in another spool. Behind the label lie the keys, unless
// they can be fetched; or the sketch, if estimates decide. A document that the
// screen matched has no keys, and its row holds the similarity in place of the
// fingerprint. A duplicate's original takes the place of the first band key.
//
// The passes know a document by its rank: its place in the order in which
// documents are taken. That is its position, unless documents have priorities.
// Then a row ends with its priority, and rank() makes a sorted copy of the
// rows, in which each ends with its position.
class DedupDocuments {
 public:
  DedupDocuments(const DedupRule& rule, const DedupWork& work,
                 DedupEngine::Fetch fetch);

  std::uint64_t size() const { return size_; }

  DedupBatch batch() { return DedupBatch(*this); }
  void add_to(DedupBatch& batch, std::span<const std::uint64_t> keys,
              std::string_view label, bool fetchable, DedupPriority priority);
  void flush(DedupBatch& batch);
  std::size_t size_of(const DedupBatch& batch) const;

  // The first of `count` new numbers.
  std::uint64_t reserve(std::uint64_t count);
  // Stores the batch under reserved numbers, and empties it. Any thread may.
  void store(std::uint64_t first, DedupBatch& batch);

  // These take positions.

  std::string label(std::uint64_t id) const {
    return label_of(head(rows_, id));
  }
  // Only once the band keys have been grouped.
  void set_original(std::uint64_t id, std::uint64_t original);
  std::uint64_t original(std::uint64_t id) const;

  // As DedupEngine's.
  void screen_with(DedupEngine::Screen screen, std::uint64_t ids);
  bool has_screen() const { return screen_ != nullptr; }
  std::uint64_t screen_ids() const { return screen_ids_; }
  // Passes the pair of each document that the screen matched.
  void visit_screened(std::uint64_t begin, std::uint64_t end,
                      const DedupEngine::Visit& visit) const;

  // Fixes the ranks, once all are stored. The first `settled` stay first.
  void rank(std::uint64_t settled);
  bool has_priorities() const {
    return work_.selection().keep != DedupKeep::kFirst &&
           !work_.selection().only_against;
  }

  // These take ranks.

  std::uint64_t position(std::uint64_t rank) const;
  std::uint64_t fingerprint(std::uint64_t rank) const {
    return head(by_rank(), rank).fingerprint;
  }
  // Repeats included.
  void keys(std::uint64_t rank, std::vector<std::uint64_t>& out) const;
  AlignedSketch sketch(std::uint64_t rank) const;
  // Marks those whose search by the screen was cut short, and found nothing.
  void mark_cut_short(DocumentBits& ranks) const;

  // Calls visit(rank, fingerprint, band keys) on the documents that have keys.
  template <class Visit>
  void for_each(std::uint64_t begin, std::uint64_t end,
                const Visit& visit) const {
    for_each_row(by_rank(), begin, end, [&](std::uint64_t rank, Row row) {
      const Head head = head_of(row);
      if (head.keys == 0) return;
      visit(rank, static_cast<std::uint32_t>(head.fingerprint >> 32),
            row.subspan(kHeadWords, bands()));
    });
  }

 private:
  using Row = std::span<const std::uint64_t>;

  struct Head {
    static constexpr std::uint64_t kCutShort = std::uint64_t{1} << 63;

    // The label's offset, and the flag above. First, for flush().
    std::uint64_t place;
    std::uint64_t fingerprint;
    std::uint32_t keys;
    std::uint32_t label_size : 31;
    std::uint32_t fetchable : 1;

    std::uint64_t label_at() const { return place & ~kCutShort; }
    std::uint64_t contents_at() const { return label_at() + label_size; }
  };
  static constexpr std::size_t kHeadWords = sizeof(Head) / 8;
  static constexpr std::size_t kRankWords = 2;

  template <class Visit>
  void for_each_row(const Spool& all, std::uint64_t begin, std::uint64_t end,
                    const Visit& visit) const {
    std::vector<std::uint64_t> rows;
    for (std::uint64_t id = begin; id < end;) {
      work_.poll();
      rows.resize(std::min<std::uint64_t>(end - id, 256) * row_words_);
      all.read(row_offset(id), rows);
      for (std::size_t at = 0; at < rows.size(); at += row_words_, ++id) {
        visit(id, Row(rows).subspan(at, row_words_));
      }
    }
  }

  static void put_priority(DedupPriority priority,
                           std::span<std::uint64_t, kRankWords> out);
  static Head head_of(Row row);
  Head head(const Spool& all, std::uint64_t id) const;
  std::string label_of(const Head& head) const;
  const Spool& by_rank() const { return ranked_ ? *ranked_ : rows_; }
  std::size_t bands() const { return rule_.plan().bands(); }
  std::uint64_t row_offset(std::uint64_t id) const {
    return id * row_words_ * 8;
  }

  const DedupRule& rule_;
  const DedupWork& work_;
  DedupEngine::Fetch fetch_;
  DedupEngine::Screen screen_;
  std::uint64_t screen_ids_ = 0;
  bool only_screened_ = false;  // Whether there is nothing else to match.
  std::atomic<bool> any_cut_short_ = false;
  std::size_t row_words_;
  std::uint64_t size_ = 0;
  Spool rows_;
  std::optional<Spool> ranked_;
  Spool contents_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_DEDUP_DOCUMENTS_H_
