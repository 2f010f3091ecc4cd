// The envelope of docs/format.md: header, label, body, checksum. Every stored
// byte goes through this one writer and this one bounds-checked reader.

#ifndef TABSKETCH_SRC_STORE_STORED_FORMAT_H_
#define TABSKETCH_SRC_STORE_STORED_FORMAT_H_

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/store/kinds.h"
#include "tabsketch/stored.h"

namespace tabsketch::internal {

class StoredWriter {
 public:
  // Throws InvalidArgument on a label that to_bytes() would refuse.
  // `version` is the lowest that can hold the contents, so that every release
  // that could read them does.
  StoredWriter(StoredKind kind, std::uint64_t seed, std::string_view label,
               int version = 1);

  // Makes room for that much more body, so that a large one is not copied.
  void reserve(std::size_t body_bytes);

  template <std::unsigned_integral Word>
  void write(Word word) {
    for (std::size_t i = 0; i < sizeof(Word); ++i) {
      bytes_.push_back(static_cast<std::uint8_t>(word >> (8 * i)));
    }
  }

  // Seven bits a byte, the lowest first; a set top bit says that more follow.
  void write_varint(std::uint64_t number) {
    for (; number >= 0x80; number >>= 7) {
      bytes_.push_back(static_cast<std::uint8_t>(number | 0x80));
    }
    bytes_.push_back(static_cast<std::uint8_t>(number));
  }

  // So many more bytes, for the caller to fill before its next call.
  std::span<std::uint8_t> extend(std::size_t count) {
    bytes_.resize(bytes_.size() + count);
    return std::span(bytes_).last(count);
  }

  // The number of words in 8 bytes, then the words.
  template <std::unsigned_integral Word>
  void write_array(std::span<const Word> words) {
    write<std::uint64_t>(words.size());
    if constexpr (std::endian::native == std::endian::little) {
      const auto* raw = reinterpret_cast<const std::uint8_t*>(words.data());
      bytes_.insert(bytes_.end(), raw, raw + words.size_bytes());
    } else {
      for (const Word word : words) write(word);
    }
  }

  // The same layout as an array of bytes.
  void write_string(std::string_view text);

  std::vector<std::uint8_t> finish() &&;
  // The same, where more is to follow the checksum.
  std::vector<std::uint8_t> finish_as_start_of(std::uint64_t file_bytes) &&;

 private:
  std::vector<std::uint8_t> bytes_;
};

// Every call throws FormatError rather than read past the body, and allocates
// no more than the bytes that it consumes.
class StoredReader {
 public:
  // Checks the header, the length and the checksum. `bytes` must outlive this.
  explicit StoredReader(std::span<const std::uint8_t> bytes);
  // The same for the start of a file, whose body is known to be this long.
  StoredReader(std::span<const std::uint8_t> start, std::size_t body_bytes,
               std::uint64_t file_bytes);

  int version() const { return header_.version; }
  StoredKind kind() const { return header_.kind; }
  std::uint64_t seed() const { return header_.seed; }
  const std::string& label() const { return label_; }

  template <std::unsigned_integral Word>
  Word read() {
    return little_endian<Word>(take(sizeof(Word)).data());
  }

  // Refuses one that has more bytes than it needs.
  std::uint64_t read_varint();

  std::size_t bytes_left() const { return body_.size(); }
  std::span<const std::uint8_t> take(std::size_t count);

  // An 8-byte number that must fit in a size_t.
  std::size_t read_size();

  // The 8-byte count of the items that follow, each of at least `item_bytes`.
  // The body is known to have room for them, so it is safe to allocate by.
  std::size_t read_count(std::size_t item_bytes);

  template <std::unsigned_integral Word>
  std::vector<Word> read_array() {
    std::vector<Word> words(read_count(sizeof(Word)));
    const std::uint8_t* raw = take(words.size() * sizeof(Word)).data();
    for (std::size_t i = 0; i < words.size(); ++i) {
      words[i] = little_endian<Word>(raw + i * sizeof(Word));
    }
    return words;
  }

  std::string read_string();

  // Throws unless the whole body has been read, and the header has the version
  // that the writer gives such contents.
  void finish(int version = 1) const;

  // For contents that pass the checksum but that no writer would produce.
  [[noreturn]] static void fail(std::string_view problem);

  template <std::unsigned_integral Word>
  static Word little_endian(const std::uint8_t* raw) {
    Word word = 0;
    if constexpr (std::endian::native == std::endian::little) {
      std::memcpy(&word, raw, sizeof(Word));
    } else {
      for (std::size_t i = 0; i < sizeof(Word); ++i) {
        word |= static_cast<Word>(Word{raw[i]} << (8 * i));
      }
    }
    return word;
  }

 private:
  void open(std::span<const std::uint8_t> bytes, std::uint64_t file_bytes);

  StoredHeader header_;
  std::string label_;
  std::span<const std::uint8_t> body_;  // What is left of it.
};

// Rewrites the last 8 of at least 8 bytes as the checksum of the others. Tests
// use it to get damaged contents past the envelope.
void seal(std::span<std::uint8_t> bytes);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_STORE_STORED_FORMAT_H_
