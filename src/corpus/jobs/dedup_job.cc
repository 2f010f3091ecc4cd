#include "tabsketch/corpus/dedup_job.h"

#include <algorithm>
#include <memory>

#include "src/corpus/format.h"
#include "src/corpus/input/corpus.h"
#include "src/corpus/jobs/dedup_against.h"
#include "src/corpus/jobs/dedup_budget.h"
#include "src/corpus/jobs/dedup_input.h"
#include "src/corpus/output/kept_output.h"

namespace tabsketch::corpus {
namespace {

void check_job(const DedupJob& job) {
  const auto refuse = [](bool is_wrong, const char* message) {
    if (is_wrong) throw InvalidArgument(message);
  };
  require_paths(job.paths);
  const bool reorders = job.keep != DedupKeep::kFirst;
  refuse(job.pairs && !job.output.empty(), "--pairs excludes --output");
  refuse(job.pairs && job.containment, "--pairs excludes --containment");
  refuse(job.pairs && reorders, "--pairs drops nothing, so it excludes --keep");
  refuse(job.exact && job.estimate, "--exact excludes --estimate");
  refuse(job.keep_field.empty() == (job.keep == DedupKeep::kHighest),
         "--keep max:FIELD, and no other --keep, needs a field");
  refuse(!job.annotate.empty() && job.output.empty(),
         "--annotate needs -o; -o - writes to stdout");
  refuse(job.annotate.starts_with('/'),
         "--annotate takes the name of a field, not a JSON pointer");
  refuse(job.against.empty() && (job.containment || job.only_against ||
                                 !job.against_fields.empty()),
         "--containment, --against-field and --only-against need --against");
  refuse(job.only_against && reorders,
         "--only-against chooses among no copies, so it excludes --keep");
  refuse(job.containment && !(*job.containment > 0 && *job.containment <= 1),
         "--containment must be above 0 and at most 1");
  refuse(job.containment && job.only_against &&
             (job.search.threshold || job.search.recall || job.search.lsh ||
              job.estimate || job.sketching.sketch || job.sketching.size),
         "--containment with --only-against compares no sketches, so it "
         "excludes --threshold, --recall, --lsh, --estimate, --sketch and "
         "--size");
  refuse(std::ranges::count(job.paths, "-") +
                 std::ranges::count(job.against, "-", &Reference::path) >
             1,
         "stdin can be read only once");
}

CorpusOptions needs_of(const DedupJob& job) {
  CorpusOptions needs = {.output = job.output,
                         .will_write = !job.output.empty(),
                         .one_form = !job.output.empty() && !writes_folder(job),
                         .step = "sketching"};
  if (!job.keep_field.empty()) needs.score_field = job.keep_field;
  if (!job.annotate.empty()) needs.new_field = job.annotate;
  return needs;
}

// Of the `a` of one of the engine's pairs.
DocumentName name_of_kept(std::uint64_t id, const DedupInput& input,
                          const Against& against) {
  return id >= DedupEngine::kScreened
             ? against.screen()->name_of(id - DedupEngine::kScreened)
             : input.name_of(id);
}

// Runs the search, and tells the job and the summary what it finds. Documents
// below `first` are those of `against`.
void search(const DedupJob& job, DedupInput& input, std::uint64_t first,
            const Against& against, DedupJob::Summary& summary) {
  Duplicate last = {{UINT64_MAX, {}}, {UINT64_MAX, {}}};
  const auto tell = [&](const SimilarPair& pair) {
    const bool is_screened = pair.a >= DedupEngine::kScreened;
    const bool outside = is_screened || pair.a < first;
    const std::uint64_t number = is_screened ? pair.a - DedupEngine::kScreened
                                 : outside   ? against.indexed() + pair.a
                                             : pair.a - first;
    if (outside) ++summary.against_matches;
    if (last.earlier.number != number || last.against != outside) {
      if (!job.pairs) ++summary.clusters;
      last.against = outside;
      last.earlier.number = number;
      if (job.found) last.earlier.name = name_of_kept(pair.a, input, against);
    }
    if (!job.found) return;
    if (last.later.number != pair.b - first)
      last.later = {pair.b - first, input.name_of(pair.b)};
    last.similarity = pair.jaccard;
    job.found(last);
  };
  const DedupSummary searched = input.engine().finish(
      [&](std::span<const SimilarPair> pairs) {
        std::ranges::for_each(pairs, tell);
      },
      job.pairs ? DedupEngine::Order::kByLater
                : DedupEngine::Order::kByEarlier);
  if (job.found_all) job.found_all();
  summary.found = searched.found;
  summary.kept = summary.read.documents - (job.pairs ? 0 : summary.found);
  summary.crowded = searched.crowded;
  summary.unsure = searched.unsure;
}

void warn_of_doubts(const DedupJob& job, const DedupJob::Summary& summary,
                    Run& run) {
  if (job.estimate) {
    run.warn(
        "with --estimate, the estimate decides: some matches may be below the "
        "threshold, "
        "and half of the pairs right at it are missed");
  }
  // A few dozen versions of a text are nothing to remark on.
  if (summary.crowded >= 100) {
    run.warn(
        counted(summary.crowded, "document") +
        " are in crowds, where many share a template or a long passage. " +
        (job.estimate
             ? "There --estimate matches documents that are not similar enough"
             : "They take longer to check"));
  }
  if (summary.unsure != 0) {
    run.warn(counted(summary.unsure, "kept document") +
             " had too many candidates in a crowd to check them all, so some "
             "duplicates may remain; a --crowd-limit above " +
             std::to_string(job.crowd_limit) + " checks more");
  }
}

}  // namespace

DedupJob::Summary run(const DedupJob& job, const RunOptions& options) {
  check_job(job);
  Run running(options);
  Settings settings = {job.reading, job.sketching};
  Against against(job, settings, running);
  const LshOptions lsh = lsh_options(job.search);
  DedupJob::Summary summary = {LshPlan(aligned_parameters(settings), lsh)};
  const KeyMaker maker(settings);
  Corpus corpus(settings, job.paths, running, needs_of(job));
  corpus.refuse_to_overwrite();
  const Budget budget(job, corpus, against.corpora());
  std::unique_ptr<KeptOutput> output;
  if (writes_folder(job)) {
    output = kept_folder(job.output, job.paths, corpus, budget.writing);
  } else if (!job.output.empty()) {
    output = kept_file(job.output, corpus, budget.writing);
  }

  against.make_screen(maker, budget.search - DedupEngine::kMinMemory);
  const std::uint64_t screen_memory =
      against.screen() != nullptr ? against.screen()->memory_usage() : 0;
  const auto progress = [&](DedupPass pass, double share) {
    running.advance({name_of(pass), share, corpus.documents()});
  };
  DedupInput input(
      summary.plan.parameters(),
      {.lsh = lsh,
       .pairs = job.pairs,
       .estimate = job.estimate,
       .crowd_limit = job.crowd_limit,
       .threads = running.threads(),
       .memory =
           std::max(budget.search, screen_memory + DedupEngine::kMinMemory) -
           screen_memory,
       .temporary_folder = running.temp_dir(),
       .progress = progress},
      {.keep = job.keep,
       .only_against = job.only_against,
       .remember_originals = !job.annotate.empty()},
      maker);
  against.add_to(input);
  summary.against_documents = against.size();
  summary.against_index = against.has_index();
  const DedupEngine& engine = input.engine();
  const std::uint64_t first = engine.size();
  summary.read = corpus.summary(input.add(corpus));
  search(job, input, first, against, summary);
  // The search has read some records again.
  for (const Corpus* each : against.corpora()) each->check_unchanged();
  corpus.check_unchanged();
  if (output) {
    const auto is_duplicate = [&](std::uint64_t number) {
      return engine.is_duplicate(first + number);
    };
    const auto original_of = [&](std::uint64_t number) {
      return name_of_kept(engine.original_of(first + number).value(), input,
                          against);
    };
    output->write({is_duplicate, job.annotate, original_of});
  }

  if (corpus.documents() == 1 && !corpus.has_records() && job.against.empty()) {
    running.warn(
        "a file is one document; with --input lines or jsonl, each line is");
  }
  warn_of_doubts(job, summary, running);
  return summary;
}

bool writes_folder(const DedupJob& job) {
#ifdef _WIN32
  if (job.output.ends_with('\\')) return true;
#endif
  if (job.output.ends_with('/')) return true;
  const std::optional<FileStatus> status = status_of(job.output);
  return job.output != "-" && status &&
         status->kind == FileStatus::Kind::kFolder;
}

}  // namespace tabsketch::corpus
