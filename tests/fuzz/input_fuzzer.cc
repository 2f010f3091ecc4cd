// libFuzzer target for the parsers of the program's input, and for the
// tokenizer; tools/fuzz.sh runs it. The first byte chooses the parser, and the
// second its settings. With TABSKETCH_FUZZ_STRETCH set, the middle of each
// input is repeated to that many bytes, so that a quadratic step meets the time
// limit.

#include <simdjson.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "src/corpus/codecs/encoding.h"
#include "src/corpus/codecs/legacy_encoding.h"
#include "src/corpus/format.h"
#include "src/corpus/platform.h"
#include "src/corpus/records/json_pruning.h"
#include "src/corpus/records/json_repair.h"
#include "src/corpus/records/recognise.h"
#include "src/corpus/records/record_parser.h"
#include "src/corpus/records/splitter.h"
#include "src/corpus/records/whole_file.h"
#include "tabsketch/corpus/files.h"
#include "tabsketch/shingle.h"
#include "tests/fuzz/must_hold.h"

namespace tabsketch::corpus {
namespace {

using fuzz::must_hold;

// The spans of a text, each parsed, and last the error that ended it.
auto spans_of(std::string_view text, const Layout& layout,
              const RecordOptions& options, std::size_t block,
              std::size_t most_spans) {
  std::vector<std::tuple<std::string, std::uint64_t, std::uint64_t>> found;
  Splitter splitter(layout, "fuzz", {options.max_record, 0, most_spans}, 0);
  RecordParser parser(options);
  Cut cut;
  bool failed = false;
  bool is_all_given = false;
  for (std::size_t at = 0;
       !failed && (!is_all_given || splitter.has_backlog());) {
    const std::size_t count =
        text.copy(Splitter::room_in(cut, block), block, at);
    at += count;
    is_all_given = count < block;
    try {
      splitter.split(
          cut, count,
          is_all_given ? Splitter::Then::kEnd : Splitter::Then::kMore);
    } catch (const FileError&) {
      failed = true;
    }
    for (const Span& span : cut.spans) {
      must_hold(text.substr(span.offset).starts_with(span.bytes),
                "a record lies at its offset");
      std::string parsed;
      try {
        if (!span.bytes.empty()) parsed = parser.parse(span.bytes, layout);
      } catch (const Error& error) {
        parsed = error.what();
      }
      found.emplace_back(parsed, span.offset, span.line);
    }
  }
  if (failed) found.emplace_back("failed", 0, 0);
  found.emplace_back(cut.tail, 0, 0);
  return found;
}

// Decompressing, decoding, recognising, splitting and parsing.
void fuzz_file(std::string_view content, unsigned settings) {
  constexpr unsigned kForms = 9;
  RecordOptions options;
  if (settings % 16 < kForms)
    options.input = static_cast<InputForm>(settings % 16);
  if ((settings & 16) != 0) options.fields = {"text"};
  if ((settings & 48) == 48) options.fields.emplace_back("id");
  if ((settings & 48) == 32) options.fields = {"/m/0"};
  if ((settings & 64) != 0) options.id_field = "id";
  options.whole = (settings & 128) != 0;
  options.max_record = options.input == InputForm::kLines ? 40 : 1 << 20;

  if (settings % 16 == kForms + 1) options.quotes = Quotes::kBackslash;
  if (settings % 16 == kForms + 2) options.quotes = Quotes::kNone;
  if (settings % 16 == kForms + 3) options.records = "/data";
  if (settings % 16 == kForms + 4)
    options.encoding = options.iconv_name = "CP932";
  if (settings % 16 == kForms + 5) {
    options.no_header = true;
    options.fields = {"2"};
    options.score_field = "1";
  }

  const auto file = std::make_shared<File>(File::temporary(""));
  file->write(content);
  std::string text;
  Recognition found;
  try {
    ByteReader bytes("fuzz", file);
    found = recognise(bytes, "fuzz", false, options);
    if (!found.layout || options.input == InputForm::kInts) {
      load_file(bytes, options, text);
      return;
    }
    text = bytes.peek(options.max_record + 4096);
  } catch (const FileError&) {
    return;
  }
  must_hold(text.starts_with(found.layout->head), "the head starts the text");
  text.erase(0, found.layout->head.size());
  const std::size_t block = text.size() / 16 + 1 + content.size() % 7;
  must_hold(
      spans_of(text, *found.layout, options, block, 1 + block % 3) ==
          spans_of(text, *found.layout, options, text.size() + 1, SIZE_MAX),
      "blocks make no difference");
}

void fuzz_repair(std::string_view json, unsigned /*settings*/) {
  const std::string repaired = repaired_json(json);
  simdjson::dom::parser parser;
  const auto parses = [&](std::string_view text) {
    return parser.parse(simdjson::padded_string(text)).error() ==
           simdjson::SUCCESS;
  };
  must_hold(!parses(json) || parses(repaired), "sound JSON stays sound");
  must_hold(!parses(repaired) || repaired_json(repaired) == repaired,
            "one repair is enough");

  find_list_of_objects(json);
  try {
    check_json(json);
  } catch (const BadSyntax&) {
    must_hold(!parses(repaired), "sound JSON passes the check");
    return;
  }
  must_hold(parses(repaired), "only sound JSON passes the check");
  if (!json.starts_with('{')) return;
  must_hold(parses(repaired_json(pruned_json(json, {{"text"}, {"m", "1"}}))),
            "pruned JSON is sound");
}

void fuzz_round_trip(std::string_view bytes, const std::string& encoding) {
  std::string text;
  Decoder(encoding).decode(bytes, true, text);
  if (text.find('\xFF') != std::string::npos) return;
  must_hold(Encoder(encoding).encode(text, true) == bytes,
            "text comes back byte for byte");
  erase_spellings(text);
  must_hold(is_utf8(text), "decoding gives UTF-8");
}

void fuzz_encodings(std::string_view bytes, unsigned settings) {
  constexpr std::array kLegacy = {"CP932", "GBK", "BIG5", "CP1258"};
  fuzz_round_trip(bytes, kLegacy[settings / 4 % kLegacy.size()]);
  is_plainly_other_encoding(bytes);
  std::string text;
  transcode(bytes, {settings % 2 == 0 ? 2U : 4U, (settings & 2) != 0, 0}, text);
  must_hold(is_utf8(text), "transcoding gives UTF-8");
  std::string scratch;
  text = as_utf8(bytes, scratch);
  must_hold(is_utf8(text), "as_utf8() gives UTF-8");
  const std::string composed(as_nfc(bytes, scratch));
  must_hold(as_nfc(composed, scratch) == composed, "composing once is enough");

  // A later Unicode has more to compose, and utf8proc's own way is quadratic.
  if (text.size() > 4096 ||
      !std::string_view(utf8proc_unicode_version()).starts_with("15."))
    return;
  utf8proc_uint8_t* mapped = nullptr;
  const auto length = utf8proc_map(
      reinterpret_cast<const std::uint8_t*>(text.data()), std::ssize(text),
      &mapped,
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  must_hold(
      composed == std::string_view(reinterpret_cast<char*>(mapped), length),
      "it is utf8proc's NFC");
  std::free(mapped);
}

void fuzz_names(std::string_view name, unsigned /*settings*/) {
  const std::string shown = printable(name);
  must_hold(std::none_of(
                shown.begin(), shown.end(),
                [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }),
            "no control is printed");
  simdjson::dom::parser parser;
  std::string_view parsed;
  std::string scratch;
  must_hold(
      parser.parse(simdjson::padded_string(json_string(name))).get(parsed) ==
              simdjson::SUCCESS &&
          parsed == as_utf8(name, scratch),
      "a name in JSON reads back");
}

void fuzz_tokenizer(std::string_view text, unsigned settings) {
  const Shingler shingler({.width = 1 + settings % 4,
                           .unit = (settings & 4) != 0 ? ShingleUnit::kCharacter
                                                       : ShingleUnit::kWord,
                           .symbols = (settings & 8) != 0,
                           .loose = text.size() % 2 == 1});
  ShingleStream stream = shingler.stream();
  std::vector<std::uint64_t> keys;
  const std::size_t piece = 1 + settings / 16 * 5;
  for (std::size_t at = 0; at < text.size(); at += piece)
    stream.add(text.substr(at, piece), keys);
  stream.finish(keys);
  must_hold(keys == shingler.keys(text), "pieces make no difference");
}

std::string stretched(std::string_view input) {
  static const char* const wanted = std::getenv("TABSKETCH_FUZZ_STRETCH");
  if (wanted == nullptr || input.size() < 4) return std::string(input);
  const std::size_t middle = input.size() / 2;
  const std::string_view part =
      input.substr(middle, 1 + static_cast<unsigned char>(input.back()) % 8);
  std::string out(input.substr(0, middle));
  for (const std::size_t size = std::strtoul(wanted, nullptr, 10);
       out.size() < size;)
    out += part;
  return out.append(input.substr(middle));
}

}  // namespace
}  // namespace tabsketch::corpus

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data,
                                      std::size_t size) {
  using namespace tabsketch::corpus;  // NOLINT(google-build-using-namespace)
  constexpr std::array kTargets = {fuzz_file,  fuzz_file,     fuzz_file,
                                   fuzz_file,  fuzz_repair,   fuzz_encodings,
                                   fuzz_names, fuzz_tokenizer};
  if (size < 2) return 0;
  kTargets[data[0] % kTargets.size()](
      stretched({reinterpret_cast<const char*>(data) + 2, size - 2}), data[1]);
  return 0;
}
