#include "tools/cli/input/text_reader.h"

#include <algorithm>
#include <array>
#include <utility>

#include "tabsketch/utf8.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {
namespace {

// Read as text, such a file would look unlike its own contents.
void warn_if_packed(const std::string& name, std::string_view start) {
  constexpr std::array<std::pair<std::string_view, const char*>, 4> kFormats = {
      {
          {"\x28\xB5\x2F\xFD", "zstd"},
          {"\xFD\x37zXZ", "xz"},
          {"BZh91AY&SY", "bzip2"},
          {"PK\x03\x04", "zip"},
      }};
  for (const auto& [magic, format] : kFormats) {
    if (start.starts_with(magic)) {
      warn(name + ": this is " + format + " data, and only gzip is unpacked");
    }
  }
}

bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

}  // namespace

TextReader::TextReader(ByteReader& bytes) : bytes_(bytes) {
  const std::string_view start = bytes.peek(kBytesToDetectEncoding);
  warn_if_packed(bytes.name(), start);
  encoding_ = detect_encoding(start);
  bytes.skip(encoding_.mark);
}

std::string_view TextReader::next() {
  constexpr std::size_t kLongestCharacter = 4;
  std::string_view piece = bytes_.peek(kLongestCharacter);
  if (encoding_.unit != 1) {
    transcoded_.clear();
    bytes_.skip(transcode(piece, encoding_, transcoded_));
    if (transcoded_.empty() && !piece.empty()) {
      warn(bytes_.name() + ": the last character is cut short");
      bytes_.skip(piece.size());
    }
    return transcoded_;
  }
  if (piece.size() >= kLongestCharacter) {
    piece.remove_suffix(utf8::unfinished_suffix(piece));
  }
  bytes_.skip(piece.size());
  if (!warned_ && !is_utf8(piece)) {
    warned_ = true;
    warn(bytes_.name() + ": bytes that are not UTF-8 are read as Windows-1252");
  }
  return piece;
}

std::string_view content_of(std::string_view line) {
  if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
  while (!line.empty() && is_line_end(line.back())) line.remove_suffix(1);
  return line;
}

std::string_view trimmed(std::string_view text) {
  const auto blank = [](unsigned char byte) { return byte <= ' '; };
  while (!text.empty() && blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && blank(text.back())) text.remove_suffix(1);
  return text;
}

LineReader::LineReader(ByteReader& bytes, std::uint64_t max_length)
    : name_(bytes.name()), text_(bytes), max_length_(max_length) {}

std::string LineReader::place() const {
  return name_ + ":" + std::to_string(number_);
}

bool LineReader::refill() {
  if (piece_.empty()) {
    piece_ = text_.next();
    next_lf_ = nullptr;
  }
  return !piece_.empty();
}

std::string_view LineReader::next_part() {
  // Remembered, or a file of CR line ends would be searched anew for each line.
  if (next_lf_ == nullptr || next_lf_ < piece_.data()) {
    next_lf_ = piece_.data() + std::min(piece_.find('\n'), piece_.size());
  }
  std::size_t end = next_lf_ - piece_.data();
  const std::size_t cr = piece_.substr(0, end).find('\r');
  if (cr != std::string_view::npos && cr + 1 < end) end = cr;
  const std::string_view part = piece_.substr(0, end + 1);
  piece_.remove_prefix(part.size());
  return part;
}

std::optional<std::string_view> LineReader::next() {
  joined_.clear();
  while (refill()) {
    std::string_view line = next_part();
    const bool complete = is_line_end(line.back());
    if (!joined_.empty() || piece_.empty()) {
      if (skipping_) joined_.clear();
      if (!complete && !skipping_ &&
          joined_.size() + line.size() > max_length_) {
        skipping_ = true;
        ++number_;
        throw LongLine(place(), too_long(max_length_));
      }
      joined_ += line;
      // The two halves of a CRLF may lie in different pieces.
      if (joined_.back() == '\r' && refill() && piece_.front() == '\n') {
        joined_ += next_part();
      }
      line = joined_;
    }
    if (!complete) continue;
    if (std::exchange(skipping_, false)) {
      joined_.clear();
      continue;
    }
    ++number_;
    if (line.size() > max_length_ && content_of(line).size() > max_length_) {
      throw LongLine(place(), too_long(max_length_));
    }
    return line;
  }
  if (joined_.empty() || skipping_) return std::nullopt;
  ++number_;
  return joined_;
}

}  // namespace tabsketch::cli
