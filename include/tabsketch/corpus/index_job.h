// Indexes of the documents of files: `tabsketch index` and `query`.

#ifndef TABSKETCH_CORPUS_INDEX_JOB_H_
#define TABSKETCH_CORPUS_INDEX_JOB_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tabsketch/corpus/job.h"
#include "tabsketch/disk_index.h"

namespace tabsketch::corpus {

// Writes the file of a DiskIndex, with DiskIndexWriter's cost.
struct IndexJob {
  // Files and folders of documents, and stored indexes to add them to.
  std::vector<std::string> paths = {};
  std::string output = {};  // It may be one of those indexes.
  ReadOptions reading = {};
  SketchSettings sketching = {};
  SearchOptions search = {};  // What is unset stays as in those indexes.

  struct Summary {
    LshPlan plan;
    std::optional<ReadSummary> read = {};  // Unless all paths were indexes.
    std::size_t indexes = 0;               // Among the paths.
    std::uint64_t documents = 0;           // In the new index.
    // Left out, since an earlier index had the same name and sketch.
    std::uint64_t repeats = 0;
  };
};

IndexJob::Summary run(const IndexJob& job, const RunOptions& options = {});

struct NamedMatch {
  std::uint64_t id = 0;  // In the index.
  DocumentName name;
  double jaccard = 0;  // Estimated.
};

// Looks documents up in an index, which says how to sketch them.
struct QueryJob {
  std::string index = {};
  std::vector<std::string> paths = {};
  ReadOptions reading = {};
  SketchSettings sketching = {};
  std::optional<double> threshold = {};  // Unset: the index's.
  // The most matches for a document. A band then leads to its first 128
  // documents, or `top` if that is more, and a warning counts the queries that
  // met this limit. 0 means all matches, and no limit.
  std::size_t top = 10;

  // Called for each document in order, with its best match first. It runs on
  // any of the job's threads, one call at a time, and may throw to cancel.
  std::function<void(const DocumentName&, std::span<const NamedMatch>)> found =
      {};

  struct Summary {
    ReadSummary read = {};
    std::uint64_t matched = 0;  // The documents that have a match.
    std::uint64_t unsure = 0;   // Those that met the limit on candidates.
  };
};

QueryJob::Summary run(const QueryJob& job, const RunOptions& options = {});

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_CORPUS_INDEX_JOB_H_
