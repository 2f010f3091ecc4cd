#ifndef TABSKETCH_SRC_CORPUS_OUTPUT_FILE_H_
#define TABSKETCH_SRC_CORPUS_OUTPUT_FILE_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "src/corpus/output/compressor.h"
#include "src/corpus/platform.h"

namespace tabsketch::corpus {

// A Destination with a buffer, compressed as the extension of its name asks.
// Throws FileError, or InvalidArgument for the extension of a format that is
// not written.
class OutputFile {
 public:
  OutputFile(const std::string& path, const CompressorLimits& limits);
  explicit OutputFile(const std::string& path, std::size_t threads = 1)
      : OutputFile(path, CompressorLimits{threads}) {}

  const std::string& path() const { return path_; }

  CompressedStream& stream() { return stream_; }
  void write(std::string_view bytes) { stream_.write(bytes); }
  void write(std::span<const std::uint8_t> bytes) {
    write({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }

  // For a writer that must go back, in place of write(). Null if the output is
  // compressed or cannot seek.
  File* seekable();

  void commit();

 private:
  std::string path_;
  Destination destination_;
  CompressedStream stream_;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_OUTPUT_FILE_H_
