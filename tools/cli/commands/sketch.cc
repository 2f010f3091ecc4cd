#include <algorithm>

#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/sketch_inputs.h"
#include "tools/cli/errors.h"
#include "tools/cli/format.h"
#include "tools/cli/input/stored_index.h"
#include "tools/cli/output_file.h"

namespace tabsketch::cli {
namespace {

// The output may replace a stored input, since it contains it.
int store_union(SketchInputs& inputs, const Options& options) {
  inputs.refuse_to_overwrite(options.output);
  OutputFile output(options.output);
  const LoadedSketch all = inputs.read_union();
  output.write(to_bytes(all.sketch, all.label));
  output.commit();
  return 0;
}

}  // namespace

int run_sketch(const Options& options) {
  SketchInputs inputs(options, SketchKind::kFast);
  return store_union(inputs, options);
}

int run_merge(const Options& options) {
  if (std::any_of(options.paths.begin(), options.paths.end(), is_index)) {
    return merge_indexes(options);
  }
  SketchInputs inputs(options, SketchKind::kFast);
  if (!inputs.unstored().empty()) {
    throw FileError(display_name(options.paths[inputs.unstored()[0]]),
                    "not a stored sketch; `tabsketch sketch` makes one");
  }
  return store_union(inputs, options);
}

}  // namespace tabsketch::cli
