// Near-duplicates among the documents of files: `tabsketch dedup`.

#ifndef TABSKETCH_CORPUS_DEDUP_JOB_H_
#define TABSKETCH_CORPUS_DEDUP_JOB_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tabsketch/corpus/job.h"
#include "tabsketch/dedup_engine.h"
#include "tabsketch/disk_index.h"

namespace tabsketch::corpus {

// A duplicate and the kept document that stands for it, or any similar pair.
struct Duplicate {
  struct Document {
    std::uint64_t number = 0;  // From 0, in the order of reading.
    DocumentName name;
  };

  Document earlier;  // The kept one. Under `keep`, it may have come later.
  Document later;
  // Whether `earlier` is a document of `against`. Those have numbers of their
  // own: first the documents of its indexes, then the others.
  bool against = false;
  // Their Jaccard similarity. For a match by `containment`, the share of
  // `earlier` that `later` holds.
  double similarity = 0;
};

// A file, folder or index whose documents count as kept before the first. It is
// read as the corpus is, except as stated here, and needs no id field.
struct Reference {
  std::string path = {};
  std::optional<InputForm> input = {};
  std::vector<std::string> fields = {};
};

// Runs a DedupEngine, whose rule, guarantee and cost hold here too.
struct DedupJob {
  std::vector<std::string> paths = {};  // Files and folders; "-" is stdin.
  // If given, gets the kept records as they came, or the kept files' names. It
  // is compressed as its extension asks. A folder, which must be empty or end
  // in a slash, gets each input file's under its own name and compression.
  std::string output = {};
  ReadOptions reading = {};
  SketchSettings sketching = {};
  SearchOptions search = {};

  // Which of several copies to keep. For kHighest, `keep_field` names the field
  // or column that holds the score.
  DedupKeep keep = DedupKeep::kFirst;
  std::string keep_field = {};
  // If given, the output gets every record, with this field or column added:
  // the name of the kept document that it duplicates, or null.
  std::string annotate = {};

  // Refuse to decide by estimates, as one must against an index.
  bool exact = false;
  // These three are as in DedupOptions.
  bool pairs = false;
  bool estimate = false;
  std::size_t crowd_limit = DedupRule::kDefaultCrowdLimit;
  // The bytes for the whole job to stay within; the rest goes to temporary
  // files. Too few are refused. Unset or 0: DedupEngine::default_memory().
  std::optional<std::uint64_t> memory = {};

  std::vector<Reference> against = {};
  // In place of reading.fields, for those of them that name no fields. Where
  // one does name some, the others take these only if they have them.
  std::vector<std::string> against_fields = {};
  // Match a document that holds this share of one of those, in place of one
  // that resembles it.
  std::optional<double> containment = {};
  bool only_against = false;  // Do not compare the documents with each other.

  // Called for each duplicate, cluster by cluster; with `pairs`, for each pair
  // in the order of `later`. Then `found_all` is called, before the output is
  // written. Both run on the thread that called run(), and may throw to cancel.
  std::function<void(const Duplicate&)> found = {};
  std::function<void()> found_all = {};

  struct Summary {
    LshPlan plan;
    ReadSummary read = {};
    std::uint64_t found = 0;  // Duplicates, or pairs.
    std::uint64_t kept = 0;
    std::uint64_t clusters = 0;  // Documents that have duplicates.
    std::uint64_t against_documents = 0;
    std::uint64_t against_matches = 0;  // Those of `found` that involve one.
    bool against_index = false;         // Then estimates decided those matches.
    // These two are as in DedupSummary.
    std::uint64_t crowded = 0;
    std::uint64_t unsure = 0;
  };
};

DedupJob::Summary run(const DedupJob& job, const RunOptions& options = {});

// Whether the job's output is a folder.
bool writes_folder(const DedupJob& job);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_CORPUS_DEDUP_JOB_H_
