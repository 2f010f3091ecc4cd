// Files as sets of keys: `tabsketch sketch`, `count`, `compare`, `merge` and
// `info`.

#ifndef TABSKETCH_CORPUS_SKETCH_JOB_H_
#define TABSKETCH_CORPUS_SKETCH_JOB_H_

#include <optional>
#include <string>
#include <vector>

#include "tabsketch/corpus/index_job.h"
#include "tabsketch/corpus/job.h"
#include "tabsketch/estimate.h"
#include "tabsketch/stored.h"

namespace tabsketch::corpus {

// The next three pool the keys of all documents, in constant memory. A line of
// InputForm::kLines is then one key. A path may be a stored sketch, and the
// other inputs are sketched like the first of those.

// One sketch of all the paths; by default, the fast sketch.
struct SketchJob {
  std::vector<std::string> paths = {};
  std::string output = {};  // If given, the sketch is stored there too.
  ReadOptions reading = {};
  SketchSettings sketching = {};
};

LoadedSketch run(const SketchJob& job, const RunOptions& options = {});

// The distinct keys of all the paths; by default, with HyperLogLog.
struct CountJob {
  std::vector<std::string> paths = {};
  ReadOptions reading = {};
  SketchSettings sketching = {};

  struct Summary {
    Estimate distinct = {};
    std::string keys = {};  // What they stand for, as a stored label says it.
  };
};

CountJob::Summary run(const CountJob& job, const RunOptions& options = {});

// The Jaccard similarity of exactly two paths.
struct CompareJob {
  std::vector<std::string> paths = {};
  ReadOptions reading = {};
  SketchSettings sketching = {};
};

Estimate run(const CompareJob& job, const RunOptions& options = {});

// Joins stored sketches, or stored indexes.
struct MergeJob {
  std::vector<std::string> paths = {};
  std::string output = {};  // It may be one of the paths.
};

// Only indexes have a summary.
std::optional<IndexJob::Summary> run(const MergeJob& job,
                                     const RunOptions& options = {});

// The parameters of a stored sketch or index, and the version and length of its
// file. Of an index it reads only the header, unless it is to `check` it all.
std::vector<Property> describe_file(const std::string& path,
                                    bool check = false);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_CORPUS_SKETCH_JOB_H_
