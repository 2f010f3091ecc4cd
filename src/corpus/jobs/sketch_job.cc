#include "tabsketch/corpus/sketch_job.h"

#include "src/corpus/format.h"
#include "src/corpus/jobs/sketch_inputs.h"

namespace tabsketch::corpus {
namespace {

Estimate count_in(const SketchVariant& any) {
  const auto count = [&](const auto& sketch) -> Estimate {
    if constexpr (requires { distinct_count(sketch); }) {
      return distinct_count(sketch);
    } else {
      throw InvalidArgument(
          cannot_be(any, "counted; use --sketch hll, ull or bottomk"));
    }
  };
  return std::visit(count, any);
}

}  // namespace

LoadedSketch run(const SketchJob& job, const RunOptions& options) {
  Run running(options);
  SketchInputs inputs(job.paths, {job.reading, job.sketching},
                      SketchKind::kFast, running);
  return job.output.empty() ? inputs.read_union()
                            : inputs.store_union(job.output);
}

CountJob::Summary run(const CountJob& job, const RunOptions& options) {
  Run running(options);
  SketchInputs inputs(job.paths, {job.reading, job.sketching},
                      SketchKind::kHyperLogLog, running);
  count_in(inputs.model());  // Refuses a wrong kind before the long read.
  const LoadedSketch all = inputs.read_union();
  const Estimate distinct = count_in(all.sketch);
  if (is_saturated(distinct)) running.warn(kSaturated);
  return {distinct, all.label};
}

Estimate run(const CompareJob& job, const RunOptions& options) {
  if (job.paths.size() != 2) {
    throw InvalidArgument("a comparison takes 2 paths, not " +
                          std::to_string(job.paths.size()));
  }
  Run running(options);
  SketchInputs inputs(job.paths, {job.reading, job.sketching},
                      SketchKind::kFast, running);
  const std::string advice = "; use --sketch fast, minhash, oph or bottomk";
  constexpr auto kCompares = [](const auto& sketch) {
    return requires { jaccard(sketch, sketch); };
  };
  if (job.sketching.sketch && !std::visit(kCompares, inputs.model())) {
    throw InvalidArgument(cannot_be(inputs.model(), "compared") + advice);
  }
  const std::vector<LoadedSketch> both = inputs.read_each();
  const LoadedSketch& a = both[0];
  const LoadedSketch& b = both[1];
  const auto compare = [&]<class Sketch>(const Sketch& first) -> Estimate {
    if constexpr (requires { jaccard(first, first); }) {
      const auto& second = std::get<Sketch>(b.sketch);
      if constexpr (requires { first.empty(); }) {
        const std::string none = " is empty: it has no words or keys";
        if (first.empty()) running.warn(display_name(job.paths[0]) + none);
        if (second.empty()) running.warn(display_name(job.paths[1]) + none);
      }
      return jaccard(first, second);
    } else {
      throw UnlikeSketches(cannot_be(a.sketch, "compared") + advice);
    }
  };
  try {
    check_same_kind(a, b);
    return std::visit(compare, a.sketch);
  } catch (const UnlikeSketches& error) {
    inputs.fail_on(0, 1, error.what());
  }
}

}  // namespace tabsketch::corpus
