#include "tabsketch/dedup.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <optional>

#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/matches.h"
#include "tools/cli/format.h"
#include "tools/cli/input/corpus.h"
#include "tools/cli/messages.h"
#include "tools/cli/output_file.h"

namespace tabsketch::cli {
namespace {

// The similarity that decides: the estimate, or with --exact the truth.
// Documents are numbered in the order of the calls to remember().
class Judge {
 public:
  Judge(const Options& options, const LshPlan& plan)
      : exact_(options.exact),
        // At least four standard errors below the threshold.
        hopeless_(plan.threshold() - 2 / std::sqrt(plan.parameters().size)) {}

  double similarity(const Document& document, const Match& candidate) const {
    if (!exact_ || candidate.jaccard < hopeless_) return candidate.jaccard;
    const std::vector<std::uint64_t>& a = document.keys;
    const std::vector<std::uint64_t>& b = keys_[candidate.id];
    std::size_t both = 0;
    for (std::size_t i = 0, j = 0; i < a.size() && j < b.size();) {
      const std::uint64_t x = a[i];
      const std::uint64_t y = b[j];
      both += x == y ? 1 : 0;
      i += x <= y ? 1 : 0;
      j += y <= x ? 1 : 0;
    }
    return static_cast<double>(both) /
           static_cast<double>(a.size() + b.size() - both);
  }

  void remember(std::vector<std::uint64_t> keys) {
    if (exact_) keys_.push_back(std::move(keys));
  }

 private:
  bool exact_;
  double hopeless_;
  std::vector<std::vector<std::uint64_t>> keys_;
};

// Prints each pair when its later document is read, so none is stored.
std::string list_pairs(Corpus& corpus, const LshPlan& plan,
                       const Options& options) {
  LshIndex index(plan);
  Judge judge(options, plan);
  NameList names;
  std::uint64_t pairs = 0;
  corpus.read([&](Document& document) {
    std::vector<Match> candidates = index.candidates(*document.sketch);
    std::sort(candidates.begin(), candidates.end(),
              [](const Match& x, const Match& y) { return x.id < y.id; });
    for (const Match& candidate : candidates) {
      const double similarity = judge.similarity(document, candidate);
      if (similarity < plan.threshold()) continue;
      ++pairs;
      const std::string a = names[candidate.id].spelled(options.json);
      const std::string b = document.name.spelled(options.json);
      clear_progress();
      if (options.json) {
        std::cout << "{\"a\": " << a << ", \"b\": " << b
                  << ", \"jaccard\": " << json_number(similarity) << "}\n";
      } else {
        std::cout << a << '\t' << b << '\t' << fixed(similarity, 3) << '\n';
      }
    }
    index.insert(names.size(), *document.sketch);
    names.push_back(document.name);
    judge.remember(std::move(document.keys));
  });
  return counted(pairs, "similar pair");
}

void check_output(const Corpus& corpus, const Options& options) {
  refuse_to_overwrite(corpus.files(), options.output);
  if (options.json && options.output == "-") {
    throw UsageError("--json and -o - would both write to stdout");
  }
  for (const std::string& path : corpus.files()) {
    if (corpus.has_records(path) != corpus.has_records(corpus.files()[0])) {
      throw UsageError(
          "-o writes either records or file names, but the input has both: " +
          printable(corpus.files()[0]) + " and " + printable(path));
    }
  }
}

void write_kept(const Document& document, OutputFile& output) {
  const std::string_view record = document.record;
  if (document.line == 0) output.write(document.name.spelled(false));
  output.write(record);
  if (!record.ends_with('\n') && !record.ends_with('\r')) output.write("\n");
}

std::string list_clusters(Corpus& corpus, const LshPlan& plan,
                          const Options& options) {
  std::optional<OutputFile> output;
  if (!options.output.empty()) {
    check_output(corpus, options);
    output.emplace(options.output);
  }
  Deduplicator deduplicator(plan);
  Judge judge(options, plan);
  NameList names;
  std::vector<SimilarPair> duplicates;
  corpus.read([&](Document& document) {
    const auto kept = deduplicator.add(
        names.size(), *document.sketch,
        [&](const Match& match) { return judge.similarity(document, match); });
    if (kept) {
      duplicates.push_back({kept->id, names.size(), kept->jaccard});
      document.keys = std::vector<std::uint64_t>();
    } else if (output) {
      write_kept(document, *output);
    }
    names.push_back(document.name);
    judge.remember(std::move(document.keys));
  });
  if (output) output->commit();

  std::stable_sort(duplicates.begin(), duplicates.end(),
                   [](const auto& x, const auto& y) { return x.a < y.a; });
  std::uint64_t clusters = 0;
  std::vector<Match> members;
  for (auto next = duplicates.begin(); next != duplicates.end(); ++clusters) {
    const std::uint64_t kept = next->a;
    for (members.clear(); next != duplicates.end() && next->a == kept; ++next) {
      members.push_back({next->b, next->jaccard});
    }
    if (output && !options.json) continue;
    print_matches(options.json, "kept", names[kept], "duplicates", members,
                  [&](std::uint64_t id) { return names[id]; });
  }
  return std::to_string(names.size() - duplicates.size()) + " kept, " +
         counted(duplicates.size(), "duplicate") + " in " +
         counted(clusters, "cluster");
}

}  // namespace

int run_dedup(const Options& options) {
  const LshPlan plan(aligned_parameters(options), options.lsh);
  Corpus corpus(options, plan.parameters());
  const std::string found = options.pairs
                                ? list_pairs(corpus, plan, options)
                                : list_clusters(corpus, plan, options);
  std::cout.flush();
  if (corpus.documents() == 1 && !corpus.has_records(corpus.files()[0])) {
    warn("a file is one document; with --input lines or jsonl, each line is");
  }
  say(corpus.summary() + ": " + found + "; " + summary_of(plan));
  return 0;
}

}  // namespace tabsketch::cli
