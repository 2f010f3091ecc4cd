#ifndef TABSKETCH_SRC_CORPUS_JOBS_SKETCH_INPUTS_H_
#define TABSKETCH_SRC_CORPUS_JOBS_SKETCH_INPUTS_H_

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "src/corpus/input/corpus.h"
#include "src/corpus/jobs/key_maker.h"
#include "tabsketch/stored.h"

namespace tabsketch::corpus {

// The warning for a count that cannot be true.
inline constexpr const char* kSaturated =
    "the counter is saturated, so this count means nothing. With --hash "
    "ready-made the keys must be random 64-bit hashes; use another family";

// The paths of a job as sketches. A stored sketch is loaded. Other input is
// sketched in constant memory: like the first stored sketch if there is one,
// and else as the options say.
class SketchInputs {
 public:
  // The paths and the run must outlive it.
  SketchInputs(const std::vector<std::string>& paths, const Settings& options,
               SketchKind usual_kind, Run& run);

  // Throws FileError if a path is not a stored sketch.
  void require_all_stored() const;

  // A sketch of the kind that the others will have, to check before reading.
  const SketchVariant& model() const { return model_; }

  // Call one of these, once.
  std::vector<LoadedSketch> read_each();
  LoadedSketch read_union();
  // The output may replace a stored input, since it contains it, but no other.
  LoadedSketch store_union(const std::string& output);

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
  Corpus corpus_of(std::span<const std::size_t> numbers,
                   const std::string& output = {}) const;
  LoadedSketch load(std::size_t i);
  LoadedSketch sketch(std::span<const std::size_t> numbers);
  void check_fields_were_used() const;

  const std::vector<std::string>& paths_;
  Settings options_;
  Run& run_;
  std::vector<Input> inputs_;
  std::vector<std::size_t> stored_;
  std::vector<std::size_t> unstored_;
  bool found_records_ = false;
  FormsRead forms_;
  SketchVariant model_;
  std::function<SketchVariant(Corpus&, const Settings&)> sketcher_;
};

// Throws UnlikeSketches if the two differ in kind, or in what their keys stand
// for. A sketch without a label goes with any.
void check_same_kind(const LoadedSketch& a, const LoadedSketch& b);

// "sketches of kind ... cannot be `done`".
std::string cannot_be(const SketchVariant& sketch, const std::string& done);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_JOBS_SKETCH_INPUTS_H_
