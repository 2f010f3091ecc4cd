// The deduplication engine, for tabsketch.dedup().

#include <algorithm>
#include <optional>

#include "tabsketch/containment.h"
#include "tabsketch/corpus/files.h"
#include "tabsketch/dedup_engine.h"
#include "tools/python/input/row_values.h"
#include "tools/python/input/texts.h"
#include "tools/python/references.h"
#include "tools/python/reporter.h"
#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

using TextBlock = std::span<const std::string_view>;
using Names = std::span<const std::string>;

// An index fills in those that are left at their defaults.
corpus::SketchSettings settings_of(const TextOptions& given) {
  const auto changed = [&given]<class T>(T TextOptions::*option) {
    return given.*option == TextOptions().*option
               ? std::nullopt
               : std::optional(given.*option);
  };
  return {.size = changed(&TextOptions::size),
          .seed = changed(&TextOptions::seed),
          .hash = changed(&TextOptions::hash),
          .shingle = changed(&TextOptions::width),
          .characters = given.unit == ShingleUnit::kCharacter,
          .symbols = given.symbols,
          .loose = given.loose};
}

// A reference is a tabsketch.Reference, or like the corpus a _dedup.Documents.
bool is_file(nb::handle reference) { return nb::hasattr(reference, "path"); }

// One call of dedup(): the references, if any, and then finish().
class DedupCall {
 public:
  DedupCall(const TextSketcher& sketcher, const DedupOptions& options,
            const DedupSelection& selection, nb::handle documents,
            Reporter& reporter)
      : shingler_(sketcher.shingler()),
        options_(options),
        documents_(documents),
        has_names_(!documents.attr("names").is_none()),
        reporter_(reporter),
        engine_(
            sketcher.parameters(), reporting(options),
            [this](std::uint64_t id, std::string_view /*label*/,
                   std::vector<std::uint64_t>& keys) {
              shingler_.append_keys(held_[id], keys);
            },
            selection) {}

  void check_against(const nb::list& references) {
    for (const nb::handle reference : references) {
      if (is_file(reference)) {
        read_file(reference, [&](TextBlock block, Names names) {
          engine_.add_texts(shingler_, block, false, {}, names);
        });
      } else {
        add(reference);
      }
    }
    engine_.keep_all_so_far();
    first_ = engine_.size();
  }

  void look_for(const nb::list& references, double share) {
    ContainmentSets sets;
    std::vector<std::uint64_t> keys;
    std::vector<std::string> all_names;
    const auto take = [&](TextBlock block, Names names) {
      for (const std::string_view text : block) {
        keys.clear();
        shingler_.append_keys(text, keys);
        sets.add(keys);
      }
      all_names.insert(all_names.end(), names.begin(), names.end());
    };
    for (const nb::handle reference : references) {
      if (is_file(reference)) {
        read_file(reference, take);
        continue;
      }
      RowValues names(reference.attr("names"));
      for (Texts texts(reference.attr("texts")); texts.next();) {
        const std::vector<std::string> some = names.names(texts.block().size());
        released([&] { take(texts.block(), some); });
      }
    }
    if (sets.single_keys() != 0) {
      reporter_.warn(
          "texts of one shingle in `against`: " +
          std::to_string(sets.single_keys()) +
          ". One that is shorter than a shingle is never found inside a "
          "longer text; a smaller width finds it");
    }
    const std::uint64_t ids = sets.size();
    const ContainmentIndex index = polling(
        [&](const auto& poll) { return std::move(sets).index(share, poll); });
    screen_with(screen_of(index, options_.crowd_limit), ids,
                [names = std::move(all_names)](std::uint64_t id) {
                  return DocumentName{names[id]};
                });
  }

  void screen_with(DedupEngine::Screen screen, std::uint64_t ids,
                   std::function<DocumentName(std::uint64_t)> name_of) {
    engine_.screen_with(std::move(screen), ids);
    screened_ = ids;
    screened_name_ = std::move(name_of);
  }

