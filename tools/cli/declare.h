// How arguments are declared to CLI11, and those that several commands share.

#ifndef TABSKETCH_TOOLS_CLI_DECLARE_H_
#define TABSKETCH_TOOLS_CLI_DECLARE_H_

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

#include "tools/cli/commands.h"
#include "tools/cli/help.h"

namespace tabsketch::cli {

// CLI11's own conversions read 010 as 8 and -1 as 2^64 - 1.
inline std::uint64_t whole_number(const std::string& text) {
  std::uint64_t value = 0;
  const char* end = text.data() + text.size();
  const bool hex = text.starts_with("0x");
  const auto [stop, error] =
      std::from_chars(text.data() + (hex ? 2 : 0), end, value, hex ? 16 : 10);
  if (error != std::errc() || stop != end) {
    throw InvalidArgument("'" + text +
                          "' is not a whole number from 0 to 2^64 - 1");
  }
  return value;
}

inline double real_number(const std::string& text) {
  char* stop = nullptr;
  const double value = std::strtod(text.c_str(), &stop);
  if (text.empty() || *stop != '\0' || !std::isfinite(value) || value < 0) {
    throw InvalidArgument("'" + text +
                          "' is not a number of 0 or more, such as 0.8");
  }
  return value;
}

inline std::string nonempty(const std::string& text) {
  if (text.empty()) throw InvalidArgument("the name is empty");
  return text;
}

// CLI11 gives meanings of its own to [a,b], ++, %% and --. So every word that
// is not an option or the command goes through it behind this mark.
inline constexpr char kLiteralMark = '\x01';

inline std::string unmarked(const std::string& word) {
  return word.substr(word.starts_with(kLiteralMark) ? 1 : 0);
}

template <class Parse>
auto parsed(const std::string& option, const std::string& word, Parse parse) {
  try {
    return parse(unmarked(word));
  } catch (const InvalidArgument& error) {
    throw InvalidArgument(option + ": " + error.what());
  }
}

// In reverse order, as CLI11 takes them.
inline std::vector<std::string> marked_words(int argc, char** argv) {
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
  // `paths` collects the lists whose words are still marked after parsing.
  Declare(CLI::App& command, Arguments& arguments,
          std::vector<std::vector<std::string>*>& paths)
      : command_(command), arguments_(arguments), paths_(paths) {}

  template <class Target, class Parse>
  CLI::Option* value(const std::string& name, const std::string& type,
                     Target& target, Parse parse, const std::string& help) {
    const std::function<void(const std::string&)> store =
        [name, &target, parse](const std::string& text) {
          target = parsed(name, text, parse);
        };
    return command_.add_option_function(name, store, help)->type_name(type);
  }

  // An option that may be repeated.
  template <class Item, class Parse>
  CLI::Option* values(const std::string& name, const std::string& type,
                      std::vector<Item>& target, Parse parse,
                      const std::string& help) {
    const auto store = [name, &target, parse](const CLI::results_t& words) {
      for (const std::string& word : words) {
        target.push_back(parsed(name, word, parse));
      }
      return true;
    };
    return command_.add_option(name, CLI::callback_t(store), help)
        ->type_name(type)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }

  // `names` are in the order of the enumerators.
  template <class Enum, class Target>
  void choice(const std::string& name, const std::vector<std::string>& names,
              Target& target, const std::string& help) {
    std::string all;
    for (const std::string& each : names) {
      all += (all.empty() ? "" : "|") + each;
    }
    const auto parse = [names, all](const std::string& text) {
      const auto at = std::find(names.begin(), names.end(), text);
      if (at == names.end()) {
        throw InvalidArgument("'" + text + "' is not one of " + all);
      }
      return static_cast<Enum>(at - names.begin());
    };
    value(name, "NAME", target, parse, all + ": " + help);
  }

  // The heading in --help of the options that follow.
  void section(const std::string& title) {
    command_.option_defaults()->group(title);
  }

  // The names of the options that were given, in their order.
  std::vector<std::string> given() const {
    std::vector<std::string> names;
    for (const CLI::Option* option : command_.parse_order()) {
      names.push_back(option->get_name());
    }
    return names;
  }

  CLI::Option* flag(const std::string& name, bool& target,
                    const std::string& help) {
    return command_.add_flag_callback(
        name, [&target] { target = true; }, help);
  }

  CLI::Option* paths(const std::string& name, std::vector<std::string>& target,
                     const std::string& help) {
    paths_.push_back(&target);
    return command_.add_option(name, target, help + "; - is stdin")
        ->type_name("")
        ->required();
  }

  CLI::Option* output(std::string& target, const std::string& help) {
    return value("-o,--output", "PATH", target, nonempty, help);
  }

  void json() { flag("--json", arguments_.json, "Print JSON"); }

  template <class Target>
  void seed(Target& target) {
    value("--seed", "S", target, whole_number, "Random seed (default 0)");
  }

  void threads() {
    value("--threads", "N", arguments_.running.threads, whole_number,
          "Threads (default: one per usable core); never changes the result");
  }

  void sketch_options(corpus::SketchSettings& sketching,
                      const std::string& usual) {
    section("Sketch");
    std::string kinds;
    for (const StoredKind kind : set_kinds()) {
      kinds.append(kinds.empty() ? "" : "|").append(name_of(kind));
    }
    value("--sketch", "NAME", sketching.sketch, set_kind_of,
          kinds + ": the sketch (default " + usual + ")");
    value("--size", "N", sketching.size, whole_number,
          "Slots or registers (default 128; bottomk 1024; hll and ull 4096)");
    seed(sketching.seed);
    std::string families;
    for (const HashFamilyName& family : hash_family_names()) {
      families.append(families.empty() ? "" : "|").append(family.short_name);
    }
    value("--hash", "NAME", sketching.hash, hash_family_of,
          families + ": the hash family (default mixed)");
  }

  void input_options(corpus::ReadOptions& reading,
                     corpus::SketchSettings& sketching) {
    section("Shingles");
    value("--shingle", "W", sketching.shingle, whole_number,
          "Words in a shingle (default 5)");
    flag("--characters", sketching.characters, "Shingle characters, not words");
    flag("--symbols", sketching.symbols,
         "Keep punctuation, symbols and emoji, as code and maths need");
    flag("--loose", sketching.loose,
         "Ignore accents, vowel points and full-width or other variant forms");
    section("Reading");
    value("--input", "FORM", reading.input, corpus::input_form_named,
          "text|lines|ints|u32|u64|jsonl|json|csv|tsv: the form of input "
          "(default: by its content)");
    values("--field", "NAME", reading.fields, nonempty,
           "The field, /json/pointer or column with the text (default text); "
           "repeat it to join several");
    value("--records", "POINTER", reading.records, nonempty,
          "The array of records within a JSON file, such as /data");
    flag("--no-header", reading.no_header,
         "A table has no header; --field is a column's number, from 1");
    choice<corpus::Quotes>("--quotes", {"double", "backslash", "none"},
                           reading.quotes,
                           "how a table escapes quotes (default double)");
    value("--encoding", "NAME", reading.encoding, nonempty,
          "The input's encoding, such as shift_jis or gbk (default: Unicode)");
    value("--max-record", "BYTES", reading.max_record, corpus::parse_size,
          "Refuse a longer line or document (default 256M)");
    flag("--skip-bad", reading.skip_bad,
         "Count malformed records and unreadable files, and go on");
  }

  // For the commands that pool the keys of all records.
  template <class Job>
  void set_options(Job& job, const std::string& usual) {
    sketch_options(job.sketching, usual);
    input_options(job.reading, job.sketching);
    flag("--whole", job.reading.whole,
         "Take a field's whole value as one key, in place of its shingles");
    section("Options");
    threads();
  }

  template <class Job>
  void corpus_options(Job& job) {
    paths("PATH", job.paths,
          "Folders, and files of text, JSON or CSV, compressed or not");
    input_options(job.reading, job.sketching);
    value("--id-field", "NAME", job.reading.id_field, nonempty,
          "The field or column that names a record (default: file:line)");
    section("Options");
    threads();
    value("--temp-dir", "DIR", arguments_.running.temp_dir, nonempty,
          "Where temporary files go (default: TMPDIR, or /tmp)");
  }

  template <class Job>
  void search_options(Job& job) {
    section("Search");
    value("--threshold", "T", job.search.threshold, real_number,
          "The Jaccard similarity of a near-duplicate (default 0.8)");
    value("--recall", "R", job.search.recall, real_number,
          "The chance that a pair at the threshold is compared (default 0.95)");
    choice<LshScheme>("--lsh", {"banding", "sampled"}, job.search.lsh,
                      "how candidates are found (default banding)");
  }

 private:
  CLI::App& command_;
  Arguments& arguments_;
  std::vector<std::vector<std::string>*>& paths_;
};

inline std::string help_for(const CLI::App* app, const std::string& name,
                            CLI::AppFormatMode /*mode*/) {
  Help help = {app->get_description(), name + " [OPTIONS]", app->get_footer()};
  for (const CLI::Option* option : app->get_options()) {
    const std::string names = option->get_name(option->get_positional(), true);
    if (option->get_positional()) {
      help.usage += " " + names + (option->get_expected_max() > 1 ? "..." : "");
      help.add("Arguments", names, option->get_description());
    } else {
      const std::string type =
          option->get_expected_min() == 0 ? "" : " " + option->get_type_name();
      help.add(option->get_group(), names + type,
               option->get_description() +
                   (option->get_required() ? " (required)" : ""));
    }
  }
  for (const CLI::App* command : app->get_subcommands({})) {
    help.usage = name + " COMMAND [OPTIONS]";
    help.add("Commands", command->get_name(), command->get_description());
  }
  return help.text();
}

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_DECLARE_H_
