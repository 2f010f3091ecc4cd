// `index`, and `merge` on indexes.

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "tabsketch/disk_index.h"
#include "tabsketch/string_key.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/format.h"
#include "tools/cli/input/corpus.h"
#include "tools/cli/input/key_maker.h"
#include "tools/cli/input/stored_index.h"
#include "tools/cli/messages.h"
#include "tools/cli/output_file.h"

namespace tabsketch::cli {
namespace {

struct NamedIndex {
  std::string path;
  DiskIndex index;
};

// A new index, into which a document that an earlier index brought, with the
// same name and sketch, does not go again.
class IndexOutput {
 public:
  IndexOutput(const LshPlan& plan, const Options& options, std::size_t threads)
      : output_(options.output, threads),
        file_(output_.seekable() != nullptr
                  ? output_.seekable()
                  : &temporary_.emplace(File::temporary(options.temp_dir))),
        writer_(plan, [file = file_](std::uint64_t offset, auto bytes) {
          file->write_at(offset, {reinterpret_cast<const char*>(bytes.data()),
                                  bytes.size()});
        }) {}

  void add(const DocumentName& name, AlignedView sketch) {
    if (!earlier_.empty() &&
        std::binary_search(earlier_.begin(), earlier_.end(),
                           fingerprint(name, sketch))) {
      ++repeats_;
    } else {
      writer_.add(name, sketch);
    }
  }

  void add(const NamedIndex& stored) try {
    std::vector<std::uint64_t> added;
    stored.index.for_each([&](const DocumentName& name, AlignedView sketch) {
      add(name, sketch);
      added.push_back(fingerprint(name, sketch));
    });
    std::sort(added.begin(), added.end());
    const auto middle =
        earlier_.insert(earlier_.end(), added.begin(), added.end());
    std::inplace_merge(earlier_.begin(), middle, earlier_.end());
  } catch (const FormatError& error) {
    throw FileError(display_name(stored.path), error.what());
  }

  // "12 documents in all (2 were there already)".
  std::string summary() const {
    return counted(writer_.size(), "document") + " in all" +
           (repeats_ == 0
                ? ""
                : " (" + std::to_string(repeats_) + " were there already)");
  }

  void commit() && {
    const std::uint64_t bytes = std::move(writer_).finish();
    std::string block(1 << 20, '\0');
    for (std::uint64_t at = 0; temporary_ && at < bytes; at += block.size()) {
      output_.write(
          {block.data(), temporary_->read_at(at, block.data(), block.size())});
    }
    output_.commit();
  }

 private:
  static std::uint64_t fingerprint(const DocumentName& name,
                                   AlignedView sketch) {
    const std::string_view slots(
        reinterpret_cast<const char*>(sketch.slots().data()),
        sketch.slots().size_bytes());
    return string_key(slots, string_key(name.text, name.is_number ? 1 : 0));
  }

  OutputFile output_;
  std::optional<File> temporary_;  // For an output that cannot seek.
  File* file_;
  DiskIndexWriter writer_;
  std::vector<std::uint64_t> earlier_;  // Sorted fingerprints.
  std::uint64_t repeats_ = 0;
};

// The tables are made anew, so the options may ask for another plan.
LshPlan plan_for(const std::vector<NamedIndex>& stored, const Options& options,
                 bool adds_documents) {
  const LshPlan& first = stored[0].index.plan();
  AlignedParameters parameters = first.parameters();
  const bool replans = options.given.contains("--threshold") ||
                       options.given.contains("--recall") ||
                       options.given.contains("--lsh");
  for (const auto& [path, index] : stored) {
    const std::string both =
        display_name(stored[0].path) + " and " + display_name(path);
    try {
      parameters = merge(AlignedSketch(parameters),
                         AlignedSketch(index.plan().parameters()))
                       .parameters();
    } catch (const UnlikeSketches& error) {
      throw FileError(both, error.what());
    }
    if (replans || index.plan() == first) continue;
    throw FileError(
        both,
        "the indexes were made for different searches (" + summary_of(first) +
            "; " + summary_of(index.plan()) +
            "); `tabsketch index` with both and a --threshold joins them");
  }
  if (adds_documents) parameters.keys = document_keys(options);
  LshOptions lsh = options.lsh;
  if (!options.given.contains("--threshold")) lsh.threshold = first.threshold();
  if (!options.given.contains("--lsh")) lsh.scheme = first.scheme();
  if (!replans) {
    lsh.bands = first.bands();
    lsh.rows = first.rows();
  }
  return LshPlan(parameters, lsh);
}

std::uint64_t add_documents(Corpus& corpus, const LshPlan& plan,
                            IndexOutput& output) {
  const DocumentSketcher sketcher(plan.parameters());
  std::uint64_t empty = 0;
  corpus.read([&](Chunk& chunk) {
    std::vector<std::pair<DocumentName, AlignedSketch>> documents;
    std::size_t bytes = 0;
    while (const Record* record = chunk.next()) {
      Name name = chunk.name();
      bytes +=
          sizeof documents[0] + name.text.size() + 4 * plan.parameters().size;
      documents.emplace_back(DocumentName{std::move(name.text), name.is_number},
                             sketcher.sketch(record->text));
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
int run_index(const Options& options) {
  Options adopted = options;
  std::vector<NamedIndex> stored;
  std::vector<std::string> paths;
  for (const std::string& path : adopted.paths) {
    if (is_index(path)) {
      stored.push_back({path, open_index(path)});
      adopt_index(stored.back().index, path, adopted);
    } else {
      paths.push_back(path);
    }
  }
  const LshPlan plan = stored.empty()
                           ? LshPlan(aligned_parameters(adopted), adopted.lsh)
                           : plan_for(stored, adopted, !paths.empty());
  Corpus corpus(adopted, paths);
  corpus.refuse_to_overwrite(adopted.output);
  IndexOutput output(plan, adopted, corpus.threads());
  for (const NamedIndex& index : stored) output.add(index);
  std::string summary;
  if (!paths.empty()) {
    const std::uint64_t empty = add_documents(corpus, plan, output);
    summary = corpus.summary(empty) + " indexed; ";
  }
  if (!stored.empty()) summary += output.summary() + "; ";
  std::move(output).commit();
  say(summary + summary_of(plan));
  return 0;
}

int merge_indexes(const Options& options) {
  std::vector<NamedIndex> stored;
  for (const std::string& path : options.paths)
    stored.push_back({path, open_index(path)});
  const LshPlan plan = plan_for(stored, options, false);
  IndexOutput output(plan, options, thread_count(options));
  for (const NamedIndex& index : stored) output.add(index);
  const std::string summary = output.summary();
  std::move(output).commit();
  say(summary + "; " + summary_of(plan));
  return 0;
}

}  // namespace tabsketch::cli
