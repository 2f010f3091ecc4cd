// --encoding: to UTF-8 and back, through the system's iconv.
//
// Some encodings spell a character in two ways, as CP932 does with hundreds.
// For a record to be written back byte for byte, the Decoder puts a *spelling*
// around each character that would come back otherwise: its bytes, two bits to
// a byte from F8 to FB, before it, and FC after it. It turns a byte that the
// encoding lacks into FF. UTF-8 has none of these bytes.

#ifndef TABSKETCH_SRC_CORPUS_CODECS_LEGACY_ENCODING_H_
#define TABSKETCH_SRC_CORPUS_CODECS_LEGACY_ENCODING_H_

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

namespace tabsketch::corpus {

// What iconv calls the encoding that people mean by this name; empty for UTF-8.
// Throws InvalidArgument if it is unknown, or if there is no iconv.
std::string iconv_name(std::string_view given);

// Opens an iconv_t, and closes it.
class Iconv;

class Decoder {
 public:
  explicit Decoder(const std::string& encoding);
  ~Decoder();

  // Appends the text to `out`, and returns the number of bytes used. Unless
  // they are the last, that leaves out an unfinished character.
  std::size_t decode(std::string_view bytes, bool last, std::string& out);

 private:
  std::size_t convert(std::string_view bytes, bool last, std::string& out);
  bool comes_back(std::string_view text, std::string_view bytes);
  void decode_each(std::string_view bytes, std::string& out);

  std::unique_ptr<Iconv> forth_;
  std::unique_ptr<Iconv> back_;
  std::size_t unit_;
  bool has_shifts_ = false;  // As in ISO-2022-JP, which gets no spellings.
  std::string scratch_;
};

// Leaves the text alone.
void erase_spellings(std::string& decoded);

// Writes what a Decoder gave, and other UTF-8, as one stream.
class Encoder {
 public:
  explicit Encoder(const std::string& encoding);
  ~Encoder();

  // The text must end between characters. Valid until the next call. Throws
  // Error if the encoding lacks a character.
  std::string_view encode(std::string_view text, bool last);

 private:
  std::string encoding_;
  std::unique_ptr<Iconv> iconv_;
  std::string bytes_;
};

// The problem with decoded text that is not UTF-8.
std::string not_in(const std::string& encoding);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_CODECS_LEGACY_ENCODING_H_
