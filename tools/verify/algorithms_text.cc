// Text to keys and to sketches, as docs/text.md defines them.

#include "reference/fast_sketch.h"
#include "reference/shingle.h"
#include "tabsketch/text_sketcher.h"
#include "tools/verify/algorithms.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {
namespace {

constexpr std::string_view kAsciiSample =
    "The quick brown fox jumps over the LAZY dog; 12 + 7 isn't 12 - 7, and C++ "
    "is not C#. Sixteen_letters: incomprehensible, seventeen: "
    "indistinguishable. a[0]@z{9}`A/Z:0 ~ the end";

// Case folding, both normal forms, marks to reorder, a soft hyphen, scripts
// without spaces, Hangul and emoji, between runs of ASCII.
constexpr std::string_view kUnicodeSample =
    "Stra\u00DFe STRASSE caf\u00E9 cafe\u0301 \u0131\u015F\u0131k "
    "\u0130ZM\u0130R "
    "q\u0307\u0323 hy\u00ADphen, then a stretch of plain words that is longer "
    "than one window of the splitter \u039F\u0394\u039F\u03A3 "
    "\u041C\u0438\u0440 "
    "\u65E5\u672C\u8A9E\u306E\u6587 \u0E44\u0E17\u0E22 \uD55C\uAE00 x\u2260y "
    "\U0001F44D\U0001F3FD end";

void add_shingles(Algorithms& all, const std::string& name,
                  std::string_view text, std::size_t width, ShingleUnit unit,
                  bool symbols) {
  const bool by_character = unit == ShingleUnit::kCharacter;
  all.push_back({"shingles_" + name,
                 "shingles",
                 {{"width", width},
                  {"unit", by_character ? "character" : "word"},
                  {"symbols", symbols},
                  {"text", text}},
                 [=](std::uint64_t seed) -> Computation {
                   return [=](auto) {
                     return Shingler({width, unit, seed, symbols}).keys(text);
                   };
                 },
                 [=](std::uint64_t seed) -> Computation {
                   return [=](auto) {
                     return reference::shingle_keys(text, width, by_character,
                                                    seed, symbols);
                   };
                 }});
}

}  // namespace

void add_text_algorithms(Algorithms& all) {
  using enum ShingleUnit;
  add_shingles(all, "ascii", kAsciiSample, 5, kWord, false);
  add_shingles(all, "ascii_symbols", kAsciiSample, 5, kWord, true);
  add_shingles(all, "unicode", kUnicodeSample, 2, kWord, false);
  add_shingles(all, "unicode_symbols", kUnicodeSample, 2, kWord, true);
  add_shingles(all, "unicode_characters", kUnicodeSample, 3, kCharacter, false);
  all.push_back(
      {"text_fast_size32",
       "fast",
       {{"size", 32}, {"width", 5}, {"text", kAsciiSample}},
       [](std::uint64_t seed) -> Computation {
         return [sketcher = TextSketcher({32, seed})](auto) {
           return to_words(sketcher.sketch(kAsciiSample).slots());
         };
       },
       [](std::uint64_t seed) -> Computation {
         return [=](auto) {
           return to_words(reference::FastSketch(seed, 32)(
               reference::shingle_keys(kAsciiSample, 5, false, seed)));
         };
       }});
}

}  // namespace tabsketch::verify
