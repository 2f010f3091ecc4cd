// gzip, zstd, xz and bzip2, through their libraries.

#ifndef TABSKETCH_SRC_CORPUS_CODECS_COMPRESSION_H_
#define TABSKETCH_SRC_CORPUS_CODECS_COMPRESSION_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "src/corpus/platform.h"

namespace tabsketch::corpus {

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
  enum class Step { kGoesOn, kEnded, kDamaged, kNeedsDictionary, kOutOfMemory };

  static std::unique_ptr<Decompressor> make(Compression compression);
  virtual ~Decompressor() = default;

  // Shortens `in` by what it takes, and `out` by what it fills. Both must be
  // under 4 GiB.
  virtual Step step(std::string_view& in, std::span<char>& out) = 0;

  // The bytes that it has set aside, once it has seen the header. Of a window,
  // it touches only as many as it has put out.
  virtual std::uint64_t memory() const = 0;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_CODECS_COMPRESSION_H_
