#include <algorithm>
#include <utility>
#include <vector>

#include "src/corpus/format.h"
#include "src/corpus/input/corpus.h"
#include "src/corpus/jobs/stored_index.h"
#include "tabsketch/corpus/index_job.h"

namespace tabsketch::corpus {
namespace {

struct QueryAnswer {
  DocumentName name;
  bool is_empty = false;
  bool is_unsure = false;
  std::vector<NamedMatch> matches = {};
};

// The most candidates that a band leads to.
std::size_t limit_for(std::size_t top) {
  return std::max(top,
                  DedupEngine::screen_limit(DedupRule::kDefaultCrowdLimit));
}

QueryAnswer answer_query(const StoredIndex& stored, DocumentName name,
                         AlignedView sketch, std::size_t top,
                         double threshold) {
  return stored.read([&](const DiskIndex& index) {
    const DiskIndex::Found found = index.search(sketch, top, limit_for(top));
    QueryAnswer answer = {std::move(name), sketch.empty(), found.cut_short};
    for (const auto& [id, jaccard] : found.matches) {
      if (jaccard < threshold) break;
      answer.matches.push_back({id, index.name(id), jaccard});
    }
    return answer;
  });
}

}  // namespace

QueryJob::Summary run(const QueryJob& job, const RunOptions& options) {
  require_paths(job.paths);
  refuse_whole(job.reading);
  if (job.index == "-" && std::ranges::count(job.paths, "-") != 0) {
    throw InvalidArgument("stdin can be read only once");
  }
  Run running(options);
  const StoredIndex index(job.index);
  const double threshold = job.threshold.value_or(index.plan().threshold());
  if (!(threshold >= 0 && threshold <= 1)) {
    throw InvalidArgument("the threshold must be at least 0 and at most 1");
  }
  index.warn_if_below(threshold, running);
  Settings settings = {job.reading, job.sketching};
  const DocumentSketcher sketcher(index.adopt(settings));
  const std::size_t top = job.top == 0 ? SIZE_MAX : job.top;

  Corpus corpus(settings, job.paths, running);
  std::uint64_t empty = 0;
  std::uint64_t matched = 0;
  std::uint64_t unsure = 0;
  corpus.read([&](Chunk& chunk) {
    std::vector<QueryAnswer> answers;
    std::size_t bytes = 0;
    while (const Record* record = chunk.next()) {
      running.poll();
      const AlignedSketch sketch = sketcher.sketch(record->text);
      const QueryAnswer& answer = answers.emplace_back(
          answer_query(index, chunk.name(), sketch, top, threshold));
      bytes += sizeof answer + answer.name.text.size();
      for (const NamedMatch& match : answer.matches) {
        bytes += sizeof match + match.name.text.size();
      }
    }
    auto deliver = [&, answers = std::move(answers)] {
      for (const QueryAnswer& answer : answers) {
        running.poll();
        if (answer.is_empty) ++empty;
        if (answer.is_unsure) ++unsure;
        if (!answer.matches.empty()) ++matched;
        if (job.found) job.found(answer.name, answer.matches);
      }
    };
    return Delivery{std::move(deliver), bytes};
  });
  index.check_unchanged();
  if (unsure != 0) {
    running.warn(counted(unsure, "document") + " met the limit of " +
                 std::to_string(limit_for(top)) +
                 " candidates for a band, in a crowd of the index, so better "
                 "matches may be missing; --top 0 compares them all");
  }
  return {corpus.summary(empty), matched, unsure};
}

}  // namespace tabsketch::corpus
