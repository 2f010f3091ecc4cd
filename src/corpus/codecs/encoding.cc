#include "src/corpus/codecs/encoding.h"

#include <simdjson.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <vector>

#include "tabsketch/corpus/files.h"
#include "tabsketch/utf8.h"

namespace tabsketch::corpus {
namespace {

void append_utf8(std::int32_t code_point, std::string& out) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto length = utf8proc_encode_char(code_point, bytes.data());
  out.append(reinterpret_cast<const char*>(bytes.data()), length);
}

// Moves `at` over the blocks of `size` bytes that are all ASCII.
template <std::size_t size>
void skip_ascii_blocks(std::string_view text, std::size_t& at) {
  for (; at + size <= text.size(); at += size) {
    std::uint64_t all = 0;
    for (std::size_t i = 0; i < size; i += sizeof all) {
      std::uint64_t word = 0;
      std::memcpy(&word, &text[at + i], sizeof word);
      all |= word;
    }
    if ((all & 0x8080808080808080) != 0) break;
  }
}

std::size_t ascii_prefix(std::string_view text) {
  std::size_t at = 0;
  skip_ascii_blocks<64>(text, at);
  skip_ascii_blocks<8>(text, at);
  // A block that overlaps the one before spares a loop of unpredictable length.
  if (at != 0 && at + 8 > text.size()) {
    std::size_t last = text.size() - 8;
    skip_ascii_blocks<8>(text, last);
    at = std::max(at, last);
  }
  while (at < text.size() && utf8::is_ascii(text[at])) ++at;
  return at;
}

}  // namespace

Encoding detect_encoding(std::string_view start) {
  using std::string_view_literals::operator""sv;
  if (start.starts_with("\xEF\xBB\xBF")) return {1, false, 3};
  if (start.starts_with("\xFF\xFE\0\0"sv)) return {4, false, 4};
  if (start.starts_with("\0\0\xFE\xFF"sv)) return {4, true, 4};
  if (start.starts_with("\xFF\xFE")) return {2, false, 2};
  if (start.starts_with("\xFE\xFF")) return {2, true, 2};

  // In UTF-16, each ASCII character has a zero byte, always on the same side.
  start = start.substr(0, kBytesToDetectEncoding);
  if (start.size() % 2 != 0 || start.find('\0') == std::string_view::npos) {
    return {};
  }
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) {
    if (start[i] == '\0') ++zeros[i % 2];
  }
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (more <= 8 * fewer || 32 * more < start.size()) return {};
  return {2, zeros[0] > zeros[1], 0};
}

std::size_t transcode(std::string_view bytes, Encoding encoding,
                      std::string& out) {
  const auto unit_at = [&](std::size_t at) {
    std::uint32_t unit = 0;
    for (std::size_t i = 0; i < encoding.unit; ++i) {
      const std::size_t byte = encoding.big_endian ? i : encoding.unit - 1 - i;
      unit = unit << 8 | static_cast<std::uint8_t>(bytes[at + byte]);
    }
    return unit;
  };
  std::size_t at = 0;
  for (; at + encoding.unit <= bytes.size(); at += encoding.unit) {
    std::uint32_t code = unit_at(at);
    if (encoding.unit == 2 && code >> 10 == 0xD800 >> 10) {
      if (at + 4 > bytes.size()) break;
      if (const auto low = unit_at(at + 2); low >> 10 == 0xDC00 >> 10) {
        code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        at += 2;
      }
    }
    const auto code_point = static_cast<std::int32_t>(code);
    append_utf8(utf8proc_codepoint_valid(code_point) ? code_point : 0xFFFD,
                out);
  }
  return at;
}

bool is_utf8(std::string_view text) {
  text.remove_prefix(ascii_prefix(text));
  return text.empty() || simdjson::validate_utf8(text.data(), text.size());
}

// Western words have few letters beyond ASCII, and hardly ever four in a row.
// Words of other scripts are such runs, or in Shift JIS have bytes that
// Windows-1252 lacks or has little use for.
bool is_plainly_other_encoding(std::string_view bytes) {
  if (is_utf8(bytes)) return false;
  constexpr std::string_view kRare = "\x81\x82\x83\x8D\x8F\x90\x9D";
  std::size_t high = 0;
  std::size_t stray = 0;
  std::size_t foreign = 0;
  while (!bytes.empty()) {
    const auto byte = static_cast<unsigned char>(bytes[0]);
    if (byte < '\b' || (byte > '\r' && byte < 0x1A))
      return false;  // No text at all.
    std::size_t length = 0;
    std::size_t strays = 0;
    std::size_t rare = 0;
    while (length < bytes.size() && !utf8::is_ascii(bytes[length])) {
      const utf8::Decoded first = utf8::decode_first(bytes.substr(length));
      strays += first.stray();
      rare +=
          first.stray() && kRare.find(bytes[length]) != std::string_view::npos;
      length += first.length;
    }
    const std::string_view run = bytes.substr(0, length);
    // A row of dashes or dots is not a word.
    const bool is_word =
        length >= 4 && run.substr(1, length - 2).find_first_not_of(run[1]) !=
                           std::string_view::npos;
    high += length;
    stray += strays;
    if (strays != 0) foreign += is_word ? length : rare;
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return foreign >= 6 && 2 * foreign >= high && 3 * stray >= high;
}

std::string_view as_utf8(std::string_view text, std::string& scratch) {
  if (is_utf8(text)) return text;
  scratch.clear();
  while (!text.empty()) {
    const utf8::Decoded first = utf8::decode_first(text);
    append_utf8(first.code_point, scratch);
    text.remove_prefix(first.length);
  }
  return scratch;
}

namespace {

constexpr auto kNfc =
    static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE);

// Orders and composes decomposed text, and moves it to `out`. utf8proc_map()
// would do, but it orders a run of marks in quadratic time.
void move_composed(std::vector<std::int32_t>& codes, std::string& out) {
  const auto rank = [](std::int32_t code) {
    return utf8proc_get_property(code)->combining_class;
  };
  for (auto run = codes.begin(); run != codes.end();) {
    const auto end = std::find_if(run + 1, codes.end(),
                                  [&](auto code) { return rank(code) == 0; });
    if (end - run > 2 || (end - run == 2 && rank(*run) != 0)) {
      std::stable_sort(run, end,
                       [&](auto a, auto b) { return rank(a) < rank(b); });
    }
    run = end;
  }
  codes.resize(utf8proc_normalize_utf32(codes.data(), std::ssize(codes), kNfc));
  for (const std::int32_t code : codes) append_utf8(code, out);
  codes.clear();
}

}  // namespace

std::string_view as_nfc(std::string_view text, std::string& scratch) {
  if (ascii_prefix(text) == text.size()) return text;
  scratch.clear();
  std::vector<std::int32_t> codes;
  codes.reserve(text.size());
  while (!text.empty()) {
    const utf8::Decoded first = utf8::decode_first(text);
    text.remove_prefix(first.length);
    // What Unicode 15.0 lacks stays as it is, whatever utf8proc knows of it.
    if (first.code_point >= 0x80 && !utf8::is_assigned(first.code_point)) {
      move_composed(codes, scratch);
      append_utf8(first.code_point, scratch);
      continue;
    }
    std::array<std::int32_t, 8> parts{};  // None has more than four.
    const auto count = utf8proc_decompose_char(first.code_point, parts.data(),
                                               parts.size(), kNfc, nullptr);
    codes.insert(codes.end(), parts.begin(), parts.begin() + count);
  }
  move_composed(codes, scratch);
  return scratch;
}

}  // namespace tabsketch::corpus
