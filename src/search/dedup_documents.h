// What the dedup engine holds of each document.

#ifndef TABSKETCH_SRC_SEARCH_DEDUP_DOCUMENTS_H_
#define TABSKETCH_SRC_SEARCH_DEDUP_DOCUMENTS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/search/dedup_work.h"
#include "src/search/spool.h"
#include "tabsketch/dedup_engine.h"

namespace tabsketch::internal {

// Each document has a row of fixed size: a Head, then its band keys. The head
// leads to the label in another spool. Behind the label lie the keys, unless
// they can be fetched; or the sketch, if estimates decide.
class DedupDocuments {
 public:
  DedupDocuments(const DedupRule& rule, const DedupWork& work,
                 DedupEngine::Fetch fetch);

  std::uint64_t size() const { return size_; }

  DedupBatch batch() { return DedupBatch(*this); }
  void add_to(DedupBatch& batch, std::span<const std::uint64_t> keys,
              std::string_view label, bool fetchable);
  void flush(DedupBatch& batch);
  std::size_t size_of(const DedupBatch& batch) const;

  // The first of `count` new numbers.
  std::uint64_t reserve(std::uint64_t count);
  // Stores the batch under reserved numbers, and empties it. Any thread may.
  void store(std::uint64_t first, DedupBatch& batch);

  std::string label(std::uint64_t id) const { return label_of(head(id)); }
  std::uint64_t fingerprint(std::uint64_t id) const {
    return head(id).fingerprint;
  }
  // Repeats included.
  void keys(std::uint64_t id, std::vector<std::uint64_t>& out) const;
  AlignedSketch sketch(std::uint64_t id) const;

  // Calls visit(id, fingerprint, band keys) on the documents that have keys.
  template <class Visit>
  void for_each(std::uint64_t begin, std::uint64_t end,
                const Visit& visit) const {
    std::vector<std::uint64_t> rows;
    for (std::uint64_t id = begin; id < end;) {
      rows.resize(std::min<std::uint64_t>(end - id, 256) * row_words_);
      rows_.read(row_offset(id), rows);
      for (std::size_t at = 0; at < rows.size(); at += row_words_, ++id) {
        const auto row = std::span(rows).subspan(at, row_words_);
        const Head head = head_of(row);
        if (head.keys == 0) continue;
        visit(id, static_cast<std::uint32_t>(head.fingerprint >> 32),
              row.subspan(kHeadWords));
      }
    }
  }

 private:
  struct Head {
    std::uint64_t offset;  // Of the label. First, for flush().
    std::uint64_t fingerprint;
    std::uint32_t keys;
    std::uint32_t label_size : 31;
    std::uint32_t fetchable : 1;
  };
  static constexpr std::size_t kHeadWords = sizeof(Head) / 8;

  static Head head_of(std::span<const std::uint64_t> row);
  Head head(std::uint64_t id) const;
  std::string label_of(const Head& head) const;
  std::uint64_t row_offset(std::uint64_t id) const {
    return id * row_words_ * 8;
  }

  const DedupRule& rule_;
  bool estimate_;
  DedupEngine::Fetch fetch_;
  std::size_t row_words_;
  std::uint64_t size_ = 0;
  Spool rows_;
  Spool contents_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_SEARCH_DEDUP_DOCUMENTS_H_
