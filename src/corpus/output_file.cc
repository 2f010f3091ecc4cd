#include "src/corpus/output_file.h"

#include "src/corpus/errors.h"
#include "src/corpus/format.h"

namespace tabsketch::corpus {
namespace {

const std::string& writable_name(const std::string& path) {
  if (path.empty()) throw InvalidArgument("the job has no output");
  for (const char* extension : {".7z", ".arrow", ".br", ".lz4", ".lzma",
                                ".parquet", ".tar", ".tgz", ".xlsx", ".zip"}) {
    if (has_extension(without_compression_extension(path), extension)) {
      throw InvalidArgument(
          printable(path) + ": " + extension +
          " files are not written; the output keeps the form of "
          "the input, and .gz, .zst, .xz or .bz2 compresses it");
    }
  }
  return path;
}

}  // namespace

OutputFile::OutputFile(const std::string& path, const CompressorLimits& limits)
    : path_(writable_name(path)),
      destination_(path),
      stream_(destination_.file(), compression_named(path), limits) {}

File* OutputFile::seekable() {
  return destination_.can_seek() &&
                 compression_named(path_) == Compression::kNone
             ? &destination_.file()
             : nullptr;
}

void OutputFile::commit() {
  stream_.finish();
  destination_.commit();
}

}  // namespace tabsketch::corpus
