#include "src/corpus/jobs/dedup_against.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "src/corpus/format.h"
#include "src/corpus/jobs/stored_index.h"

namespace tabsketch::corpus {
namespace {

bool lacks_fields(const std::optional<InputForm>& form) {
  return form && form < InputForm::kJsonl;
}

// Whether the first record has the fields. A pipe can be read only once, and so
// is taken to have them.
bool has_fields(const std::string& path, const ReadOptions& reading, Run& run) {
  const std::optional<FileStatus> status = status_of(path);
  if (path == "-" || !status || status->kind == FileStatus::Kind::kOther) {
    return true;
  }
  struct Found {};
  const RunOptions silent = {.threads = 1};
  Run trial(silent);
  try {
    Corpus(reading, {path}, trial, {.is_reference = true})
        .read([&](Chunk& chunk) -> Delivery {
          run.poll();
          if (!chunk.is_whole_file() && chunk.next() != nullptr) throw Found();
          return {};
        });
  } catch (const Found&) {
    return true;
  } catch (const Error&) {  // The real reading meets any other cause again.
  }
  return false;
}

// Why the job cannot run against these indexes, if it cannot.
std::optional<std::string> conflict_with_indexes(
    const DedupJob& job, const std::vector<std::string>& paths) {
  if (job.containment || job.exact) {
    return std::string(job.exact ? "--exact" : "--containment") +
           " needs the documents themselves, but " + printable(paths[0]) +
           " is an index";
  }
  if (job.pairs) {
    return "--pairs cannot go with an index; `query` lists its matches";
  }
  if (job.only_against && paths.size() == job.against.size() &&
      (job.search.recall || job.search.lsh)) {
    return "with --only-against, the index decides --recall and --lsh";
  }
  for (const std::string& path : paths) {
    if (status_of(job.output) == status_of(path)) {
      return "the output would overwrite the index " + printable(path);
    }
  }
  return std::nullopt;
}

}  // namespace

Against::Against(const DedupJob& job, Settings& settings, Run& run)
    : job_(job), run_(run) {
  std::vector<std::string> indexes;
  std::vector<const Reference*> others;
  for (const Reference& reference : job.against) {
    if (is_index(reference.path)) {
      indexes.push_back(reference.path);
    } else {
      others.push_back(&reference);
    }
  }
  if (!indexes.empty()) open_indexes(indexes, settings);

  // Neighbours that are read alike are one corpus, which lists a file once.
  std::vector<std::pair<ReadOptions, std::vector<std::string>>> groups;
  for (const Reference* reference : others) {
    ReadOptions reading = reading_of(*reference, settings);
    if (groups.empty() || groups.back().first.input != reading.input ||
        groups.back().first.fields != reading.fields) {
      groups.emplace_back(std::move(reading), std::vector<std::string>());
    }
    groups.back().second.push_back(reference->path);
  }
  for (const auto& [reading, paths] : groups) {
    const bool has_own_fields =
        !reading.fields.empty() && reading.fields != settings.fields;
    corpora_.push_back(
        &owned_.emplace_back(reading, paths, run,
                             CorpusOptions{.output = job.output,
                                           .step = "reading --against",
                                           .needs_fields = has_own_fields,
                                           .takes_stored = true,
                                           .is_reference = true}));
    corpora_.back()->refuse_to_overwrite();
  }
  const auto says_how = [](const Reference& reference) {
    return reference.input || !reference.fields.empty();
  };
  if (others.empty() && (!job.against_fields.empty() ||
                         std::ranges::any_of(job.against, says_how))) {
    run.warn("--against-input and --against-field have no effect on an index");
  }
}

void Against::open_indexes(const std::vector<std::string>& paths,
                           Settings& settings) {
  if (const auto conflict = conflict_with_indexes(job_, paths)) {
    // A file which is no sound index is called that.
    for (const std::string& path : paths) const StoredIndex opened(path);
    throw InvalidArgument(*conflict);
  }
  screen_ = index_screen(paths, lsh_options(job_.search).threshold, settings,
                         run_, job_.crowd_limit);
  has_index_ = true;
}

ReadOptions Against::reading_of(const Reference& reference,
                                const ReadOptions& usual) const {
  ReadOptions reading = usual;
  if (reference.input) reading.input = reference.input;
  if (is_integers(reading.input) != is_integers(usual.input)) {
    throw InvalidArgument(
        "--against-input: sets of integers cannot be compared with texts");
  }
  if (lacks_fields(reference.input)) {
    if (!reference.fields.empty()) {
      throw InvalidArgument("--against-field needs records, but " +
                            display_name(reference.path) +
                            " has an --against-input without fields");
    }
    reading.fields.clear();
    return reading;
  }

  const bool has_own = !reference.fields.empty();
  if (!has_own && job_.against_fields.empty()) return reading;
  ReadOptions named = reading;
  named.fields = has_own ? reference.fields : job_.against_fields;
  if (lacks_fields(named.input) && !is_integers(named.input)) {
    named.input.reset();
  }
  const bool may_be_anothers =
      !has_own && std::ranges::any_of(job_.against, [](const Reference& each) {
        return !each.fields.empty();
      });
  return may_be_anothers && !has_fields(reference.path, named, run_) ? reading
                                                                     : named;
}

void Against::make_screen(const KeyMaker& maker, std::uint64_t memory) {
  if (!job_.containment) return;
  screen_ = containment_screen(corpora_, maker, *job_.containment, memory,
                               job_.crowd_limit);
}

void Against::add_to(DedupInput& input) {
  if (!job_.containment) {
    for (Corpus* corpus : corpora_) input.add(*corpus);
  }
  input.engine().keep_all_so_far();
  if (const Screen* screen = screen_.get()) {
    input.engine().screen_with(
        [screen](auto keys) { return screen->find(keys); }, screen->size());
  }
  warn_if_small();
}

std::uint64_t Against::size() const {
  std::uint64_t size = indexed();
  for (const Corpus* corpus : corpora_) size += corpus->documents();
  return size;
}

// A benchmark of one question to a line is easily taken for one long text.
void Against::warn_if_small() const {
  if (!job_.against.empty() && size() == 0) {
    run_.warn("--against has no documents");
  }
  bool has_warned = false;
  for (const Corpus* corpus : corpora_) {
    const bool was_asked_for = corpus->options().input.has_value();
    for (std::size_t i = 0; i < corpus->sources(); ++i) {
      const Source& source = corpus->source(i);
      if (!source.is_document || was_asked_for ||
          (source.in_folder && corpus->documents() != 1)) {
        continue;
      }
      run_.warn(display_name(source.path),
                "this reference is one document; with --against-input lines, "
                "each line is one, and with --against-field NAME, each record");
      has_warned = true;
    }
  }
  if (size() == 1 && !has_warned) run_.warn("--against has only one document");
}

}  // namespace tabsketch::corpus
