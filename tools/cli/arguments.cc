#include "tools/cli/arguments.h"

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "tools/cli/declare.h"
#include "tools/cli/licenses.h"
#include "tools/cli/references.h"

namespace tabsketch::cli {
namespace {

constexpr const char* kSearchSketches = "fast; here fast or minhash";

void declare_dedup(Declare& dedup, corpus::DedupJob& job, std::string& keep,
                   ReferenceFlags& references) {
  dedup.section("Output");
  dedup.output(job.output,
               "Write the kept records, or the kept files' names. To FOLDER/, "
               "write each input file under its own name");
  dedup.value("--keep", "WHICH", keep, nonempty,
              "first|longest|max:FIELD: the copy to keep (default first)");
  dedup.value("--annotate", "FIELD", job.annotate, nonempty,
              "Drop nothing, and add this field or column: the id of the kept "
              "document that a record duplicates");
  dedup.flag("--pairs", job.pairs, "List all similar pairs");
  dedup.json();

  dedup.section("Against another corpus");
  dedup.values(
      "--against", "PATH", references.paths, nonempty,
      "Also drop what resembles this corpus or index; may be repeated");
  dedup.values("--against-input", "FORM", references.inputs,
               corpus::input_form_named,
               "As --input, for the --against before it");
  dedup.values("--against-field", "NAME", references.fields, nonempty,
               "As --field, for the --against before it");
  dedup.value("--containment", "C", job.containment, real_number,
              "Drop what holds this share of one of their documents");
  dedup.flag("--only-against", job.only_against,
             "Drop those matches, and no other duplicates");

  dedup.search_options(job);
  dedup.flag("--exact", job.exact,
             "Decide by the true similarity (the default)");
  dedup.flag(
      "--estimate", job.estimate,
      "Decide by the sketches, which drops some that are not similar enough");
  dedup.value("--crowd-limit", "N", job.crowd_limit, whole_number,
              "Candidates per key among documents that share a template "
              "(default 16)");
  dedup.sketch_options(job.sketching, kSearchSketches);
  dedup.corpus_options(job);
  dedup.value("--memory", "SIZE", job.memory, corpus::parse_size,
              "The most memory to use, such as 512M (default: half of all); "
              "temporary files take the rest");
}

void set_keep(const std::string& keep, corpus::DedupJob& job) {
  constexpr std::string_view kMax = "max:";
  if (keep.starts_with(kMax) && keep.size() > kMax.size()) {
    job.keep = DedupKeep::kHighest;
    job.keep_field = keep.substr(kMax.size());
  } else if (keep == "longest") {
    job.keep = DedupKeep::kLongest;
  } else if (keep != "first") {
    throw InvalidArgument("--keep: '" + keep +
                          "' is not one of first|longest|max:FIELD");
  }
}

}  // namespace

Command parse_arguments(int argc, char** argv, Arguments& arguments) {
  CLI::App app(
      "Similarity, distinct counts and near-duplicates, from sketches.",
      "tabsketch");
  app.formatter_fn(help_for);
  app.set_version_flag("--version", "tabsketch " TABSKETCH_VERSION);
  app.add_flag_callback(
      "--licenses", [] { throw CLI::CallForVersion(licenses(), 0); },
      "Print the licences of tabsketch and of what it holds");
  app.require_subcommand(0, 1);
  app.footer(
      "Examples:\n"
      "  tabsketch compare draft.txt final.txt\n"
      "  tabsketch count --input lines visitors.log\n"
      "  tabsketch dedup corpus.jsonl.gz --threshold 0.8 -o kept.jsonl.gz\n"
      "  tabsketch dedup --help");

  Command chosen = nullptr;
  std::vector<std::vector<std::string>*> paths;
  const auto command = [&](const std::string& name, Command run,
                           const std::string& help,
                           const std::vector<std::string>& examples) {
    CLI::App& added = *app.add_subcommand(name, help);
    std::string footer = "Examples:";
    for (const std::string& example : examples) {
      footer.append("\n  tabsketch ").append(name).append(" ").append(example);
    }
    added.footer(footer)->callback([&chosen, run] { chosen = run; });
    return Declare(added, arguments, paths);
  };

  Declare compare =
      command("compare", run_compare, "The Jaccard similarity of two inputs",
              {"draft.txt final.txt --size 1024",
               "--input ints a.ids b.ids --json", "monday.tsk tuesday.tsk"});
  compare
      .paths("FILE", arguments.compare.paths, "Two inputs or stored sketches")
      ->expected(2);
  compare.set_options(arguments.compare, "fast");
  compare.json();

  Declare count = command(
      "count", run_count, "The number of distinct items in all inputs",
      {"--input lines visitors.log", "--field url --whole crawl.jsonl.zst",
       "--shingle 1 book.txt", "week.tsk"});
  count.paths("FILE", arguments.count.paths, "Inputs or stored sketches");
  count.set_options(arguments.count, "hll");
  count.json();

  Declare sketch =
      command("sketch", run_sketch, "Store one sketch of all inputs",
              {"book.txt -o book.tsk",
               "--sketch hll --input lines monday.log -o monday.tsk"});
  sketch.paths("FILE", arguments.sketch.paths,
               "Inputs, or stored sketches to add to");
  sketch.output(arguments.sketch.output, "Where to store it")->required();
  sketch.set_options(arguments.sketch, "fast");

  Declare merge = command(
      "merge", run_merge, "Join stored sketches, or stored indexes",
      {"monday.tsk tuesday.tsk -o week.tsk", "books.tsk news.tsk -o all.tsk"});
  merge.paths("FILE", arguments.merge.paths, "Stored sketches, or indexes");
  merge.output(arguments.merge.output, "Where to store it")->required();
  merge.threads();

  Declare info = command("info", run_info, "Describe a stored sketch or index",
                         {"week.tsk"});
  info.paths("FILE", arguments.info.paths, "A stored sketch or index")
      ->expected(1);
  info.flag("--check", arguments.info.check,
            "Read all of an index, to find any damage");
  info.json();

  Declare dedup = command(
      "dedup", run_dedup, "Find clusters of near-duplicate documents",
      {"notes/ --threshold 0.9", "corpus.jsonl --id-field url --pairs --json",
       "shards/ --keep longest --memory 4G -o kept/",
       "table.csv --id-field id --annotate duplicate_of -o marked.csv",
       "train.jsonl --against test.jsonl --containment 0.8 -o clean/",
       "new/ --against old/ --against more.txt --against-input lines"});
  std::string keep = "first";
  ReferenceFlags references;
  declare_dedup(dedup, arguments.dedup, keep, references);

  Declare index =
      command("index", run_index,
              "Store a corpus for later queries, or add to an index",
              {"corpus.jsonl --id-field url -o corpus.tsk",
               "corpus.tsk more.jsonl --id-field url -o corpus.tsk"});
  index.output(arguments.index.output, "Where to store it")->required();
  index.search_options(arguments.index);
  index.sketch_options(arguments.index.sketching, kSearchSketches);
  index.corpus_options(arguments.index);

  Declare query =
      command("query", run_query, "Find documents' best matches in an index",
              {"corpus.tsk new.txt", "corpus.tsk new.jsonl --top 1 --json"});
  query.value("INDEX", "", arguments.query.index, nonempty, "A stored index")
      ->required();
  query.value("--threshold", "T", arguments.query.threshold, real_number,
              "The least similarity to list (default: the index's)");
  query.value("--top", "K", arguments.query.top, whole_number,
              "The most matches to list per document (default 10; 0: all)");
  query.corpus_options(arguments.query);
  query.json();

  command("report", run_report,
          "Verify this CPU, time it, and pick a hash family",
          {"> report.md", "--json"})
      .json();

  command("cpu", run_cpu, "Show this CPU and the kernels chosen for it",
          {"--json"})
      .json();

  Declare verify =
      command("verify", run_verify, "Check every kernel against the reference",
              {"--seed 7 --seconds 60"});
  verify.seed(arguments.verify.seed);
  verify.value("--seconds", "N", arguments.verify.seconds, real_number,
               "Keep testing for this long (default: one pass)");
  verify.json();

  try {
    app.parse(marked_words(argc, argv));
  } catch (const CLI::Success& request) {
    app.exit(request);
    return nullptr;
  } catch (const CLI::ParseError& error) {
    std::string message = error.what();
    std::erase(message, kLiteralMark);
    throw InvalidArgument(message + "; see --help");
  }
  for (std::vector<std::string>* list : paths) {
    std::ranges::transform(*list, list->begin(), unmarked);
  }
  set_keep(keep, arguments.dedup);
  set_references(references, dedup.given(), arguments.dedup);
  if (chosen == nullptr)
    throw InvalidArgument("give a command\n\n" + app.help());
  return chosen;
}

}  // namespace tabsketch::cli
