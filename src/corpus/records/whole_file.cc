#include "src/corpus/records/whole_file.h"

#include <vector>

#include "src/corpus/codecs/legacy_encoding.h"
#include "src/corpus/errors.h"
#include "src/corpus/format.h"
#include "src/corpus/records/lines.h"
#include "src/corpus/records/record_parser.h"
#include "tabsketch/utf8.h"

namespace tabsketch::corpus {
namespace {

std::string_view bytes_of(const std::vector<std::uint64_t>& keys) {
  return {reinterpret_cast<const char*>(keys.data()),
          keys.size() * sizeof keys[0]};
}

template <std::size_t width>
void widen(std::string_view piece, std::vector<std::uint64_t>& keys) {
  keys.resize(piece.size() / width);
  const auto* raw = reinterpret_cast<const std::uint8_t*>(piece.data());
  for (std::uint64_t& key : keys) {
    std::uint64_t value = 0;
    for (std::size_t i = 0; i < width; ++i) {
      value |= std::uint64_t{raw[i]} << 8 * i;
    }
    key = value;
    raw += width;
  }
}

std::vector<std::uint64_t> keys_in(std::string_view text,
                                   const std::string& name) {
  std::vector<std::uint64_t> keys;
  LineEnds ends(text, true);
  for (std::size_t at = 0, number = 1; at < text.size(); ++number) {
    const std::string_view line = text.substr(at, ends.after(at) - at);
    at += line.size();
    if (trimmed(content_of(line)).empty()) continue;
    try {
      keys.push_back(parse_key(content_of(line)));
    } catch (const BadRecord& error) {
      throw BadInput(name + ":" + std::to_string(number), error.what());
    }
  }
  return keys;
}

}  // namespace

bool stream_file(ByteReader& bytes, const ReadOptions& options,
                 std::uint64_t limit, const PieceSink& sink) {
  // As long as the longest character, or as a key.
  const std::size_t unit = options.input == InputForm::kU64 ? 8 : 4;
  std::vector<std::uint64_t> keys;
  std::string decoded;
  bool stray = false;
  std::uint64_t total = 0;
  for (auto piece = bytes.peek(unit); !piece.empty();
       piece = bytes.peek(unit)) {
    if (total + piece.size() > limit) {
      throw BadInput(bytes.name(), too_long(limit));
    }
    if (!is_raw(options.input)) {
      if (piece.size() >= unit)
        piece.remove_suffix(utf8::unfinished_suffix(piece));
      std::string_view text = piece;
      if (!bytes.legacy_encoding().empty()) {
        erase_spellings(decoded.assign(piece));
        text = decoded;
      }
      stray = stray || !is_utf8(text);
      if (stray && !options.encoding.empty()) {
        throw BadInput(bytes.name(), not_in(bytes.legacy_encoding()));
      }
      sink(text);
    } else if (piece.size() >= unit) {
      piece.remove_suffix(piece.size() % unit);
      (unit == 8 ? widen<8> : widen<4>)(piece, keys);
      sink(bytes_of(keys));
    } else {
      bytes.skip(piece.size());
      bytes.peek();  // Throws if an error is the cause.
      throw BadInput(bytes.name(), "the length is not a multiple of " +
                                       counted(unit, "byte"));
    }
    bytes.skip(piece.size());
    total += piece.size();
  }
  return stray;
}

bool load_file(ByteReader& bytes, const ReadOptions& options,
               std::string& out) {
  out.clear();
  if (bytes.is_direct()) {
    if (bytes.status()->size > options.max_record) {
      throw BadInput(bytes.name(), too_long(options.max_record));
    }
    out.reserve(bytes.status()->size);
  }
  const bool stray = stream_file(bytes, options, options.max_record,
                                 [&](std::string_view piece) { out += piece; });
  if (options.input == InputForm::kInts)
    out = bytes_of(keys_in(out, bytes.name()));
  return stray;
}

}  // namespace tabsketch::corpus
