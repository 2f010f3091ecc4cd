// The deduplication engine, for tabsketch.dedup().

#include <algorithm>
#include <optional>

#include "tabsketch/containment.h"
#include "tabsketch/dedup_engine.h"
#include "tabsketch/threads.h"
#include "tools/python/input/texts.h"
#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

// A RuntimeWarning at the line that called tabsketch.dedup().
void warn(const std::string& message) {
  if (PyErr_WarnEx(PyExc_RuntimeWarning, message.c_str(), 2) != 0) {
    throw nb::python_error();
  }
}

// One call of dedup(): the documents to check against, if any, then add() and
// finish().
class DedupCall {
 public:
  DedupCall(const TextSketcher& sketcher, DedupOptions options,
            nb::handle progress)
      : shingler_(sketcher.shingler()),
        threads_(options.threads),
        capped_(options.memory != 0),
        progress_(progress),
        engine_(sketcher.parameters(), reporting(std::move(options)),
                [this](std::uint64_t id, std::string_view /*label*/,
                       std::vector<std::uint64_t>& keys) {
                  shingler_.append_keys(held_[id], keys);
                }) {}

  void check_against(nb::handle source) {
    add(source);
    engine_.keep_all_so_far();
    against_ = engine_.size();
  }

  void look_for(nb::handle source, double share) {
    std::vector<std::uint64_t> keys;
    std::vector<std::uint64_t> offsets = {0};
    std::size_t tiny = 0;
    for (Texts texts(source); texts.next();) {
      const Released scope;
      for (const std::string_view text : texts.block()) {
        shingler_.append_keys(text, keys);
        if (keys.size() == offsets.back() + 1) ++tiny;
        offsets.push_back(keys.size());
      }
    }
    against_ = offsets.size() - 1;
    if (tiny != 0) {
      warn("texts of one shingle in `against`: " + std::to_string(tiny) +
           ". One that is shorter than a shingle is never found inside a "
           "longer text; a smaller width finds it");
    }
    const Released scope;
    wanted_.emplace(std::move(keys), std::move(offsets), share);
  }

  void add(nb::handle source) {
    // Texts that are in memory anyway are shingled again when their sets are
    // needed. The engine stores the keys of the others.
    const bool hold =
        !capped_ && (is_sequence(source) || class_has(source, "__array__"));
    const std::size_t expected = nb::len_hint(source);
    for (Texts texts(source, threads_);
         texts.next(hold ? &owners_ : nullptr);) {
      std::vector block(texts.block().begin(), texts.block().end());
      const std::size_t done = texts.first() + block.size();
      interruptibly([&] {
        if (wanted_) drop_containers(block);
        if (hold) {
          held_.resize(engine_.size());
          held_.insert(held_.end(), block.begin(), block.end());
        }
        engine_.add_texts(shingler_, block, /*fetchable=*/hold);
      });
      report(DedupPass::kSketch,
             done <= expected ? std::optional(static_cast<double>(done) /
                                              static_cast<double>(expected))
                              : std::nullopt);
    }
  }

  // In the result, the documents to check against have the numbers below 0.
  std::vector<SimilarPair> finish() {
    const std::uint64_t shift = wanted_ ? 0 : against_;
    DedupSummary summary;
    interruptibly([&] {
      const auto contained = static_cast<std::ptrdiff_t>(found_.size());
      summary = engine_.finish([&](std::span<const SimilarPair> pairs) {
        for (const auto& [a, b, jaccard] : pairs) {
          found_.push_back({a - shift, b - shift, jaccard});
        }
      });
      std::ranges::inplace_merge(found_, found_.begin() + contained, {},
                                 &SimilarPair::b);
    });
    report(DedupPass::kCheck, 1);
    if (summary.unsure != 0) {
      warn(
          "kept texts with too many candidates in a crowd to check them all: " +
          std::to_string(summary.unsure) +
          ". Some duplicates may remain; a higher crowd_limit checks more");
    }
    return std::move(found_);
  }

 private:
  DedupOptions reporting(DedupOptions options) {
    options.progress = [this](DedupPass pass, double share) {
      running_->poll([&] {
        // The engine knows only the share of one block.
        if (pass != DedupPass::kSketch) report(pass, share);
      });
    };
    return options;
  }

  void report(DedupPass pass, std::optional<double> share) const {
    if (!progress_.is_none()) call_object(progress_, name_of(pass), share);
  }

  template <class Function>
  void interruptibly(const Function& function) {
    Interruptible scope;
    running_ = &scope;
    function();
  }

  // Such a text goes on as an empty one, so that it stands for no other.
  void drop_containers(std::span<std::string_view> texts) {
    constexpr std::size_t kTextsPerTask = 16;
    std::vector<std::optional<Contained>> contained(texts.size());
    parallel_for(texts.size(), kTextsPerTask, threads_,
                 [&](std::size_t begin, std::size_t end) {
                   for (std::size_t i = begin; i < end; ++i) {
                     contained[i] = wanted_->find(shingler_.keys(texts[i]));
                   }
                 });
    for (std::size_t i = 0; i < texts.size(); ++i) {
      if (const std::optional<Contained> match = contained[i]) {
        found_.push_back(
            {match->id - against_, engine_.size() + i, match->share});
        texts[i] = "";
      }
    }
  }

  Shingler shingler_;
  std::size_t threads_;
  bool capped_;
  nb::handle progress_;
  Interruptible* running_ = nullptr;
  Texts::Owners owners_;
  std::vector<std::string_view> held_;  // By the engine's numbers.
  std::optional<ContainmentIndex> wanted_;
  std::uint64_t against_ = 0;
  std::vector<SimilarPair> found_;
  DedupEngine engine_;
};

}  // namespace

void bind_dedup(nb::module_& module) {
  module.def(
      "_dedup",
      [](nb::handle texts, const TextSketcher& sketcher, double threshold,
         double recall, bool pairs, bool estimate, std::int64_t crowd_limit,
         nb::handle against, std::optional<double> containment,
         std::int64_t memory, const std::string& temp_dir, std::int64_t threads,
         nb::handle progress) {
        DedupCall call(sketcher,
                       {.lsh = {.threshold = threshold, .recall = recall},
                        .pairs = pairs,
                        .estimate = estimate,
                        .crowd_limit = natural("crowd_limit", crowd_limit),
                        .threads = thread_count(threads),
                        .memory = natural("memory", memory),
                        .temporary_folder = temp_dir},
                       progress);
        if (containment) {
          call.look_for(against, *containment);
        } else if (!against.is_none()) {
          call.check_against(against);
        }
        call.add(texts);
        nb::typed<nb::list, SimilarPair> found;
        for (const auto& [a, b, jaccard] : call.finish()) {
          static PyObject* type = nullptr;
          found.append(
              owned(make_record(type, "SimilarPair",
                                static_cast<std::int64_t>(a), b, jaccard)
                        .ptr()));
        }
        return found;
      },
      "texts"_a.none(), "sketcher"_a, "threshold"_a, "recall"_a, "pairs"_a,
      "estimate"_a, "crowd_limit"_a, "against"_a.none(), "containment"_a.none(),
      "memory"_a, "temp_dir"_a, "threads"_a, "progress"_a.none(),
      "The work of tabsketch.dedup(), which describes the arguments.");
}

}  // namespace tabsketch::python
