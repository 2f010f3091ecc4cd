#include <iostream>

#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/sketch_inputs.h"
#include "tools/cli/errors.h"
#include "tools/cli/format.h"

namespace tabsketch::cli {
namespace {

template <class Sketch>
Estimate count_in(const Sketch& sketch) {
  if constexpr (requires { distinct_count(sketch); }) {
    return distinct_count(sketch);
  } else {
    throw UsageError(
        cannot_be(sketch, "counted; use --sketch hll, ull or bottomk"));
  }
}

Estimate count_in_any(const SketchVariant& any) {
  return std::visit([](const auto& sketch) { return count_in(sketch); }, any);
}

}  // namespace

int run_count(const Options& options) {
  SketchInputs inputs(options, SketchKind::kHyperLogLog);
  count_in_any(inputs.model());  // Refuses a wrong kind before the long read.
  const LoadedSketch all = inputs.read_union();
  const auto [value, low, high] = count_in_any(all.sketch);
  if (options.json) {
    std::cout << "{\"distinct\": " << fixed(value, 0)
              << ", \"low\": " << fixed(low, 0)
              << ", \"high\": " << fixed(high, 0) << "}\n";
  } else {
    std::cout << fixed(value, 0) << " distinct "
              << (options.whole       ? "values"
                  : all.label.empty() ? "keys"
                                      : all.label)
              << " (95% interval " << fixed(low, 0) << " to " << fixed(high, 0)
              << ")\n";
  }
  return 0;
}

}  // namespace tabsketch::cli
