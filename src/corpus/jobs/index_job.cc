#include "tabsketch/corpus/index_job.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "src/corpus/format.h"
#include "src/corpus/input/corpus.h"
#include "src/corpus/jobs/key_maker.h"
#include "src/corpus/jobs/sketch_inputs.h"
#include "src/corpus/jobs/stored_index.h"
#include "src/corpus/output_file.h"
#include "tabsketch/corpus/sketch_job.h"
#include "tabsketch/disk_index.h"
#include "tabsketch/string_key.h"

namespace tabsketch::corpus {
namespace {

// One at a time is open, however many there are.
std::vector<StoredIndex> survey(const std::vector<std::string>& paths,
                                Run& run) {
  std::vector<StoredIndex> stored;
  for (const std::string& path : paths) {
    run.poll();
    stored.emplace_back(path).close();
  }
  return stored;
}

// A set that grows by batches, at 8 bytes each. It holds sorted runs, each
// under half as long as the one before, so a value is merged O(log n) times.
class Fingerprints {
 public:
  bool empty() const { return runs_.empty(); }

  bool contains(std::uint64_t value) const {
    return std::ranges::any_of(runs_, [&](const auto& run) {
      return std::ranges::binary_search(run, value);
    });
  }

  void add(std::vector<std::uint64_t> run) {
    std::ranges::sort(run);
    for (; !empty() && runs_.back().size() <= 2 * run.size();
         runs_.pop_back()) {
      const auto middle =
          run.insert(run.end(), runs_.back().begin(), runs_.back().end());
      std::inplace_merge(run.begin(), middle, run.end());
    }
    runs_.push_back(std::move(run));
  }

 private:
  std::vector<std::vector<std::uint64_t>> runs_;
};

// A new index, into which a document that an earlier index brought, with the
// same name and sketch, does not go again.
class IndexOutput {
 public:
  // Copies the stored indexes, which must outlive it.
  IndexOutput(const LshPlan& plan, std::vector<StoredIndex>& stored,
              const std::string& path, Run& run)
      : plan_(plan),
        stored_(stored),
        run_(run),
        output_(path, run.threads()),
        file_(output_.seekable() != nullptr
                  ? output_.seekable()
                  : &temporary_.emplace(File::temporary(run.temp_dir()))),
        writer_(plan, [this](std::uint64_t offset, auto bytes) {
          run_.poll();
          file_->write_at(offset, {reinterpret_cast<const char*>(bytes.data()),
                                   bytes.size()});
        }) {
    for (StoredIndex& index : stored) {
      index.reopen();
      earlier_.add(
          index.read([&](const DiskIndex& open) { return copy(open); }));
      index.close();
    }
  }

  void add(const DocumentName& name, AlignedView sketch) {
    if (!earlier_.empty() && earlier_.contains(fingerprint(name, sketch))) {
      ++repeats_;
    } else {
      writer_.add(name, sketch);
    }
  }

  IndexJob::Summary commit(const std::optional<ReadSummary>& read) && {
    const std::uint64_t documents = writer_.size();
    const std::uint64_t bytes = std::move(writer_).finish();
    std::string block(1 << 20, '\0');
    for (std::uint64_t at = 0; temporary_ && at < bytes; at += block.size()) {
      run_.poll();
      output_.write(
          {block.data(), temporary_->read_at(at, block.data(), block.size())});
    }
    // The output may replace one that another job has added to meanwhile.
    for (const StoredIndex& index : stored_) index.check_unchanged();
    output_.commit();
    return {plan_, read, stored_.size(), documents, repeats_};
  }

 private:
  // Returns the documents' fingerprints.
  std::vector<std::uint64_t> copy(const DiskIndex& index) {
    std::vector<std::uint64_t> added;
    index.for_each([&](const DocumentName& name, AlignedView sketch) {
      if (added.size() % 1024 == 0) {
        run_.advance({"copying",
                      static_cast<double>(added.size()) /
                          static_cast<double>(index.size()),
                      writer_.size()});
      }
      add(name, sketch);
      added.push_back(fingerprint(name, sketch));
    });
    return added;
  }

  static std::uint64_t fingerprint(const DocumentName& name,
                                   AlignedView sketch) {
    const std::string_view slots(
        reinterpret_cast<const char*>(sketch.slots().data()),
        sketch.slots().size_bytes());
    return string_key(slots, string_key(name.text, name.is_number ? 1 : 0));
  }

