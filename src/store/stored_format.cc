#include "src/store/stored_format.h"

#include <algorithm>
#include <array>
#include <utility>

#include "tabsketch/error.h"
#include "tabsketch/string_key.h"

namespace tabsketch {
namespace {

// As in PNG: no text file starts so, and a transfer in text mode breaks it.
constexpr std::array<std::uint8_t, 8> kMagic = {0x89, 'T',  'S',  'K',
                                                '\r', '\n', 0x1A, '\n'};

constexpr std::size_t kVersionAt = 8;
constexpr std::size_t kKindAt = 10;
constexpr std::size_t kLabelBytesAt = 12;
constexpr std::size_t kTotalBytesAt = 16;
constexpr std::size_t kSeedAt = 24;
constexpr std::size_t kChecksumBytes = 8;

template <class Word>
Word word_at(std::span<const std::uint8_t> bytes, std::size_t at) {
  return internal::StoredReader::little_endian<Word>(&bytes[at]);
}

void put_word(std::uint64_t word, std::span<std::uint8_t> out) {
  for (std::size_t i = 0; i < sizeof word; ++i) {
    out[i] = static_cast<std::uint8_t>(word >> (8 * i));
  }
}

std::string_view as_text(std::span<const std::uint8_t> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

std::uint64_t checksum_of(std::span<const std::uint8_t> bytes) {
  return string_key(as_text(bytes.first(bytes.size() - kChecksumBytes)), 0);
}

bool is_label(std::string_view text) {
  return text.size() <= kMaxLabelBytes &&
         std::all_of(text.begin(), text.end(),
                     [](char c) { return c >= ' ' && c <= '~'; });
}

std::size_t wrong_magic_bytes(std::span<const std::uint8_t> start) {
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < std::min(start.size(), kMagic.size()); ++i) {
    wrong += start[i] != kMagic[i] ? 1 : 0;
  }
  return wrong;
}

}  // namespace

bool looks_stored(std::span<const std::uint8_t> start) {
  const std::size_t tolerated = start.size() >= kMagic.size() ? 1 : 0;
  return !start.empty() && wrong_magic_bytes(start) <= tolerated;
}

StoredHeader read_header(std::span<const std::uint8_t> start) {
  if (wrong_magic_bytes(start) != 0) {
    throw FormatError("not stored tabsketch data: the magic number is wrong");
  }
  if (start.size() < kStoredHeaderBytes) {
    throw FormatError("stored data is cut short: it has " +
                      std::to_string(start.size()) +
                      " bytes, less than a header");
  }
  const auto version = word_at<std::uint16_t>(start, kVersionAt);
  const auto kind = word_at<std::uint16_t>(start, kKindAt);
  const std::optional<internal::KindFacts> facts = internal::facts_of(kind);
  const int newest = facts ? facts->newest_version : internal::kCompactVersion;
  if (version > newest) {
    throw FormatError("stored data has format version " +
                      std::to_string(version) + ", newer than version " +
                      std::to_string(newest) +
                      " that this library reads; upgrade tabsketch");
  }
  if (version == 0) internal::StoredReader::fail("format version 0");
  if (!facts) {
    throw FormatError("stored data is of unknown kind " + std::to_string(kind) +
                      ": it is damaged, or from a newer tabsketch");
  }
  const auto label_bytes = word_at<std::uint32_t>(start, kLabelBytesAt);
  const auto total_bytes = word_at<std::uint64_t>(start, kTotalBytesAt);
  if (label_bytes > kMaxLabelBytes ||
      total_bytes < kStoredHeaderBytes + label_bytes + kChecksumBytes) {
    internal::StoredReader::fail("the lengths in the header are impossible");
  }
  return {version, static_cast<StoredKind>(kind),
          word_at<std::uint64_t>(start, kSeedAt), total_bytes};
}

std::string stored_label(std::span<const std::uint8_t> start) {
  read_header(start);
  const std::size_t length = word_at<std::uint32_t>(start, kLabelBytesAt);
  if (start.size() < kStoredHeaderBytes + length) {
    throw FormatError("stored data is cut short within its label");
  }
  const auto label = as_text(start.subspan(kStoredHeaderBytes, length));
  if (!is_label(label)) {
    internal::StoredReader::fail("the label is not printable ASCII");
  }
  return std::string(label);
}

namespace internal {

void seal(std::span<std::uint8_t> bytes) {
  put_word(checksum_of(bytes), bytes.last(kChecksumBytes));
}

StoredWriter::StoredWriter(StoredKind kind, std::uint64_t seed,
                           std::string_view label, int version)
    : bytes_(kMagic.begin(), kMagic.end()) {
  if (!is_label(label)) {
    throw InvalidArgument("a label must be printable ASCII of at most " +
                          std::to_string(kMaxLabelBytes) + " bytes");
  }
  write(static_cast<std::uint16_t>(version));
  write(static_cast<std::uint16_t>(kind));
  write(static_cast<std::uint32_t>(label.size()));
  write<std::uint64_t>(0);  // finish() knows the total length.
  write(seed);
  bytes_.insert(bytes_.end(), label.begin(), label.end());
}

void StoredWriter::reserve(std::size_t body_bytes) {
  bytes_.reserve(bytes_.size() + body_bytes + kChecksumBytes);
}

void StoredWriter::write_string(std::string_view text) {
  write<std::uint64_t>(text.size());
  bytes_.insert(bytes_.end(), text.begin(), text.end());
}

std::vector<std::uint8_t> StoredWriter::finish() && {
  return std::move(*this).finish_as_start_of(bytes_.size() + kChecksumBytes);
}

std::vector<std::uint8_t> StoredWriter::finish_as_start_of(
    std::uint64_t file_bytes) && {
  bytes_.resize(bytes_.size() + kChecksumBytes);
  put_word(file_bytes, std::span(bytes_).subspan(kTotalBytesAt));
  seal(bytes_);
  return std::move(bytes_);
}

StoredReader::StoredReader(std::span<const std::uint8_t> bytes)
    : header_(read_header(bytes)) {
  // Its checksum covers only its first part, so it would seem damaged.
  if (header_.kind == StoredKind::kLshIndex &&
      header_.version == kDiskIndexVersion) {
    throw FormatError(
        "the stored data is an index on disk; open it with DiskIndex");
  }
  open(bytes, bytes.size());
}

StoredReader::StoredReader(std::span<const std::uint8_t> start,
                           std::size_t body_bytes, std::uint64_t file_bytes)
    : header_(read_header(start)) {
  const std::size_t length = kStoredHeaderBytes +
                             word_at<std::uint32_t>(start, kLabelBytesAt) +
                             body_bytes + kChecksumBytes;
  open(start.first(std::min(length, start.size())), file_bytes);
}

void StoredReader::open(std::span<const std::uint8_t> bytes,
                        std::uint64_t file_bytes) {
  if (file_bytes != header_.total_bytes) {
    throw FormatError(
        std::string("stored data is ") +
        (file_bytes < header_.total_bytes ? "cut short" : "too long") +
        ": it has " + std::to_string(file_bytes) +
        " bytes, but its header says " + std::to_string(header_.total_bytes));
  }
  const std::size_t checksum_at = bytes.size() - kChecksumBytes;
  if (word_at<std::uint64_t>(bytes, checksum_at) != checksum_of(bytes)) {
    fail("the checksum does not match");
  }
  label_ = stored_label(bytes);
  body_ = bytes.first(checksum_at).subspan(kStoredHeaderBytes + label_.size());
}

std::uint64_t StoredReader::read_varint() {
  std::uint64_t number = 0;
  for (int shift = 0;; shift += 7) {
    const std::uint64_t byte = read<std::uint8_t>();
    if ((shift == 63 && byte > 1) || (shift > 0 && byte == 0)) {
      fail("a number has too many bytes");
    }
    number |= (byte & 0x7F) << shift;
    if (byte < 0x80) return number;
  }
}

std::size_t StoredReader::read_size() {
  const auto size = read<std::uint64_t>();
  if (!std::in_range<std::size_t>(size)) fail("a size exceeds this machine's");
  return static_cast<std::size_t>(size);
}

std::size_t StoredReader::read_count(std::size_t item_bytes) {
  const std::size_t count = read_size();
  if (count > body_.size() / item_bytes) {
    fail("it claims " + std::to_string(count) + " items, but only " +
         std::to_string(body_.size()) + " bytes follow");
  }
  return count;
}

std::string StoredReader::read_string() {
  return std::string(as_text(take(read_count(1))));
}

void StoredReader::finish(int version) const {
  if (version != header_.version)
    fail("the contents are not of its format version");
  if (!body_.empty()) fail("the body has bytes left over");
}

void StoredReader::fail(std::string_view problem) {
  throw FormatError("stored data is damaged: " + std::string(problem));
}

std::span<const std::uint8_t> StoredReader::take(std::size_t count) {
  if (count > body_.size()) fail("the body ends too soon");
  const auto taken = body_.first(count);
  body_ = body_.subspan(count);
  return taken;
}

}  // namespace internal
}  // namespace tabsketch
