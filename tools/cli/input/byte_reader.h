#ifndef TABSKETCH_TOOLS_CLI_INPUT_BYTE_READER_H_
#define TABSKETCH_TOOLS_CLI_INPUT_BYTE_READER_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "tools/cli/compression.h"
#include "tools/cli/input/byte_stream.h"
#include "tools/cli/input/encoding.h"
#include "tools/cli/platform.h"

namespace tabsketch::cli {

// The bytes of a file, or of stdin for "-", with compression undone. Throws
// FileError.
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

  // Of a file on disk, which would give the same bytes if it were opened again.
  const std::optional<FileStatus>& status() const { return status_; }
  // Whether it is one, and these are its very bytes, after any byte-order mark.
  bool is_direct() const {
    return status_ && compression_ == Compression::kNone && encoding_.unit == 1;
  }
  // How far into the file reading has come.
  std::uint64_t offset() const;

  // Drops a byte-order mark, and turns UTF-16 and UTF-32 into UTF-8 from here
  // on. Bytes that are not UTF-8 stay, so that a record can be copied
  // unchanged.
  void decode_text();

  // As ByteStream's.
  std::string_view peek(std::size_t wanted = 1) { return top_->peek(wanted); }
  void skip(std::size_t count) { top_->skip(count); }
  std::size_t read(char* out, std::size_t room) {
    return top_->read(out, room);
  }

 private:
  class FileBytes;

  void open(const std::string& path, bool raw, std::shared_ptr<File> copy);

  std::string name_;
  std::shared_ptr<File> file_;
  std::optional<FileStatus> status_;
  Compression compression_ = Compression::kNone;
  Encoding encoding_;
  std::unique_ptr<ByteStream> top_;  // Each layer owns the one below.
  const FileBytes* bottom_ = nullptr;
};

// The problem with a record of more than `limit` bytes.
std::string too_long(std::uint64_t limit);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_BYTE_READER_H_