  // Adds the corpus, and passes lists of its pairs to `found`. With names, also
  // a list of the names of their kept documents.
  void finish(nb::handle found) {
    constexpr std::size_t kPairsAtOnce = 8192;
    add(documents_);
    std::vector<SimilarPair> waiting;
    DedupSummary summary;
    reporter_.run([&] {
      summary = engine_.finish([&](std::span<const SimilarPair> pairs) {
        for (const SimilarPair& pair : pairs) {
          waiting.push_back(pair);
          if (waiting.size() < kPairsAtOnce) continue;
          reporter_.with_gil([&] { deliver(waiting, found); });
          waiting.clear();
        }
      });
    });
    deliver(waiting, found);
    reporter_.report(name_of(DedupPass::kCheck), 1);
    if (summary.unsure != 0) {
      reporter_.warn(
          "kept texts with too many candidates in a crowd to check them all: " +
          std::to_string(summary.unsure) +
          ". Some duplicates may remain; a higher crowd_limit checks more");
    }
  }

 private:
  DedupOptions reporting(DedupOptions options) {
    options.progress = [this](DedupPass pass, double share) {
      // Of the sketching, the engine knows only the share of one block.
      reporter_.poll(pass == DedupPass::kSketch ? "" : name_of(pass), share);
    };
    return options;
  }

  void add(nb::handle documents) {
    const nb::object source = documents.attr("texts");
    RowValues scores(documents.attr("scores"));
    RowValues names(documents.attr("names"));
    // Texts that are in memory anyway are shingled again when their sets are
    // needed. The engine stores the keys of the others.
    const bool hold = options_.memory == 0 &&
                      (is_sequence(source) || class_has(source, "__array__"));
    const std::size_t expected = nb::len_hint(source);
    for (Texts texts(source, reading_threads());
         texts.next(hold ? &owners_ : nullptr);) {
      const TextBlock block = texts.block();
      const auto priorities = scores.scores(block.size());
      const auto labels = names.names(block.size());
      reporter_.run([&] {
        if (hold) {
          held_.resize(engine_.size());
          held_.insert(held_.end(), block.begin(), block.end());
        }
        engine_.add_texts(shingler_, block, hold, priorities, labels);
      });
      const std::size_t done = texts.first() + block.size();
      reporter_.report(name_of(DedupPass::kSketch),
                       done <= expected
                           ? std::optional(static_cast<double>(done) /
                                           static_cast<double>(expected))
                           : std::nullopt);
    }
    scores.finish();
  }

  void read_file(nb::handle given, const corpus::VisitTexts& visit) {
    const corpus::Reference reference = reference_of(given);
    const corpus::ReadOptions usual = {
        .fields = nb::cast<std::vector<std::string>>(documents_.attr("fields")),
        .id_field =
            nb::cast<std::optional<std::string>>(documents_.attr("id_field"))};
    reporter_.run([&] {
      corpus::read_texts(
          reference, usual,
          [&](TextBlock block, Names names) {
            visit(block, has_names_ ? names : Names());
          },
          reporter_.listen({.threads = reading_threads(),
                            .temp_dir = options_.temporary_folder},
                           "reading against"));
    });
  }

  // Each holds some megabytes of text, which the engine does not count.
  std::size_t reading_threads() const {
    if (options_.memory == 0) return options_.threads;
    return std::clamp<std::uint64_t>(options_.memory >> 25, 1,
                                     options_.threads);
  }

  // The references' documents have the numbers below 0: first those of the
  // screen, then those in the engine.
  void deliver(std::span<const SimilarPair> pairs, nb::handle found) const {
    static PyObject* type = nullptr;
    check_signals();
    nb::list records;
    nb::list names;
    for (auto [a, b, jaccard] : pairs) {
      const bool is_screened = a >= DedupEngine::kScreened;
      if (is_screened) a -= DedupEngine::kScreened;
      if (has_names_) {
        const std::string name =
            is_screened ? screened_name_(a).text : engine_.label(a);
        names.append(nb::bytes(name.data(), name.size()));
      }
      a -= is_screened ? first_ + screened_ : first_;
      records.append(
          owned(make_record(type, "SimilarPair", static_cast<std::int64_t>(a),
                            b - first_, jaccard)
                    .ptr()));
    }
    call_object(found, records, names);
  }

  Shingler shingler_;
  DedupOptions options_;
  nb::handle documents_;
  bool has_names_;
  Reporter& reporter_;
  Texts::Owners owners_;
  std::vector<std::string_view> held_;  // By the engine's numbers.
  std::uint64_t first_ = 0;             // The first that is not of `against`.
  std::uint64_t screened_ = 0;
  std::function<DocumentName(std::uint64_t)> screened_name_;
  DedupEngine engine_;
};

