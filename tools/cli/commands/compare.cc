#include <iostream>

#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/sketch_inputs.h"
#include "tools/cli/errors.h"
#include "tools/cli/format.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {

int run_compare(const Options& options) {
  const std::string advice = "; use --sketch fast, minhash, oph or bottomk";
  SketchInputs inputs(options, SketchKind::kFast);
  if (options.sketch == SketchKind::kHyperLogLog ||
      options.sketch == SketchKind::kUltraLogLog) {
    throw UsageError(cannot_be(inputs.model(), "compared") + advice);
  }
  const std::vector<LoadedSketch> both = inputs.read_each();
  const LoadedSketch& a = both[0];
  const LoadedSketch& b = both[1];
  const auto compare = [&]<class Sketch>(const Sketch& first) -> Estimate {
    if constexpr (requires { jaccard(first, first); }) {
      const auto& second = std::get<Sketch>(b.sketch);
      if constexpr (requires { first.empty(); }) {
        const std::string none = " is empty: it has no words or keys";
        if (first.empty()) warn(display_name(options.paths[0]) + none);
        if (second.empty()) warn(display_name(options.paths[1]) + none);
      }
      return jaccard(first, second);
    } else {
      throw UnlikeSketches(cannot_be(a.sketch, "compared") + advice);
    }
  };
  Estimate similarity;
  try {
    check_same_kind(a, b);
    similarity = std::visit(compare, a.sketch);
  } catch (const UnlikeSketches& error) {
    inputs.fail_on(0, 1, error.what());
  }

  const auto [value, low, high] = similarity;
  if (options.json) {
    std::cout << "{\"jaccard\": " << json_number(value)
              << ", \"low\": " << json_number(low)
              << ", \"high\": " << json_number(high) << "}\n";
  } else {
    std::cout << fixed(value, 3) << " Jaccard similarity (95% interval "
              << fixed(low, 3) << " to " << fixed(high, 3) << ")\n";
  }
  return 0;
}

}  // namespace tabsketch::cli
