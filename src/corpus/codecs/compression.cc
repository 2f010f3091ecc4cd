#include "src/corpus/codecs/compression.h"

#include <array>

#include "src/corpus/format.h"

namespace tabsketch::corpus {
namespace {

struct CompressedName {
  std::string_view extension;
  Compression compression;
};

constexpr std::array<CompressedName, 6> kCompressedNames = {{
    {".gz", Compression::kGzip},
    {".gzip", Compression::kGzip},
    {".zst", Compression::kZstd},
    {".zstd", Compression::kZstd},
    {".xz", Compression::kXz},
    {".bz2", Compression::kBzip2},
}};

CompressedName compressed_name(std::string_view path) {
  for (const CompressedName& name : kCompressedNames) {
    if (has_extension(path, name.extension)) return name;
  }
  return {"", Compression::kNone};
}

}  // namespace

std::string_view name_of(Compression compression) {
  constexpr std::array<std::string_view, 5> kNames = {"", "gzip", "zstd", "xz",
                                                      "bzip2"};
  return kNames[static_cast<std::size_t>(compression)];
}

Compression compression_in(std::string_view start) {
  if (start.starts_with("\x1F\x8B")) return Compression::kGzip;
  if (start.starts_with("\xFD\x37zXZ")) return Compression::kXz;
  // pzstd begins with a frame that is to be skipped.
  if (start.starts_with("\x28\xB5\x2F\xFD") ||
      (start.size() >= 4 && (start[0] & 0xF0) == 0x50 &&
       start.substr(1, 3) == "\x2A\x4D\x18")) {
    return Compression::kZstd;
  }
  // After the block size comes the mark of a block, or of the end.
  if (start.size() >= kBytesToDetectCompression && start.starts_with("BZh") &&
      (start.substr(4, 6) == "1AY&SY" ||
       start.substr(4, 6) == "\x17\x72\x45\x38\x50\x90")) {
    return Compression::kBzip2;
  }
  return Compression::kNone;
}

Compression compression_named(std::string_view path) {
  return compressed_name(path).compression;
}

std::string_view without_compression_extension(std::string_view path) {
  path.remove_suffix(compressed_name(path).extension.size());
  return path;
}

}  // namespace tabsketch::corpus
