#include "tools/cli/output_file.h"

#include "tools/cli/errors.h"
#include "tools/cli/format.h"

namespace tabsketch::cli {
namespace {

const std::string& writable_name(const std::string& path) {
  for (const char* extension : {".7z", ".arrow", ".br", ".lz4", ".lzma",
                                ".parquet", ".tar", ".tgz", ".xlsx", ".zip"}) {
    if (has_extension(without_compression_extension(path), extension)) {
      throw UsageError(printable(path) + ": " + extension +
                       " files are not written; the output keeps the form of "
                       "the input, and .gz, .zst, .xz or .bz2 compresses it");
    }
  }
  return path;
}

}  // namespace

OutputFile::OutputFile(const std::string& path, std::size_t threads)
    : path_(writable_name(path)),
      destination_(path),
      compressor_(Compressor::make(compression_named(path), destination_.file(),
                                   threads)) {}

void OutputFile::write(std::string_view bytes) {
  constexpr std::size_t kBufferBytes = 64 << 10;
  constexpr std::size_t kMostAtOnce = 1 << 20;
  if (buffer_.size() + bytes.size() > kBufferBytes) {
    compressor_->write(buffer_, false);
    buffer_.clear();
  }
  while (bytes.size() > kBufferBytes) {
    const std::string_view part = bytes.substr(0, kMostAtOnce);
    compressor_->write(part, false);
    bytes.remove_prefix(part.size());
  }
  buffer_ += bytes;
}

File* OutputFile::seekable() {
  return destination_.can_seek() &&
                 compression_named(path_) == Compression::kNone
             ? &destination_.file()
             : nullptr;
}

void OutputFile::commit() {
  compressor_->write(buffer_, true);
  destination_.commit();
}

}  // namespace tabsketch::cli
