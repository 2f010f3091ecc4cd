// Writes gzip, zstd, xz and bzip2, within a limit on memory.

#ifndef TABSKETCH_SRC_CORPUS_OUTPUT_COMPRESSOR_H_
#define TABSKETCH_SRC_CORPUS_OUTPUT_COMPRESSOR_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <string_view>

#include "src/corpus/codecs/compression.h"
#include "src/corpus/platform.h"

namespace tabsketch::corpus {

struct CompressorLimits {
  std::size_t threads = 1;  // The bytes written do not depend on them.
  // Less memory means fewer threads, and then a smaller window.
  std::uint64_t memory = UINT64_MAX;
  // Called often. It may throw to cancel.
  std::function<void()> poll = {};
};

// The most that a CompressedStream of one of these kinds takes for each thread,
// if it is offered `memory`. That is more than the offer only if the offer is
// below the least that works.
std::uint64_t compressor_memory(const std::set<Compression>& kinds,
                                std::uint64_t memory);

// One stream to a file, which must outlive it, through a buffer. Throws
// FileError.
class CompressedStream {
 public:
  CompressedStream(File& file, Compression compression,
                   const CompressorLimits& limits);
  ~CompressedStream();

  void write(std::string_view bytes);
  void finish();

  class Codec;

 private:
  std::unique_ptr<Codec> codec_;
  std::string buffer_;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_OUTPUT_COMPRESSOR_H_
