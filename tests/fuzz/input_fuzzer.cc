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

#include "tabsketch/shingle.h"
#include "tests/fuzz/must_hold.h"
#include "tools/cli/format.h"
#include "tools/cli/input/encoding.h"
#include "tools/cli/input/json_repair.h"
#include "tools/cli/input/recognise.h"
#include "tools/cli/input/record_parser.h"
#include "tools/cli/input/splitter.h"
#include "tools/cli/input/whole_file.h"
#include "tools/cli/platform.h"

namespace tabsketch::cli {
namespace {

using fuzz::must_hold;

// The spans of a text, each parsed, and last the error that ended it.
auto spans_of(std::string_view text, const Layout& layout,
              const Options& options, std::size_t block) {
  std::vector<std::tuple<std::string, std::uint64_t, std::uint64_t>> found;
  Splitter splitter(layout, "fuzz", options.max_record, 0);
  RecordParser parser(options);
  Cut cut;
  bool failed = false;
  for (std::size_t at = 0; at <= text.size() && !failed; at += block) {
    const std::size_t count =
        text.copy(Splitter::room_in(cut, block), block, at);
    try {
      splitter.split(
          cut, count,
          count < block ? Splitter::Then::kEnd : Splitter::Then::kMore);
    } catch (const FileError&) {
      failed = true;
    }
    for (const Span& span : cut.spans) {
      must_hold(text.substr(span.offset).starts_with(span.bytes),
                "a record lies at its offset");
      std::string parsed;
      try {
        if (!span.bytes.empty()) parsed = parser.parse(span.bytes, layout);
      } catch (const BadRecord& error) {
        parsed = error.what();
      }
      found.emplace_back(parsed, span.offset, span.line);
    }
  }
  if (failed) found.emplace_back("failed", 0, 0);
  return found;
}

// Decompressing, decoding, recognising, splitting and parsing.
void fuzz_file(std::string_view content, unsigned settings) {
  constexpr unsigned kForms = 9;
  Options options;
  if (settings % 16 < kForms)
    options.input = static_cast<InputForm>(settings % 16);
  if ((settings & 16) != 0) options.fields = {"text"};
  if ((settings & 48) == 48) options.fields.emplace_back("id");
  if ((settings & 48) == 32) options.fields = {"/m/0"};
  if ((settings & 64) != 0) options.id_field = "id";
  options.whole = (settings & 128) != 0;
  options.max_record = options.input == InputForm::kLines ? 40 : 1 << 20;

  const auto file = std::make_shared<File>(File::temporary(""));
  file->write(content);
  std::string text;
  Recognition found;
  try {
    ByteReader bytes("fuzz", file);
    found = recognise(bytes, "fuzz", false, options);
    Options as_text;
    as_text.max_record = 1 << 20;
    load_file(
        bytes,
        found.layout && options.input != InputForm::kInts ? as_text : options,
        text);
  } catch (const FileError&) {
    return;
  }
  if (!found.layout) return;
  must_hold(text.starts_with(found.layout->head), "the head starts the text");
  text.erase(0, found.layout->head.size());
  const std::size_t block = text.size() / 16 + 1 + content.size() % 7;
  must_hold(spans_of(text, *found.layout, options, block) ==
                spans_of(text, *found.layout, options, text.size() + 1),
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
}

void fuzz_encodings(std::string_view bytes, unsigned settings) {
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
                           .symbols = (settings & 8) != 0});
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
}  // namespace tabsketch::cli

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data,
                                      std::size_t size) {
  using namespace tabsketch::cli;  // NOLINT(google-build-using-namespace)
  constexpr std::array kTargets = {fuzz_file,  fuzz_file,     fuzz_file,
                                   fuzz_file,  fuzz_repair,   fuzz_encodings,
                                   fuzz_names, fuzz_tokenizer};
  if (size < 2) return 0;
  kTargets[data[0] % kTargets.size()](
      stretched({reinterpret_cast<const char*>(data) + 2, size - 2}), data[1]);
  return 0;
}
