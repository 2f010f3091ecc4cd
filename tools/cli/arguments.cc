#include "tools/cli/arguments.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "tools/cli/errors.h"
#include "tools/cli/licenses.h"

namespace tabsketch::cli {
namespace {

// CLI11's own conversions read 010 as 8 and -1 as 2^64 - 1.
std::uint64_t whole_number(const std::string& text) {
  std::uint64_t value = 0;
  const char* end = text.data() + text.size();
  const bool hex = text.starts_with("0x");
  const auto [stop, error] =
      std::from_chars(text.data() + (hex ? 2 : 0), end, value, hex ? 16 : 10);
  if (error != std::errc() || stop != end) {
    throw UsageError("'" + text + "' is not a whole number from 0 to 2^64 - 1");
  }
  return value;
}

double real_number(const std::string& text) {
  char* stop = nullptr;
  const double value = std::strtod(text.c_str(), &stop);
  if (text.empty() || *stop != '\0' || !std::isfinite(value) || value < 0) {
    throw UsageError("'" + text +
                     "' is not a number of 0 or more, such as 0.8");
  }
  return value;
}

std::uint64_t byte_count(const std::string& text) {
  const std::size_t unit =
      std::string("KMG").find(text.empty() ? ' ' : text.back());
  const std::size_t shift = unit == std::string::npos ? 0 : 10 * (unit + 1);
  const std::string digits = text.substr(0, text.size() - (shift != 0 ? 1 : 0));
  try {
    return std::min(whole_number(digits), UINT64_MAX >> shift) << shift;
  } catch (const UsageError&) {
    throw UsageError("'" + text +
                     "' is not a size: write a whole number of bytes, "
                     "or one with K, M or G, as in 512M or 1G");
  }
}

std::string nonempty(const std::string& text) {
  if (text.empty()) throw UsageError("the name is empty");
  return text;
}

// CLI11 gives meanings of its own to [a,b], ++, %% and --. So every word that
// is not an option or the command goes through it behind this mark.
constexpr char kLiteralMark = '\x01';

std::string unmarked(const std::string& word) {
  return word.substr(word.starts_with(kLiteralMark) ? 1 : 0);
}

// In reverse order, as CLI11 takes them.
std::vector<std::string> marked_words(int argc, char** argv) {
  std::vector<std::string> words;
  bool has_command = false;
  bool options_ended = false;
  for (int i = 1; i < argc; ++i) {
    const std::string word = argv[i];
    if (word == "--" && !std::exchange(options_ended, true)) continue;
    const bool is_option = !options_ended && word.starts_with('-');
    words.push_back(is_option || !std::exchange(has_command, true)
                        ? word
                        : kLiteralMark + word);
  }
  std::reverse(words.begin(), words.end());
  return words;
}

// Declares the arguments of one command.
class Declare {
 public:
  Declare(CLI::App& command, Options& options)
      : command_(command), options_(options) {}

  template <class Target, class Parse>
  CLI::Option* value(const std::string& name, const std::string& type,
                     Target& target, Parse parse, const std::string& help) {
    const std::function<void(const std::string&)> store =
        [name, &target, parse,
         &given = options_.given](const std::string& text) {
          given.insert(name);
          try {
            target = parse(unmarked(text));
          } catch (const UsageError& error) {
            throw UsageError(name + ": " + error.what());
          }
        };
    return command_.add_option_function(name, store, help)->type_name(type);
  }

  // An option that may be repeated.
  CLI::Option* values(const std::string& name, const std::string& type,
                      std::vector<std::string>& target,
                      const std::string& help) {
    const auto store = [name, &target](const CLI::results_t& words) {
      for (const std::string& word : words) {
        target.push_back(unmarked(word));
        if (target.back().empty())
          throw UsageError(name + ": the name is empty");
      }
      return true;
    };
    return command_.add_option(name, CLI::callback_t(store), help)
        ->type_name(type)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }

  // `names` are in the order of the enumerators. An empty one is not offered.
  template <class Enum, class Target>
  void choice(const std::string& name, const std::vector<std::string>& names,
              Target& target, const std::string& help) {
    std::string all;
    for (const std::string& each : names) {
      if (!each.empty()) all += (all.empty() ? "" : "|") + each;
    }
    const auto parse = [names, all](const std::string& text) {
      const auto at = std::find(names.begin(), names.end(), text);
      if (at == names.end() || text.empty()) {
        throw UsageError("'" + text + "' is not one of " + all);
      }
      return static_cast<Enum>(at - names.begin());
    };
    value(name, "NAME", target, parse, all + ": " + help);
  }

