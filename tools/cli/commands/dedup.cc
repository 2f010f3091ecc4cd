#include <algorithm>
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tabsketch/dedup_engine.h"
#include "tabsketch/threads.h"
#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/dedup_input.h"
#include "tools/cli/commands/dedup_screen.h"
#include "tools/cli/commands/matches.h"
#include "tools/cli/format.h"
#include "tools/cli/input/corpus.h"
#include "tools/cli/input/key_maker.h"
#include "tools/cli/input/stored_index.h"
#include "tools/cli/messages.h"
#include "tools/cli/output_file.h"

namespace tabsketch::cli {
namespace {

constexpr std::uint64_t kMebibyte = std::uint64_t{1} << 20;

// How --memory is shared out.
struct Budget {
  explicit Budget(const Options& options) {
    constexpr std::uint64_t kLeast = 24 * kMebibyte;
    constexpr std::uint64_t kProgram = 8 * kMebibyte;
    std::uint64_t all = options.memory.value_or(DedupEngine::default_memory());
    if (all < kLeast && options.memory) {
      warn("--memory is " + counted(all, "byte") +
           ", so the least that works is used, which is 24M");
    }
    all = std::max(all, kLeast);
    threads = std::min<std::uint64_t>(
        options.threads != 0 ? options.threads : available_threads(),
        all / (12 * kMebibyte));
    read_ahead = std::min(all / 8, 64 * kMebibyte);
    search = all - kProgram - read_ahead - 2 * kMebibyte * threads;
  }

  std::size_t threads;
  std::size_t read_ahead;
  std::uint64_t search;  // For the engine and the screen.
};

// What --against names. A corpus goes into the engine, unless it is a screen.
struct Against {
  // An index sets the options for sketching.
  Against(Options& options, const Budget& budget) {
    if (options.containment &&
        (options.containment == 0 || options.containment > 1)) {
      throw UsageError("--containment must be above 0 and at most 1");
    }
    std::vector<std::string> indexes;
    std::vector<std::string> documents;
    for (const std::string& path : options.against) {
      if (path == "-" && std::ranges::count(options.paths, path) != 0) {
        throw UsageError("stdin can be read only once");
      }
      (is_index(path) ? indexes : documents).push_back(path);
    }
    if (!indexes.empty()) {
      if (options.containment) {
        throw UsageError("--containment needs the documents themselves, but " +
                         printable(indexes[0]) + " is an index");
      }
      if (options.pairs) {
        throw UsageError(
            "--pairs cannot go with an index; `query` lists its matches");
      }
      screen = index_screen(indexes, options);
      has_index = true;
    }
    if (documents.empty()) return;
    Options reading = options;
    if (!options.against_fields.empty())
      reading.fields = options.against_fields;
    corpus.emplace(
        reading, documents,
        CorpusOptions{.label = "reading --against",
                      .read_ahead = budget.read_ahead,
                      .needs_fields = !options.against_fields.empty()});
    if (!options.output.empty()) corpus->refuse_to_overwrite(options.output);
    if (options.containment) {
      screen =
          containment_screen(*corpus, KeyMaker(options), *options.containment,
                             budget.search - DedupEngine::kMinMemory);
    }
  }

  std::uint64_t size() const {
    return (corpus ? corpus->documents() : 0) +
           (has_index ? screen->size() : 0);
  }