// Moves the paths of indexes out of the references.
std::vector<std::string> take_indexes(nb::list& references) {
  std::vector<std::string> indexes;
  nb::list others;
  bool says_how = false;
  for (const nb::handle reference : references) {
    corpus::Reference file;
    if (is_file(reference)) file = reference_of(reference);
    if (!file.path.empty() && corpus::is_index(file.path)) {
      indexes.push_back(file.path);
      says_how |= file.input || !file.fields.empty();
    } else {
      others.append(reference);
    }
  }
  if (says_how && others.empty()) {
    throw InvalidArgument("an index has no form and no fields to name");
  }
  references = others;
  return indexes;
}

void dedup_documents(nb::handle documents, TextSketcher sketcher,
                     const DedupOptions& options,
                     const DedupSelection& selection, nb::list references,
                     std::optional<double> containment, nb::handle found,
                     Reporter& reporter) {
  corpus::IndexMatcher indexes;
  if (const auto paths = take_indexes(references); !paths.empty()) {
    if (containment || options.pairs) {
      throw InvalidArgument(
          "containment and pairs need the texts themselves, not an index");
    }
    reporter.run([&] {
      indexes = corpus::match_indexes(paths, options.lsh.threshold,
                                      settings_of(sketcher.options()),
                                      reporter.listen({}), options.crowd_limit);
    });
    sketcher = TextSketcher(text_options(indexes.parameters));
  }
  DedupCall call(sketcher, options, selection, documents, reporter);
  if (containment) {
    call.look_for(references, *containment);
  } else {
    call.check_against(references);
  }
  if (indexes.screen) {
    call.screen_with(indexes.screen, indexes.ids, indexes.name_of);
  }
  if (options.estimate) {
    reporter.warn(
        "the estimate decides: some matches may be below the threshold, and "
        "half of the pairs right at it are missed");
  }
  call.finish(found);
}

using Size = std::variant<std::int64_t, std::string>;

std::uint64_t memory_in_bytes(const Size& size) {
  const std::string* text = std::get_if<std::string>(&size);
  if (text == nullptr) return natural("memory", std::get<std::int64_t>(size));
  try {
    return corpus::parse_size(*text);
  } catch (const InvalidArgument& error) {
    throw InvalidArgument(std::string("memory: ") + error.what());
  }
}

}  // namespace

void bind_dedup(nb::module_& module) {
  module.def("_memory_in_bytes", &memory_in_bytes, "size"_a,
             "The bytes that a size such as '512M' stands for.");
  module.def(
      "_dedup",
      [](nb::handle documents, const TextSketcher& sketcher, double threshold,
         double recall, bool pairs, bool estimate, std::int64_t crowd_limit,
         bool longest, const AnyList& against, bool only_against,
         std::optional<double> containment, const Size& memory,
         nb::handle temp_dir, std::int64_t threads, nb::handle progress,
         nb::handle found) {
        Reporter reporter(progress, 2);
        const DedupOptions options = {
            .lsh = {.threshold = threshold, .recall = recall},
            .pairs = pairs,
            .estimate = estimate,
            .crowd_limit = natural("crowd_limit", crowd_limit),
            .threads = thread_count(threads),
            .memory = memory_in_bytes(memory),
            .temporary_folder = temp_dir.is_none() ? "" : path_of(temp_dir)};
        const bool has_scores = !documents.attr("scores").is_none();
        const DedupSelection selection = {
            .keep = has_scores ? DedupKeep::kHighest
                    : longest  ? DedupKeep::kLongest
                               : DedupKeep::kFirst,
            .only_against = only_against};
        dedup_documents(documents, sketcher, options, selection, against,
                        containment, found, reporter);
      },
      "documents"_a, "sketcher"_a, "threshold"_a, "recall"_a, "pairs"_a,
      "estimate"_a, "crowd_limit"_a, "longest"_a, "against"_a, "only_against"_a,
      "containment"_a.none(), "memory"_a, "temp_dir"_a.none(), "threads"_a,
      "progress"_a.none(), "found"_a,
      "The work of tabsketch.dedup(), which describes the arguments.");
}

}  // namespace tabsketch::python
