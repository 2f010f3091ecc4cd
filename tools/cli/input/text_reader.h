// The one place where bytes become text and lines.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_TEXT_READER_H_
#define TABSKETCH_TOOLS_CLI_INPUT_TEXT_READER_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "tools/cli/errors.h"
#include "tools/cli/input/byte_reader.h"
#include "tools/cli/input/encoding.h"

namespace tabsketch::cli {

// Drops a byte-order mark and turns UTF-16 and UTF-32 into UTF-8. Bytes that
// are not UTF-8 get a warning but stay, so that a record can be copied
// unchanged; the Shingler and as_utf8() read them as Windows-1252.
class TextReader {
 public:
  explicit TextReader(ByteReader& bytes);

  // Whole characters, valid until the next call. Empty at the end.
  std::string_view next();

 private:
  ByteReader& bytes_;
  Encoding encoding_;
  std::string transcoded_;
  bool warned_ = false;
};

// A line without its line end, and without the byte-order mark that joining
// files leaves at its start.
std::string_view content_of(std::string_view line);

// Without spaces and control characters at either end.
std::string_view trimmed(std::string_view text);

// Splits at LF, CRLF or CR.
class LineReader {
 public:
  LineReader(ByteReader& bytes, std::uint64_t max_length);

  // The next line with its line end, valid until the next call. Throws
  // LongLine as soon as one passes the limit; a later call skips the rest of
  // it.
  std::optional<std::string_view> next();

  // The number of that line, from 1, and "file:number".
  std::uint64_t number() const { return number_; }
  std::string place() const;

 private:
  // The next bytes, up to and including a line end if the piece has one.
  std::string_view next_part();
  bool refill();

  const std::string& name_;
  TextReader text_;
  std::uint64_t max_length_;
  std::uint64_t number_ = 0;
  std::string_view piece_;
  const char* next_lf_ = nullptr;  // In piece_, or its end; null if not known.
  std::string joined_;             // A line that spans pieces.
  bool skipping_ = false;
};

class LongLine : public FileError {
 public:
  using FileError::FileError;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_TEXT_READER_H_