  std::optional<Corpus> corpus;
  std::unique_ptr<Screen> screen;
  bool has_index = false;
};

struct Outcome {
  DedupSummary summary;
  std::string found;
};

// Documents below `first` are those of --against.
Outcome list_pairs(DedupInput& input, std::uint64_t first, bool json) {
  std::uint64_t later = UINT64_MAX;
  std::string b;
  const auto print = [&](std::span<const SimilarPair> pairs) {
    clear_progress();
    for (const SimilarPair& pair : pairs) {
      if (std::exchange(later, pair.b) != pair.b)
        b = input.name_of(pair.b).spelled(json);
      const std::string a = input.name_of(pair.a).spelled(json);
      if (json) {
        std::cout << "{\"a\": " << a << ", \"b\": " << b
                  << ", \"jaccard\": " << json_number(pair.jaccard)
                  << (pair.a < first ? ", \"against\": true}\n" : "}\n");
      } else {
        std::cout << a << '\t' << b << '\t' << fixed(pair.jaccard, 3)
                  << (pair.a < first ? "\t(against)\n" : "\n");
      }
    }
  };
  const DedupSummary summary = input.engine().finish(print);
  return {summary, counted(summary.found, "similar pair")};
}

Outcome list_clusters(DedupInput& input, std::uint64_t first,
                      const Against& against, const Options& options) {
  const bool prints = options.output.empty() || options.json;
  std::string text;
  MatchWriter writer(options.json, "kept", "duplicates", text);
  const auto print_beyond = [&](std::size_t bytes) {
    if (text.size() <= bytes) return;
    clear_progress();
    std::cout << text;
    text.clear();
  };
  std::uint64_t clusters = 0;
  std::uint64_t outside = input.caught().size();

  std::ranges::sort(input.caught(), {}, [](const Caught& caught) {
    return std::pair(caught.match, caught.document);
  });
  std::uint64_t kept = UINT64_MAX;
  for (const Caught& caught : input.caught()) {
    if (std::exchange(kept, caught.match) != caught.match) {
      ++clusters;
      if (prints) writer.begin(against.screen->name_of(kept), "against");
    }
    if (prints) {
      writer.add(input.name_of(caught.document), caught.value,
                 options.containment ? "containment" : "jaccard");
      print_beyond(65536);
    }
  }

  kept = UINT64_MAX;
  const auto print = [&](std::span<const SimilarPair> pairs) {
    for (const SimilarPair& pair : pairs) {
      if (pair.a < first) ++outside;
      if (std::exchange(kept, pair.a) != pair.a) {
        ++clusters;
        if (prints)
          writer.begin(input.name_of(kept), kept < first ? "against" : "");
      }
      if (prints) writer.add(input.name_of(pair.b), pair.jaccard);
      print_beyond(65536);
    }
  };
  const DedupSummary summary =
      input.engine().finish(print, DedupEngine::Order::kByEarlier);
  writer.end();
  print_beyond(0);

  const std::uint64_t dropped = summary.found + input.caught().size();
  std::string found = std::to_string(input.engine().size() - first - dropped) +
                      " kept, " + counted(dropped, "duplicate") + " in " +
                      counted(clusters, "cluster");
  if (!options.against.empty()) {
    found += " (" + std::to_string(outside) + " matched the " +
             counted(against.size(), "document") + " of --against)";
  }
  return {summary, found};
}

void write_output(DedupInput& input, std::uint64_t first, Corpus& corpus,
                  OutputFile& output) {
  std::vector<bool> caught(input.engine().size());
  for (const Caught& each : input.caught()) caught[each.document] = true;
  corpus.write_kept(
      [&](std::uint64_t number) {
        return !caught[first + number] &&
               !input.engine().is_duplicate(first + number);
      },
      output);
  output.commit();
}

void warn_of_crowds(const DedupSummary& summary, const Options& options) {
  // A few dozen versions of a text are nothing to remark on.
  if (summary.crowded >= 100) {
    warn(counted(summary.crowded, "document") +
         " are in crowds, where many share a template or a long passage. " +
         (options.estimate
              ? "There --estimate matches documents that are not similar enough"
              : "They take longer to check"));
  }
  if (summary.unsure != 0) {
    warn(counted(summary.unsure, "kept document") +
         " had too many candidates in a crowd to check them all, so some "
         "duplicates "
         "may remain; a --crowd-limit above " +
         std::to_string(options.crowd_limit) + " checks more");
  }
}

}  // namespace

int run_dedup(const Options& given_options) {
  const Budget budget(given_options);
  Options options = given_options;
  options.threads = budget.threads;
  Against against(options, budget);
  const LshPlan plan(aligned_parameters(options), options.lsh);
  const KeyMaker maker(options);
  const bool writes = !options.output.empty();
  Corpus corpus(options, options.paths,
                {.will_write = writes,
                 .label = "sketching",
                 .read_ahead = budget.read_ahead});
  std::optional<OutputFile> output;
  if (writes) {
    corpus.refuse_to_overwrite(options.output);
    if (options.json && options.output == "-") {
      throw UsageError("--json and -o - would both write to stdout");
    }
    output.emplace(options.output, corpus.threads());
  }

  const std::uint64_t screen_memory =
      against.screen ? against.screen->memory_usage() : 0;
  const auto progress = [&](DedupPass pass, double share) {
    show_progress(share, corpus.documents(), name_of(pass));
  };
  DedupInput input(
      plan.parameters(),
      {.lsh = options.lsh,
       .pairs = options.pairs,
       .estimate = options.estimate,
       .crowd_limit = options.crowd_limit,
       .threads = budget.threads,
       .memory =
           std::max(budget.search, screen_memory + DedupEngine::kMinMemory) -
           screen_memory,
       .temporary_folder = options.temp_dir,
       .progress = progress},
      maker);
  if (against.corpus && !options.containment) input.add(*against.corpus);
  if (!options.against.empty() && against.size() == 0)
    warn("--against has no documents");
  input.engine().keep_all_so_far();
  const std::uint64_t first = input.engine().size();
  const std::uint64_t empty = input.add(corpus, against.screen.get());

  const Outcome outcome = options.pairs
                              ? list_pairs(input, first, options.json)
                              : list_clusters(input, first, against, options);
  std::cout.flush();
  if (output) write_output(input, first, corpus, *output);

  if (corpus.documents() == 1 && !corpus.has_records() &&
      options.against.empty()) {
    warn("a file is one document; with --input lines or jsonl, each line is");
  }
  warn_of_crowds(outcome.summary, options);
  say(corpus.summary(empty) + ": " + outcome.found + "; " + summary_of(plan) +
      (options.estimate    ? "; the estimate decides"
       : against.has_index ? "; against an index, the estimate decides"
                           : ""));
  return 0;
}

}  // namespace tabsketch::cli
