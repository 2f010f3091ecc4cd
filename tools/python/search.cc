// The plan of LSH, and clusters of near-duplicates.

#include "tabsketch/dedup.h"
#include "tabsketch/lsh.h"
#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

using Pairs = std::vector<SimilarPair>;

void bind_plan(nb::module_& module) {
  nb::enum_<LshScheme>(module, "LshScheme", "How a sketch is cut into bands.")
      .value("BANDING", LshScheme::kBanding)
      .value("SAMPLED", LshScheme::kSampled);
  nb::class_<LshPlan> type(module, "LshPlan",
                           "The bands of locality-sensitive hashing.");
  const LshOptions defaults;
  type.def(
      "__init__",
      [](LshPlan* self, const AnyAligned& sketcher, double threshold,
         double recall, LshScheme scheme, std::int64_t bands,
         std::int64_t rows) {
        new (self) LshPlan(parameters_of(sketcher),
                           {threshold, recall, scheme, natural("bands", bands),
                            natural("rows", rows)});
      },
      "sketcher"_a, "threshold"_a = defaults.threshold,
      "recall"_a = defaults.recall, "scheme"_a = defaults.scheme, "bands"_a = 0,
      "rows"_a = 0,
      "A pair at `threshold` is a candidate with a chance of `recall`. Bands "
      "and rows of 0 are chosen to reach it.");
  def_equality(type);
  def_sketcher<AlignedSketcher>(type);
  using State =
      std::tuple<nb::bytes, double, LshScheme, std::size_t, std::size_t>;
  type.def_prop_ro("threshold", &LshPlan::threshold, "The similarity sought.")
      .def_prop_ro("scheme", &LshPlan::scheme, "How the bands are chosen.")
      .def_prop_ro("bands", &LshPlan::bands, "The number of bands.")
      .def_prop_ro("rows", &LshPlan::rows, "Slots per band.")
      .def(
          "recall",
          [](const LshPlan& self, std::optional<double> similarity) {
            return self.recall(similarity.value_or(self.threshold()));
          },
          "similarity"_a = nb::none(),
          "The chance that a pair of this similarity, by default the "
          "threshold, is a candidate.")
      .def(
          "band_keys",
          [](const LshPlan& self, const AlignedSketch& sketch) {
            return to_array(self.band_keys(sketch));
          },
          "sketch"_a, "One key per band. Candidates share a key.")
      .def(
          "band_keys",
          [](const LshPlan& self, const AlignedBatch& sketches) {
            return to_array(released([&] { return self.band_keys(sketches); }),
                            self.bands());
          },
          "sketches"_a, "A row of keys for each sketch.")
      .def("__getstate__",
           [](const LshPlan& self) {
             return State(to_python(to_bytes(AlignedSketch(self.parameters()))),
                          self.threshold(), self.scheme(), self.bands(),
                          self.rows());
           })
      .def("__setstate__", [](LshPlan* self, const State& state) {
        const auto& [empty, threshold, scheme, bands, rows] = state;
        new (self)
            LshPlan(from_bytes<AlignedSketch>(from_python(empty)).parameters(),
                    {.threshold = threshold,
                     .scheme = scheme,
                     .bands = bands,
                     .rows = rows});
      });
}

// Clusters a batch as find_duplicates() does, in steps.
Pairs find_duplicates_in_steps(const AlignedBatch& sketches, double threshold,
                               double recall, std::int64_t crowd_limit) {
  constexpr std::size_t kFirstRows = 1024;
  Deduplicator deduplicator(LshPlan(sketches.parameters(),
                                    {.threshold = threshold, .recall = recall}),
                            natural("crowd_limit", crowd_limit));
  Pairs duplicates;
  in_pieces(sketches.size(), kFirstRows,
            [&](std::size_t begin, std::size_t length) {
              for (std::size_t row = begin; row < begin + length; ++row) {
                if (const auto kept = deduplicator.add(row, sketches[row])) {
                  duplicates.push_back({kept->id, row, kept->jaccard});
                }
              }
            });
  return duplicates;
}

double ask(nb::handle similarity, std::uint64_t id) {
  const nb::object answer = call_object(similarity, id);
  double value = 0;
  if (!nb::try_cast(answer, value)) {
    refuse(answer, "the similarity function must return a number");
  }
  return value;
}

void bind_deduplication(nb::module_& module) {
  using Stream = Guarded<Deduplicator>;
  using Similarity = nb::typed<nb::callable, double(std::uint64_t)>;
  const auto crowd_limit = "crowd_limit"_a = Deduplicator::kDefaultCrowdLimit;
  nb::class_<Stream>(module, "Deduplicator",
                     "Clusters a stream of documents, and stores only those "
                     "that it keeps.")
      .def(
          "__init__",
          [](Stream* self, const LshPlan& plan, std::int64_t limit) {
            new (self)
                Stream(Deduplicator(plan, natural("crowd_limit", limit)));
          },
          "plan"_a, crowd_limit)
      .def(
          "add",
          [](Stream& self, std::uint64_t id, const AlignedSketch& sketch,
             const std::optional<Similarity>& similarity) {
            return self.write([&](Deduplicator& deduplicator) {
              return deduplicator.add(id, sketch, [&](const Match& match) {
                return similarity ? ask(*similarity, match.id) : match.jaccard;
              });
            });
          },
          "id"_a, "sketch"_a, "similarity"_a = nb::none(),
          "The kept document that this one duplicates, or None if it is kept "
          "itself.\n\n"
          "similarity(candidate's id), if given, replaces the estimate.");

  const LshOptions defaults;
  module.def("find_duplicates", &find_duplicates_in_steps, "sketches"_a,
             "threshold"_a = defaults.threshold, "recall"_a = defaults.recall,
             crowd_limit,
             "Takes the rows in order. In each pair, row b duplicates the kept "
             "row a.\n\n"
             "The estimates decide, so some pairs lie below the threshold; "
             "dedup() has none.\n"
             "A band key leads to at most `crowd_limit` kept rows; 0 is no "
             "limit.");
  module.def(
      "cluster_pairs",
      [](const std::vector<std::tuple<std::uint64_t, std::uint64_t, double>>&
             given) {
        const Released scope;
        Pairs pairs;
        pairs.reserve(given.size());
        for (const auto& [a, b, jaccard] : given) {
          pairs.push_back({a, b, jaccard});
        }
        return cluster_pairs(std::move(pairs));
      },
      "pairs"_a, "find_duplicates() from similar pairs found elsewhere.");
  module.def(
      "separate",
      [](const AlignedSketch& a, const AlignedSketch& b, double gamma,
         std::size_t r) { return separate(a, b, gamma, r); },
      "a"_a, "b"_a, "gamma"_a, "r"_a,
      "The Separate procedure: False once the slots show that J < gamma.\n\nIt "
      "starts to judge at slot r. Unless r > 1 / (1 - gamma)**3, it is False "
      "even for equal sketches. To accept most pairs at gamma + d it needs r "
      ">= 8 / d**3, which is thousands of slots; NeighborSearch has them.");
}

}  // namespace

void bind_search(nb::module_& module) {
  bind_plan(module);
  bind_deduplication(module);
}

}  // namespace tabsketch::python
