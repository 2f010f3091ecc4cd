// Corpus::read_again(): the second reading, which parses nothing.

#include <algorithm>
#include <utility>

#include "src/corpus/input/corpus.h"

namespace tabsketch::corpus {

const Source* Corpus::model() const {
  if (model_ != nullptr) return model_;
  // Without records, a table still has its header and an array its brackets.
  const auto found = std::ranges::find_if(
      sources_, [](const Source& source) { return source.layout != nullptr; });
  return found != sources_.end() ? &*found : nullptr;
}

// `next` is the number of the cut's first document, and then of the next cut's.
void Corpus::revisit(std::size_t number, Cut& cut, std::uint64_t& next,
                     const Visit& visit) const {
  const Source& source = sources_[number];
  if (source.status && source.layout && (cut.is_last || cut.error))
    source.check_unchanged(status_of(source.path));
  try {
    if (cut.error) std::rethrow_exception(cut.error);
  } catch (const BadInput&) {
    if (!source.broke_off) throw;
  }
  std::erase_if(cut.spans, [&](const Span& span) {
    return std::ranges::binary_search(skipped_, std::pair(number, span.offset));
  });
  if (cut.is_first) next = source.first_document;
  const std::uint64_t first = next;
  next += source.is_document ? 1 : cut.spans.size();
  const std::uint64_t end = source.first_document + source.documents;
  if (next > end || (cut.is_last && next != end) ||
      std::ranges::any_of(
          cut.spans, [](const Span& span) { return span.bytes.empty(); })) {
    throw source.changed();
  }
  visit({source, first, cut.spans, cut.tail, cut.is_first, cut.is_last});
}

void Corpus::read_again(std::size_t source, const Visit& visit) const {
  SourceReader reader(sources_[source], options_);
  Cut cut;
  std::uint64_t next = 0;
  while (!cut.is_last) {
    run_.poll();
    cut.is_last = reader.take(reader.claim(), cut);
    revisit(source, cut, next, visit);
  }
}

void Corpus::read_again(const Visit& visit) {
  // A cut waits whole for its turn, and its memory then serves another.
  std::mutex mutex;
  std::vector<std::shared_ptr<Cut>> spare;
  std::uint64_t next = 0;
  bytes_begun_ = 0;
  Pipeline pass;
  pass.sources = sources_.size();
  pass.read_ahead = needs_.read_ahead;
  pass.open = [this](std::size_t number) {
    return std::make_shared<SourceReader>(sources_[number], options_);
  };
  pass.work = [&](std::size_t source, SourceReader& /*reader*/, Cut& cut,
                  std::size_t /*worker*/) {
    const std::lock_guard lock(mutex);
    if (spare.empty()) spare.push_back(std::make_shared<Cut>());
    const std::shared_ptr<Cut> held = std::move(spare.back());
    spare.pop_back();
    std::swap(*held, cut);
    const auto deliver = [&, source, held] {
      revisit(source, *held, next, visit);
      advance(sources_[source], held->is_first, held->file_offset, next,
              "writing");
      std::string().swap(held->joined);
      const std::lock_guard relock(mutex);
      spare.push_back(held);
    };
    return Delivery{deliver, held->buffer.size() + held->joined.size() +
                                 held->tail.size() +
                                 held->spans.capacity() * sizeof(Span)};
  };
  pass.execute(run_);
}

}  // namespace tabsketch::corpus
