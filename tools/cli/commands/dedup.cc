#include "tabsketch/dedup.h"

#include <algorithm>
#include <cmath>
#include <iostream>
#include <optional>

#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/matches.h"
#include "tools/cli/format.h"
#include "tools/cli/input/corpus.h"
#include "tools/cli/input/key_maker.h"
#include "tools/cli/messages.h"
#include "tools/cli/output_file.h"

namespace tabsketch::cli {
namespace {

struct Document {
  Name name;
  AlignedSketch sketch;
  std::vector<std::uint64_t> keys;  // With --exact: sorted and distinct.
};

// Visits the documents in order, and returns how many were empty.
std::uint64_t read_documents(Corpus& corpus, const LshPlan& plan,
                             const std::function<void(Document&)>& visit) {
  const KeyMaker maker(corpus.options());
  const AlignedSketcher sketcher(plan.parameters());
  std::uint64_t empty = 0;
  corpus.read([&](Chunk& chunk) {
    std::vector<Document> documents;
    std::vector<std::uint64_t> keys;
    std::size_t bytes = 0;
    while (const Record* record = chunk.next()) {
      keys.clear();
      maker.append_keys(record->text, keys);
      documents.push_back({chunk.name(), sketcher.sketch(keys), {}});
      bytes += sizeof(Document) + 4 * sketcher.size();
      if (!corpus.options().exact) continue;
      std::sort(keys.begin(), keys.end());
      documents.back().keys.assign(keys.begin(),
                                   std::unique(keys.begin(), keys.end()));
      bytes += 8 * keys.size();
    }
    return Delivery{[&, documents = std::move(documents)]() mutable {
                      for (Document& document : documents) {
                        if (document.sketch.empty()) ++empty;
                        visit(document);
                      }
                    },
                    bytes};
  });
  return empty;
}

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
  const auto empty = read_documents(corpus, plan, [&](Document& document) {
    std::vector<Match> candidates = index.candidates(document.sketch);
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
    index.insert(names.size(), document.sketch);
    names.push_back(document.name);
    judge.remember(std::move(document.keys));
  });
  return corpus.summary(empty) + ": " + counted(pairs, "similar pair");
}

std::string list_clusters(Corpus& corpus, const LshPlan& plan,
                          const Options& options) {
  std::optional<OutputFile> output;
  if (!options.output.empty()) {
    corpus.refuse_to_overwrite(options.output);
    if (options.json && options.output == "-") {
      throw UsageError("--json and -o - would both write to stdout");
    }
    output.emplace(options.output, corpus.threads());
  }
  Deduplicator deduplicator(plan);
  Judge judge(options, plan);
  NameList names;
  std::vector<SimilarPair> duplicates;
  const auto empty = read_documents(corpus, plan, [&](Document& document) {
    const auto kept = deduplicator.add(
        names.size(), document.sketch,
        [&](const Match& match) { return judge.similarity(document, match); });
    if (kept) {
      duplicates.push_back({kept->id, names.size(), kept->jaccard});
      document.keys = std::vector<std::uint64_t>();
    }
    names.push_back(document.name);
    judge.remember(std::move(document.keys));
  });
  if (output) {
    auto next = duplicates.begin();
    corpus.write_kept(
        [&](std::uint64_t number) {
          const bool is_duplicate =
              next != duplicates.end() && next->b == number;
          if (is_duplicate) ++next;
          return !is_duplicate;
        },
        *output);
    output->commit();
  }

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
  return corpus.summary(empty) + ": " +
         std::to_string(names.size() - duplicates.size()) + " kept, " +
         counted(duplicates.size(), "duplicate") + " in " +
         counted(clusters, "cluster");
}

}  // namespace

int run_dedup(const Options& options) {
  const LshPlan plan(aligned_parameters(options), options.lsh);
  Corpus corpus(options, options.paths,
                {.will_write = !options.output.empty()});
  const std::string found = options.pairs
                                ? list_pairs(corpus, plan, options)
                                : list_clusters(corpus, plan, options);
  std::cout.flush();
  if (corpus.documents() == 1 && !corpus.has_records()) {
    warn("a file is one document; with --input lines or jsonl, each line is");
  }
  say(found + "; " + summary_of(plan));
  return 0;
}

}  // namespace tabsketch::cli
