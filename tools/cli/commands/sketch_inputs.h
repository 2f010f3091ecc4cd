#ifndef TABSKETCH_TOOLS_CLI_COMMANDS_SKETCH_INPUTS_H_
#define TABSKETCH_TOOLS_CLI_COMMANDS_SKETCH_INPUTS_H_

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tabsketch/stored.h"
#include "tools/cli/input/corpus.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

// The paths of a command as sketches. A stored sketch is loaded. Other input is
// sketched in constant memory: like the first stored sketch if there is one,
// and else as the options say.
class SketchInputs {
 public:
  SketchInputs(const Options& options, SketchKind usual_kind);

  // The numbers of the paths that are not stored sketches.
  const std::vector<std::size_t>& unstored() const { return unstored_; }

  // A sketch of the kind that the others will have, to check before reading.
  const SketchVariant& model() const { return model_; }

  // Throws UsageError if the output is an input that is not a stored sketch.
  void refuse_to_overwrite(const std::string& output) const;

  // Call one of these, once.
  std::vector<LoadedSketch> read_each();
  LoadedSketch read_union();

  // "A and B: problem", for two inputs that do not go together.
  [[noreturn]] void fail_on(std::size_t i, std::size_t j,
                            const std::string& problem) const;

 private:
  struct Input {
    std::unique_ptr<ByteReader> open;  // Kept if it cannot be opened again.
    std::optional<LoadedSketch> loaded;
  };

  std::unique_ptr<ByteReader> open(std::size_t i) const;
  void look_into(std::size_t i);
  Corpus corpus_of(std::span<const std::size_t> numbers) const;
  LoadedSketch load(std::size_t i);
  LoadedSketch sketch(std::span<const std::size_t> numbers);
  void check_fields_were_used() const;

  Options options_;
  std::vector<Input> inputs_;
  std::vector<std::size_t> stored_;
  std::vector<std::size_t> unstored_;
  bool found_records_ = false;
  SketchVariant model_;
  std::function<SketchVariant(Corpus&)> sketcher_;
};

// Throws UnlikeSketches if the two differ in kind, or in what their keys stand
// for. A sketch without a label goes with any.
void check_same_kind(const LoadedSketch& a, const LoadedSketch& b);

// "sketches of kind ... cannot be `done`".
std::string cannot_be(const SketchVariant& sketch, const std::string& done);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_COMMANDS_SKETCH_INPUTS_H_