  CLI::Option* flag(const std::string& name, bool& target,
                    const std::string& help) {
    return command_.add_flag_callback(
        name, [&target] { target = true; }, help);
  }

  CLI::Option* paths(const std::string& name, const std::string& help) {
    return command_.add_option(name, options_.paths, help + "; - is stdin")
        ->type_name("")
        ->required();
  }

  CLI::Option* output(const std::string& help) {
    return value("-o,--output", "FILE", options_.output, nonempty, help);
  }

  void json() { flag("--json", options_.json, "Print JSON"); }

  void seed() {
    value("--seed", "S", options_.seed, whole_number,
          "Random seed (default 0)");
  }

  void threads() {
    value("--threads", "N", options_.threads, whole_number,
          "Threads (default: one per usable core); never changes the result");
  }

  void sketch_options(const std::string& usual) {
    choice<SketchKind>("--sketch",
                       {"fast", "minhash", "oph", "bottomk", "hll", "ull"},
                       options_.sketch, "the sketch (default " + usual + ")");
    value("--size", "N", options_.size, whole_number,
          "Slots or registers (default 128; bottomk 1024; hll and ull 4096)");
    seed();
    choice<HashFamily>("--hash", {"mixed", "ready-made", "", "mixed16", "aes"},
                       options_.hash, "the hash family (default mixed)");
  }

  void input_options() {
    choice<InputForm>(
        "--input",
        {"text", "lines", "ints", "u32", "u64", "jsonl", "json", "csv", "tsv"},
        options_.input, "the form of input (default: by its content)");
    value("--shingle", "W", options_.shingle, whole_number,
          "Words in a shingle (default 5)");
    flag("--characters", options_.characters, "Shingle characters, not words");
    flag("--symbols", options_.symbols,
         "Keep punctuation, symbols and emoji, as code and maths need");
    values("--field", "NAME", options_.fields,
           "The field, /json/pointer or column with the text (default text); "
           "repeat it to join several");
    value("--max-record", "BYTES", options_.max_record, byte_count,
          "Refuse a longer line or document (default 256M)");
    flag("--skip-bad", options_.skip_bad,
         "Count malformed records and unreadable files, and go on");
    threads();
  }

  // For the commands that pool the keys of all records.
  void set_options() {
    input_options();
    flag("--whole", options_.whole,
         "Take a field's whole value as one key, in place of its shingles");
  }

  void corpus_options() {
    paths("PATH", "Folders, and files of text, JSON or CSV, compressed or not");
    input_options();
    value("--id-field", "NAME", options_.id_field, nonempty,
          "The field or column that names a record (default: file:line)");
    value("--temp-dir", "DIR", options_.temp_dir, nonempty,
          "Where temporary files go (default: TMPDIR, or /tmp)");
  }

  void search_options() {
    value("--threshold", "T", options_.lsh.threshold, real_number,
          "The Jaccard similarity of a near-duplicate (default 0.8)");
    value("--recall", "R", options_.lsh.recall, real_number,
          "The chance that a pair at the threshold is compared (default 0.95)");
    choice<LshScheme>("--lsh", {"banding", "sampled"}, options_.lsh.scheme,
                      "how candidates are found (default banding)");
    sketch_options("fast; here fast or minhash");
  }

