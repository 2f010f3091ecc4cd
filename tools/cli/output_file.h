#ifndef TABSKETCH_TOOLS_CLI_OUTPUT_FILE_H_
#define TABSKETCH_TOOLS_CLI_OUTPUT_FILE_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "tools/cli/compression.h"
#include "tools/cli/platform.h"

namespace tabsketch::cli {

// A Destination with a buffer, compressed as the extension of its name asks.
// Throws FileError, or UsageError for the extension of a format that the
// program does not write.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path, std::size_t threads = 1);

  const std::string& path() const { return path_; }

  void write(std::string_view bytes);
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
  std::unique_ptr<Compressor> compressor_;
  std::string buffer_;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_OUTPUT_FILE_H_
