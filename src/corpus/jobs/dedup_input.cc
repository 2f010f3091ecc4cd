// A document's label is its Locator. With --id-field there follow '#' for a
// number or ':' for a string, and the id.

#include "src/corpus/jobs/dedup_input.h"

#include <cstring>
#include <string>
#include <utility>
#include <variant>

namespace tabsketch::corpus {
namespace {

Locator locator_in(std::string_view label) {
  Locator at;
  std::memcpy(&at, label.data(), sizeof at);
  return at;
}

DedupPriority priority_of(const Record& record, DedupKeep keep,
                          const ReadOptions& options) {
  if (keep == DedupKeep::kFirst) return {};
  if (keep == DedupKeep::kHighest) {
    return std::visit([](auto score) { return DedupPriority(score); },
                      record.score);
  }
  return is_integers(options.input) ? record.text.size()
                                    : DedupPriority::length_of(record.text);
}

}  // namespace

DedupInput::DedupInput(const AlignedParameters& parameters,
                       const DedupOptions& options,
                       const DedupSelection& selection, const KeyMaker& maker)
    : maker_(maker),
      keep_(selection.keep),
      engine_(
          parameters, options,
          [this](std::uint64_t id, std::string_view label,
                 std::vector<std::uint64_t>& keys) { fetch(id, label, keys); },
          selection) {}

std::uint64_t DedupInput::add(Corpus& corpus) {
  parts_.push_back({&corpus, engine_.size(), {}});
  struct alignas(64) Buffers {
    std::vector<std::uint64_t> keys;
    std::string label;
  };
  std::vector<Buffers> buffers(corpus.run().threads());
  const std::size_t row_bytes = 8 * (engine_.plan().bands() + 3);
  std::uint64_t all_empty = 0;
  corpus.read([&](Chunk& chunk) {
    auto& [keys, label] = buffers[chunk.worker()];
    DedupBatch batch = engine_.batch();
    std::uint32_t count = 0;
    std::uint32_t empty = 0;
    for (; const Record* record = chunk.next(); ++count) {
      keys.clear();
      maker_.append_keys(record->text, keys);
      if (keys.empty()) ++empty;
      label.assign(reinterpret_cast<const char*>(&record->at), sizeof(Locator));
      if (corpus.options().id_field) {
        const DocumentName name = chunk.name();
        label.append(name.is_number ? "#" : ":").append(name.text);
      }
      batch.add(keys, label, chunk.can_revisit(),
                priority_of(*record, keep_, corpus.options()));
    }
    batch.flush();
    auto deliver = [&, empty, batch = std::move(batch)]() mutable {
      all_empty += empty;
      engine_.add(batch);
    };
    return Delivery{std::move(deliver), 2 * row_bytes * count + 1024};
  });
  return all_empty;
}

std::size_t DedupInput::part_of(std::uint64_t id) const {
  std::size_t part = parts_.size() - 1;
  while (parts_[part].first > id) --part;
  return part;
}

DocumentName DedupInput::name_of(std::uint64_t id) const {
  const std::string label = engine_.label(id);
  if (label.size() > sizeof(Locator)) {
    return {label.substr(sizeof(Locator) + 1), label[sizeof(Locator)] == '#'};
  }
  const Locator at = locator_in(label);
  return name_by_place(parts_[part_of(id)].corpus->source(at.source), at.line);
}

void DedupInput::fetch(std::uint64_t id, std::string_view label,
                       std::vector<std::uint64_t>& keys) {
  Part& part = parts_[part_of(id)];
  std::list<Revisitor> own;
  {
    const std::lock_guard lock(mutex_);
    if (part.idle.empty()) part.idle.emplace_back(*part.corpus);
    own.splice(own.end(), part.idle, part.idle.begin());
  }
  maker_.append_keys(own.front().text(locator_in(label)), keys);
  const std::lock_guard lock(mutex_);
  part.idle.splice(part.idle.begin(), own);
}

}  // namespace tabsketch::corpus
