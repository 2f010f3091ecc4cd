// Conversions to UTF-8.

#ifndef TABSKETCH_SRC_CORPUS_CODECS_ENCODING_H_
#define TABSKETCH_SRC_CORPUS_CODECS_ENCODING_H_

#include <cstddef>
#include <string>
#include <string_view>

namespace tabsketch::corpus {

struct Encoding {
  std::size_t unit = 1;  // Bytes: 1, 2 or 4, for UTF-8, UTF-16 or UTF-32.
  bool big_endian = false;
  std::size_t mark = 0;  // The length of the byte-order mark.
};

// From the byte-order mark, or else from where the zero bytes fall.
inline constexpr std::size_t kBytesToDetectEncoding = 512;
Encoding detect_encoding(std::string_view start);

// Appends UTF-16 or UTF-32 to `out`, with U+FFFD for what is not valid. Returns
// the number of bytes used, which leaves out an unfinished character.
std::size_t transcode(std::string_view bytes, Encoding encoding,
                      std::string& out);

bool is_utf8(std::string_view text);

inline constexpr std::string_view kNotUtf8 =
    "bytes that are not UTF-8 are read as Windows-1252; --encoding names "
    "another code page";

// The problem with a text that is_plainly_other_encoding().
inline constexpr std::string_view kOtherEncoding =
    "the text is neither UTF-8 nor Windows-1252; --encoding names what it is, "
    "such as shift_jis, gbk, big5, euc-kr or cp1251";

// These two return `text` itself if it needs no change, and else `scratch`.

// Reads the bytes that are not UTF-8 as Windows-1252.
std::string_view as_utf8(std::string_view text, std::string& scratch);
// The same, in Unicode's composed normal form.
std::string_view as_nfc(std::string_view text, std::string& scratch);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_CODECS_ENCODING_H_
