#include "src/search/dedup_documents.h"

#include <array>
#include <cstring>
#include <utility>

#include "src/search/key_set.h"
#include "tabsketch/error.h"

namespace tabsketch {

void DedupBatch::add(std::span<const std::uint64_t> keys,
                     std::string_view label, bool fetchable) {
  documents_->add_to(*this, keys, label, fetchable);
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
      estimate_(work.options().estimate),
      fetch_(std::move(fetch)),
      row_words_(kHeadWords + rule.plan().bands()),
      rows_(work.fixed_spool(), work.folder()),
      contents_(work.growing_spool(), work.folder()) {}

void DedupDocuments::add_to(DedupBatch& batch,
                            std::span<const std::uint64_t> keys,
                            std::string_view label, bool fetchable) {
  if (fetchable && !fetch_) {
    throw InvalidArgument("a document is fetchable, but there is no Fetch");
  }
  if (keys.size() > UINT32_MAX || label.size() > INT32_MAX) {
    throw InvalidArgument(
        "a document must have under 2^32 keys, and a label under 2^31 bytes");
  }
  const Head head{batch.bytes_.size(), fingerprint_of(keys),
                  static_cast<std::uint32_t>(keys.size()),
                  static_cast<std::uint32_t>(label.size()), fetchable};
  batch.rows_.resize(batch.rows_.size() + row_words_);
  const auto row = std::span(batch.rows_).last(row_words_);
  std::memcpy(row.data(), &head, sizeof head);
  batch.bytes_ += label;
  if (!keys.empty()) {
    const AlignedParameters& parameters = rule_.plan().parameters();
    batch.slots_.resize(parameters.size);
    rule_.sketcher().sketch(keys, batch.slots_);
    rule_.plan().band_keys({parameters, batch.slots_}, row.subspan(kHeadWords));
    if (estimate_) {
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

DedupDocuments::Head DedupDocuments::head_of(
    std::span<const std::uint64_t> row) {
  Head head;
  std::memcpy(&head, row.data(), sizeof head);
  return head;
}

DedupDocuments::Head DedupDocuments::head(std::uint64_t id) const {
  std::array<std::uint64_t, kHeadWords> words;
  rows_.read(row_offset(id), words);
  return head_of(words);
}

std::string DedupDocuments::label_of(const Head& head) const {
  std::string label(head.label_size, '\0');
  contents_.read(head.offset, label);
  return label;
}

void DedupDocuments::keys(std::uint64_t id,
                          std::vector<std::uint64_t>& out) const {
  const Head at = head(id);
  if (!at.fetchable) {
    out.resize(at.keys);
    contents_.read(at.offset + at.label_size, out);
    return;
  }
  out.clear();
  fetch_(id, label_of(at), out);
  if (fingerprint_of(out) != at.fingerprint) {
    throw Error("document " + std::to_string(id) +
                ", counted from 0, has changed since it was first read");
  }
}

AlignedSketch DedupDocuments::sketch(std::uint64_t id) const {
  const Head at = head(id);
  std::vector<std::uint32_t> slots(rule_.plan().parameters().size);
  contents_.read(at.offset + at.label_size, slots);
  return {rule_.plan().parameters(), std::move(slots)};
}

}  // namespace internal
}  // namespace tabsketch
