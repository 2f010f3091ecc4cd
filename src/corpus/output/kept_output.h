// The output of `dedup`: one file for all the input, or a folder with a file
// for each.

#ifndef TABSKETCH_SRC_CORPUS_OUTPUT_KEPT_OUTPUT_H_
#define TABSKETCH_SRC_CORPUS_OUTPUT_KEPT_OUTPUT_H_

#include <memory>
#include <span>
#include <string>

#include "src/corpus/input/corpus.h"
#include "src/corpus/output/compressor.h"
#include "src/corpus/output/record_writer.h"

namespace tabsketch::corpus {

// Make it before the corpus is read: it refuses then what it could not finish.
// The corpus must outlive it.
class KeptOutput {
 public:
  virtual ~KeptOutput() = default;

  // Reads the corpus again, and puts the output in place.
  virtual void write(const Verdicts& verdicts) = 0;
};

// Whole files give their names.
std::unique_ptr<KeptOutput> kept_file(const std::string& path, Corpus& corpus,
                                      const CompressorLimits& limits);

// Whole files are copied. The limits are for all files that are written at
// once, each of which holds two descriptors. `inputs` are the corpus's paths.
std::unique_ptr<KeptOutput> kept_folder(const std::string& path,
                                        std::span<const std::string> inputs,
                                        Corpus& corpus,
                                        const CompressorLimits& limits);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_OUTPUT_KEPT_OUTPUT_H_
