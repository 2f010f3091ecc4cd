// gzip, zstd, xz and bzip2, through their libraries.

#ifndef TABSKETCH_TOOLS_CLI_COMPRESSION_H_
#define TABSKETCH_TOOLS_CLI_COMPRESSION_H_

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>

#include "tools/cli/platform.h"

namespace tabsketch::cli {

enum class Compression { kNone, kGzip, kZstd, kXz, kBzip2 };

// "gzip", "zstd", "xz" or "bzip2".
std::string_view name_of(Compression compression);

inline constexpr std::size_t kBytesToDetectCompression = 10;
Compression compression_in(std::string_view start);

// By the extension.
Compression compression_named(std::string_view path);
std::string_view without_compression_extension(std::string_view path);

// Decodes one member, frame or stream of a file, which may hold several.
class Decompressor {
 public:
  enum class Step { kGoesOn, kEnded, kDamaged };

  static std::unique_ptr<Decompressor> make(Compression compression);
  virtual ~Decompressor() = default;

  // Shortens `in` by what it takes, and `out` by what it fills. Both must be
  // under 4 GiB.
  virtual Step step(std::string_view& in, std::span<char>& out) = 0;
};

// Writes one stream to a file, which must outlive it. The bytes do not depend
// on the number of threads. Throws FileError.
class Compressor {
 public:
  static std::unique_ptr<Compressor> make(Compression compression, File& file,
                                          std::size_t threads);
  virtual ~Compressor() = default;

  // At most 1 GiB at a time.
  virtual void write(std::string_view bytes, bool last) = 0;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_COMPRESSION_H_