 private:
  CLI::App& command_;
  Options& options_;
};

}  // namespace

Command parse_arguments(int argc, char** argv, Options& options) {
  CLI::App app(
      "Similarity, distinct counts and near-duplicates, from sketches.",
      "tabsketch");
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
  const auto command = [&](const std::string& name, Command run,
                           const std::string& help,
                           const std::vector<std::string>& examples) {
    CLI::App& added = *app.add_subcommand(name, help);
    std::string footer = "Examples:";
    for (const std::string& example : examples) {
      footer.append("\n  tabsketch ").append(name).append(" ").append(example);
    }
    added.footer(footer)->callback([&chosen, run] { chosen = run; });
    return Declare(added, options);
  };

  Declare compare =
      command("compare", run_compare, "The Jaccard similarity of two inputs",
              {"draft.txt final.txt --size 1024",
               "--input ints a.ids b.ids --json", "monday.tsk tuesday.tsk"});
  compare.paths("FILE", "Two inputs or stored sketches")->expected(2);
  compare.sketch_options("fast");
  compare.set_options();
  compare.json();

  Declare count = command(
      "count", run_count, "The number of distinct items in all inputs",
      {"--input lines visitors.log", "--field url --whole crawl.jsonl.zst",
       "--shingle 1 book.txt", "week.tsk"});
  count.paths("FILE", "Inputs or stored sketches");
  count.sketch_options("hll");
  count.set_options();
  count.json();

  Declare sketch =
      command("sketch", run_sketch, "Store one sketch of all inputs",
              {"book.txt -o book.tsk",
               "--sketch hll --input lines monday.log -o monday.tsk"});
  sketch.paths("FILE", "Inputs, or stored sketches to add to");
  sketch.output("Where to store it")->required();
  sketch.sketch_options("fast");
  sketch.set_options();

  Declare merge = command(
      "merge", run_merge, "Join stored sketches, or stored indexes",
      {"monday.tsk tuesday.tsk -o week.tsk", "books.tsk news.tsk -o all.tsk"});
  merge.paths("FILE", "Stored sketches, or indexes");
  merge.output("Where to store it")->required();
  merge.threads();

  Declare info = command("info", run_info, "Describe a stored sketch or index",
                         {"week.tsk"});
  info.paths("FILE", "A stored sketch or index")->expected(1);
  info.flag("--check", options.check,
            "Read all of an index, to find any damage");
  info.json();

  Declare dedup = command(
      "dedup", run_dedup, "Find clusters of near-duplicate documents",
      {"notes/ --threshold 0.8", "corpus.jsonl --id-field url --pairs --json",
       "shards/ --memory 4G -o kept.jsonl.zst",
       "train.jsonl --against test.jsonl --containment 0.8 -o clean.jsonl",
       "table.csv --field question --field answer -o kept.csv"});
  dedup.search_options();
  dedup.flag("--pairs", options.pairs, "List all similar pairs")
      ->excludes(dedup.output("Write the kept records, or kept files' names"));
  bool exact = false;
  dedup
      .flag("--estimate", options.estimate,
            "Decide by the sketches, which drops some that are not similar "
            "enough")
      ->excludes(dedup.flag("--exact", exact,
                            "Decide by the true similarity (the default)"));
  dedup.values(
      "--against", "PATH", options.against,
      "Also drop what resembles this corpus or index; may be repeated");
  dedup
      .values("--against-field", "NAME", options.against_fields,
              "As --field, for that corpus (default: the same)")
      ->needs("--against");
  dedup
      .value("--containment", "C", options.containment, real_number,
             "Drop what holds this share of one of that corpus's documents")
      ->needs("--against")
      ->excludes("--pairs");
  dedup.value("--memory", "SIZE", options.memory, byte_count,
              "The most memory to use, such as 512M (default: half of all); "
              "temporary files take the rest");
  dedup
      .value("--crowd-limit", "N", options.crowd_limit, whole_number,
             "Candidates per key among documents that share a template "
             "(default 16)")
      ->excludes("--estimate");
  dedup.corpus_options();
  dedup.json();

  Declare index =
      command("index", run_index,
              "Store a corpus for later queries, or add to an index",
              {"corpus.jsonl --id-field url -o corpus.tsk",
               "corpus.tsk more.jsonl --id-field url -o corpus.tsk"});
  index.output("Where to store it")->required();
  index.search_options();
  index.corpus_options();

  Declare query =
      command("query", run_query, "Find documents' best matches in an index",
              {"corpus.tsk new.txt", "corpus.tsk new.jsonl --top 1 --json"});
  query.value("INDEX", "", options.index, nonempty, "A stored index")
      ->required();
  query.value("--threshold", "T", options.min_similarity, real_number,
              "The least similarity to list (default: the index's)");
  query.value("--top", "K", options.top, whole_number,
              "The most matches to list per document (default 10; 0: all)");
  query.corpus_options();
  query.json();

  command("cpu", run_cpu, "Show this CPU and the kernels chosen for it",
          {"--json"})
      .json();

  Declare verify =
      command("verify", run_verify, "Check every kernel against the reference",
              {"--seed 7 --seconds 60"});
  verify.seed();
  verify.value("--seconds", "N", options.seconds, real_number,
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
    throw UsageError(message + "; see --help");
  }
  for (std::string& path : options.paths) path = unmarked(path);
  if (options.hash == HashFamily::kReadyMade &&
      options.input == InputForm::kU32) {
    throw UsageError("ready-made hashes must have 64 bits, not 32");
  }
  if (chosen == nullptr) throw UsageError("give a command\n\n" + app.help());
  return chosen;
}

}  // namespace tabsketch::cli
