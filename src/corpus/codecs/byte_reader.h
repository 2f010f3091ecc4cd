#ifndef TABSKETCH_SRC_CORPUS_CODECS_BYTE_READER_H_
#define TABSKETCH_SRC_CORPUS_CODECS_BYTE_READER_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "src/corpus/codecs/byte_stream.h"
#include "src/corpus/codecs/compression.h"
#include "src/corpus/codecs/encoding.h"
#include "src/corpus/errors.h"
#include "src/corpus/platform.h"

namespace tabsketch::corpus {

// The bytes of a file, or of stdin for "-", with compression undone. Throws
// FileError, of the type that fits.
class ByteReader {
 public:
  // Raw keys may begin like compressed data by chance, so with `raw` the name
  // must agree. What is read from a pipe is also written to `copy`, if given.
  explicit ByteReader(const std::string& path, bool raw = false,
                      std::shared_ptr<File> copy = nullptr);
  // Reads such a copy in place of the path.
  ByteReader(const std::string& path, std::shared_ptr<File> copy);

  const std::string& name() const { return name_; }
  const std::shared_ptr<File>& file() const { return file_; }
  Compression compression() const { return compression_; }
  const Encoding& encoding() const { return encoding_; }
  // What iconv decodes it from; else empty.
  const std::string& legacy_encoding() const { return legacy_encoding_; }

  // Of a file on disk, which would give the same bytes if it were opened again.
  const std::optional<FileStatus>& status() const { return status_; }
  // Whether it is one, and these are its very bytes, after any byte-order mark.
  bool is_direct() const {
    return status_ && compression_ == Compression::kNone &&
           encoding_.unit == 1 && legacy_encoding_.empty();
  }
  // How far into the file reading has come.
  std::uint64_t offset() const;

  // Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8 from here
  // on. Bytes that are not UTF-8 stay, so that a record can be copied
  // unchanged. Given an iconv_name(), it gives what a Decoder does, unless the
  // mark is that of another encoding.
  void decode_text(const std::string& named = {});
  // Whether such a text has ended within a character.
  bool is_cut_short() const { return is_cut_short_; }

  // What its decompressors have set aside, at most, and a limit to how much of
  // that each may fill.
  std::uint64_t decompressor_memory() const { return windows_.largest; }
  void limit_decompressors(std::uint64_t bytes) { windows_.limit = bytes; }

  // Throws file_changed() if the path no longer leads to the file as it was
  // when it was opened.
  void check_unchanged() const;

  // As ByteStream's.
  std::string_view peek(std::size_t wanted = 1) { return top_->peek(wanted); }
  void skip(std::size_t count) { top_->skip(count); }
  std::size_t read(char* out, std::size_t room) {
    return top_->read(out, room);
  }

 private:
  class FileBytes;
  class DecompressedBytes;

  struct Windows {
    std::uint64_t largest = 0;
    std::uint64_t limit = UINT64_MAX;
  };

  void open(const std::string& path, bool raw, std::shared_ptr<File> copy);

  std::string path_;
  std::string name_;
  std::shared_ptr<File> file_;
  std::optional<FileStatus> status_;
  Compression compression_ = Compression::kNone;
  Encoding encoding_;
  std::string legacy_encoding_;
  Windows windows_;
  bool is_cut_short_ = false;
  std::unique_ptr<ByteStream> top_;  // Each layer owns the one below.
  const FileBytes* bottom_ = nullptr;
};

FileError file_changed(const std::string& name);

// The problem with a record of more than `limit` bytes.
std::string too_long(std::uint64_t limit);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_CODECS_BYTE_READER_H_
