#ifndef TABSKETCH_TOOLS_CLI_COMMANDS_SKETCH_INPUTS_H_
#define TABSKETCH_TOOLS_CLI_COMMANDS_SKETCH_INPUTS_H_

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tabsketch/stored.h"
#include "tools/cli/input/byte_reader.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

// The paths of a command as sketches. A stored sketch is loaded. Other input is
// sketched in constant memory: like the first stored sketch if there is one,
// and else as the options say.
class SketchInputs {
 public:
  SketchInputs(const Options& options, SketchKind usual_kind);

  // The paths that are not stored sketches.
  const std::vector<std::string>& unstored() const { return unstored_; }

  // A sketch of the kind that the others will have, to check before reading.
  const AnySketch& model() const { return model_; }

  // Each path can be read once.
  StoredSketch read(std::size_t i);
  StoredSketch read_union();

  // "A and B: problem", for two inputs that do not go together.
  [[noreturn]] void fail_on(std::size_t i, std::size_t j,
                            const std::string& problem) const;

 private:
  struct Input {
    std::unique_ptr<ByteReader> open;  // Kept if it cannot be opened again.
    std::optional<StoredSketch> loaded;
  };

  std::unique_ptr<ByteReader> open(std::size_t i) const;

  Options options_;
  std::vector<Input> inputs_;
  std::vector<std::string> unstored_;
  AnySketch model_;
  std::function<AnySketch(ByteReader&, InputForm, const Options&)> sketcher_;
};

// Throws UnlikeSketches if the two differ in kind, or in what their keys stand
// for. A sketch without a label goes with any.
void check_same_kind(const StoredSketch& a, const StoredSketch& b);

// "sketches of kind ... cannot be `done`".
std::string cannot_be(const AnySketch& sketch, const std::string& done);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_COMMANDS_SKETCH_INPUTS_H_