  const LshPlan& plan_;
  const std::vector<StoredIndex>& stored_;
  Run& run_;
  OutputFile output_;
  std::optional<File> temporary_;  // For an output that cannot seek.
  File* file_;
  DiskIndexWriter writer_;
  Fingerprints earlier_;
  std::uint64_t repeats_ = 0;
};

// An index does not store the recall that was asked for. If the default would
// have given its bands, that is taken to be it, and else what they reach.
double recall_of(const LshPlan& plan) {
  const LshOptions usual = {.threshold = plan.threshold(),
                            .scheme = plan.scheme()};
  const double reached = std::clamp(plan.recall(), 1e-9, 1 - 1e-9);
  const bool is_usual =
      reached >= usual.recall && LshPlan(plan.parameters(), usual) == plan;
  return is_usual ? usual.recall : reached;
}

// The tables are made anew, so the options may ask for another plan. What they
// do not name stays as it was; of several recalls, the highest.
LshPlan plan_for(const std::vector<StoredIndex>& stored,
                 const SearchOptions& search,
                 const std::optional<KeyKind>& new_keys) {
  const LshPlan& first = stored[0].plan();
  AlignedParameters parameters = first.parameters();
  const bool may_replan = search.threshold || search.recall || search.lsh;
  bool are_alike = true;
  double recall = recall_of(first);
  for (const StoredIndex& index : stored) {
    const std::string both =
        display_name(stored[0].path()) + " and " + display_name(index.path());
    try {
      parameters = merge(AlignedSketch(parameters),
                         AlignedSketch(index.plan().parameters()))
                       .parameters();
    } catch (const UnlikeSketches& error) {
      throw FileError(both, error.what());
    }
    if (index.plan() == first) continue;
    if (!may_replan) {
      throw FileError(
          both,
          "the indexes were made for different searches (" + summary_of(first) +
              "; " + summary_of(index.plan()) +
              "); `tabsketch index` with both and a --threshold joins them");
    }
    are_alike = false;
    recall = std::max(recall, recall_of(index.plan()));
  }
  parameters.keys = new_keys.value_or(parameters.keys);
  LshOptions lsh =
      lsh_options(search, {first.threshold(), recall, first.scheme()});
  if (are_alike && !search.recall && lsh.threshold == first.threshold() &&
      lsh.scheme == first.scheme()) {
    lsh.bands = first.bands();
    lsh.rows = first.rows();
  }
  return LshPlan(parameters, lsh);
}

// For a job whose paths are all indexes.
void refuse_reading_options(const ReadOptions& reading) {
  for (const auto& [is_given, flag] :
       {std::pair(reading.input && !is_integers(reading.input), "--input"),
        {!reading.fields.empty(), "--field"},
        {reading.id_field.has_value(), "--id-field"},
        {reading.records.has_value(), "--records"},
        {reading.no_header, "--no-header"},
        {reading.quotes.has_value(), "--quotes"},
        {!reading.encoding.empty(), "--encoding"}}) {
    if (!is_given) continue;
    throw InvalidArgument(std::string(flag) +
                          " is for documents, but every path is an index");
  }
}

std::uint64_t add_documents(Corpus& corpus, const LshPlan& plan,
                            IndexOutput& output) {
  const DocumentSketcher sketcher(plan.parameters());
  std::uint64_t empty = 0;
  corpus.read([&](Chunk& chunk) {
    std::vector<std::pair<DocumentName, AlignedSketch>> documents;
    std::size_t bytes = 0;
    while (const Record* record = chunk.next()) {
      DocumentName name = chunk.name();
      bytes +=
          sizeof documents[0] + name.text.size() + 4 * plan.parameters().size;
      documents.emplace_back(std::move(name), sketcher.sketch(record->text));
    }
    auto deliver = [&, documents = std::move(documents)] {
      for (const auto& [name, sketch] : documents) {
        output.add(name, sketch);
        if (sketch.empty()) ++empty;
      }
    };
    return Delivery{std::move(deliver), bytes};
  });
  return empty;
}

}  // namespace

// The output may replace an index among the inputs, since it contains it.
IndexJob::Summary run(const IndexJob& job, const RunOptions& options) {
  require_paths(job.paths);
  refuse_whole(job.reading);
  Run running(options);
  std::vector<std::string> indexes;
  std::vector<std::string> paths;
  for (const std::string& path : job.paths) {
    running.poll();
    (has_index_header(path) ? indexes : paths).push_back(path);
  }
  std::vector<StoredIndex> stored = survey(indexes, running);
  if (paths.empty()) refuse_reading_options(job.reading);
  Settings settings = {job.reading, job.sketching};
  for (const StoredIndex& index : stored) index.adopt(settings);
  std::optional<KeyKind> new_keys;
  if (!paths.empty()) new_keys = document_keys(settings);
  const LshPlan plan = stored.empty() ? LshPlan(aligned_parameters(settings),
                                                lsh_options(job.search))
                                      : plan_for(stored, job.search, new_keys);
  Corpus corpus(settings, paths, running,
                {.output = job.output, .takes_stored = true});
  corpus.refuse_to_overwrite();
  IndexOutput output(plan, stored, job.output, running);
  std::optional<ReadSummary> read;
  if (!paths.empty())
    read = corpus.summary(add_documents(corpus, plan, output));
  return std::move(output).commit(read);
}

std::optional<IndexJob::Summary> run(const MergeJob& job,
                                     const RunOptions& options) {
  Run running(options);
  if (std::none_of(job.paths.begin(), job.paths.end(), has_index_header)) {
    SketchInputs inputs(job.paths, {}, SketchKind::kFast, running);
    inputs.require_all_stored();
    inputs.store_union(job.output);
    return std::nullopt;
  }
  std::vector<StoredIndex> stored = survey(job.paths, running);
  const LshPlan plan = plan_for(stored, {}, std::nullopt);
  return IndexOutput(plan, stored, job.output, running).commit(std::nullopt);
}

}  // namespace tabsketch::corpus
