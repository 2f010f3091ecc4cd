#include "src/dedup/documents.h"

#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "src/base/batch.h"
#include "src/lsh/key_set.h"
#include "tabsketch/error.h"

namespace tabsketch {

void DedupBatch::add(std::span<const std::uint64_t> keys,
                     std::string_view label, bool fetchable,
                     DedupPriority priority) {
  documents_->add_to(*this, keys, label, fetchable, priority);
}

void DedupBatch::flush() { documents_->flush(*this); }

namespace internal {
namespace {

template <class T>
void append_bytes_of(std::span<const T> items, std::string& out) {
  out.append(reinterpret_cast<const char*>(items.data()), items.size_bytes());
}

}  // namespace

DedupDocuments::DedupDocuments(const DedupRule& rule, const DedupWork& work,
                               DedupEngine::Fetch fetch)
    : rule_(rule),
      work_(work),
      fetch_(std::move(fetch)),
      row_words_(kHeadWords + bands() + (has_priorities() ? kRankWords : 0)),
      rows_(work.small_spool()),
      contents_(work.text_spool()) {}

void DedupDocuments::add_to(DedupBatch& batch,
                            std::span<const std::uint64_t> keys,
                            std::string_view label, bool fetchable,
                            DedupPriority priority) {
  if (fetchable && !fetch_) {
    throw InvalidArgument("a document is fetchable, but there is no Fetch");
  }
  if (keys.size() > UINT32_MAX || label.size() > INT32_MAX) {
    throw InvalidArgument(
        "a document must have under 2^32 keys, and a label under 2^31 bytes");
  }
  const auto [match, cut_short] =
      screen_ && !keys.empty() ? screen_(keys) : DedupEngine::Screened();
  if (match && match->id >= screen_ids_) {
    throw InvalidArgument("the screen gave the id " +
                          std::to_string(match->id) + ", but has only " +
                          std::to_string(screen_ids_));
  }
  if (match || only_screened_) keys = {};
  const bool is_unsure = cut_short && !match;
  if (is_unsure) any_cut_short_ = true;
  const Head head{batch.bytes_.size() | (is_unsure ? Head::kCutShort : 0),
                  match ? std::bit_cast<std::uint64_t>(match->jaccard)
                        : fingerprint_of(keys),
                  static_cast<std::uint32_t>(keys.size()),
                  static_cast<std::uint32_t>(label.size()), fetchable};
  batch.rows_.resize(batch.rows_.size() + row_words_);
  const auto row = std::span(batch.rows_).last(row_words_);
  std::memcpy(row.data(), &head, sizeof head);
  if (match) row[kHeadWords] = DedupEngine::kScreened + match->id;
  if (has_priorities()) put_priority(priority, row.last<kRankWords>());
  batch.bytes_ += label;
  if (!keys.empty()) {
    const AlignedParameters& parameters = rule_.plan().parameters();
    batch.slots_.resize(parameters.size);
    rule_.sketcher().sketch(keys, batch.slots_);
    rule_.plan().band_keys({parameters, batch.slots_},
                           row.subspan(kHeadWords, bands()));
    if (work_.options().estimate) {
      append_bytes_of<std::uint32_t>(batch.slots_, batch.bytes_);
    } else if (!fetchable) {
      append_bytes_of(keys, batch.bytes_);
    }
  }
  if (batch.bytes_.size() >= std::size_t{1} << 17) flush(batch);
}

void DedupDocuments::flush(DedupBatch& batch) {
  if (batch.flushed_ == batch.rows_.size()) return;
  const std::uint64_t offset = contents_.append(batch.bytes_);
  batch.bytes_.clear();
  for (; batch.flushed_ < batch.rows_.size(); batch.flushed_ += row_words_) {
    batch.rows_[batch.flushed_] += offset;
  }
}

std::size_t DedupDocuments::size_of(const DedupBatch& batch) const {
  if (batch.documents_ != this) {
    throw InvalidArgument("the batch belongs to another engine");
  }
  return batch.rows_.size() / row_words_;
}

std::uint64_t DedupDocuments::reserve(std::uint64_t count) {
  if (count > UINT32_MAX - size_) {
    throw InvalidArgument("there are more than " + std::to_string(UINT32_MAX) +
                          " documents");
  }
  rows_.reserve(row_offset(count));
  return std::exchange(size_, size_ + count);
}

void DedupDocuments::store(std::uint64_t first, DedupBatch& batch) {
  flush(batch);
  rows_.write(row_offset(first), batch.rows_);
  batch.rows_.clear();
  batch.flushed_ = 0;
}

void DedupDocuments::screen_with(DedupEngine::Screen screen,
                                 std::uint64_t ids) {
  if (screen_) throw InvalidArgument("the engine has a screen already");
  check_range("the number of documents to check against", ids, 0, UINT32_MAX);
  screen_ = std::move(screen);
  screen_ids_ = ids;
  only_screened_ = work_.selection().only_against && size_ == 0;
}

void DedupDocuments::visit_screened(std::uint64_t begin, std::uint64_t end,
                                    const DedupEngine::Visit& visit) const {
  if (screen_ids_ == 0) return;
  for_each_row(rows_, begin, end, [&](std::uint64_t id, Row row) {
    const Head head = head_of(row);
    if (head.keys != 0 || row[kHeadWords] == 0) return;
    const SimilarPair pair{row[kHeadWords], id,
                           std::bit_cast<double>(head.fingerprint)};
    visit({&pair, 1});
  });
}

void DedupDocuments::mark_cut_short(DocumentBits& ranks) const {
  if (!any_cut_short_) return;
  for_each_row(by_rank(), 0, size_, [&](std::uint64_t rank, Row row) {
    if ((head_of(row).place & Head::kCutShort) != 0) ranks.set(rank);
  });
}

void DedupDocuments::set_original(std::uint64_t id, std::uint64_t original) {
  rows_.write(row_offset(id) + sizeof(Head), std::span(&original, 1));
}

std::uint64_t DedupDocuments::original(std::uint64_t id) const {
  std::uint64_t original = 0;
  rows_.read(row_offset(id) + sizeof(Head), std::span(&original, 1));
  return original;
}

DedupDocuments::Head DedupDocuments::head_of(Row row) {
  Head head;
  std::memcpy(&head, row.data(), sizeof head);
  return head;
}

DedupDocuments::Head DedupDocuments::head(const Spool& all,
                                          std::uint64_t id) const {
  std::array<std::uint64_t, kHeadWords> words;
  all.read(row_offset(id), words);
  return head_of(words);
}

std::string DedupDocuments::label_of(const Head& head) const {
  std::string label(head.label_size, '\0');
  contents_.read(head.label_at(), label);
  return label;
}

void DedupDocuments::keys(std::uint64_t rank,
                          std::vector<std::uint64_t>& out) const {
  const Head at = head(by_rank(), rank);
  if (!at.fetchable) {
    out.resize(at.keys);
    contents_.read(at.contents_at(), out);
    return;
  }
  const std::uint64_t id = position(rank);
  out.clear();
  fetch_(id, label_of(at), out);
  if (fingerprint_of(out) != at.fingerprint) {
    throw Error("document " + std::to_string(id) +
                ", counted from 0, has changed since it was first read");
  }
}

AlignedSketch DedupDocuments::sketch(std::uint64_t rank) const {
  std::vector<std::uint32_t> slots(rule_.plan().parameters().size);
  contents_.read(head(by_rank(), rank).contents_at(), slots);
  return {rule_.plan().parameters(), std::move(slots)};
}

}  // namespace internal
}  // namespace tabsketch
