// Strings and text to keys, and text to sketches.

#include "reference/aes_cmac.h"
#include "reference/fast_sketch.h"
#include "reference/shingle.h"
#include "tabsketch/aes_cmac.h"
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

// Full-width and half-width forms, a ligature, accents, vowel points, tatweel,
// and marks that stay.
constexpr std::string_view kLooseSample =
    "\uFF21\uFF42c \uFF76\uFF9E \uFB01n caf\u00E9 Vi\u1EC7t \u0451\u0436 "
    "\u0643\u064E\u062A\u0640\u0628 \uFEFB \u05E9\u05B8\u05DC \u2F00 "
    "\u0915\u093F \u0E44\u0E21\u0E48 x\u00B2 a\u2260b";

void add_shingles(Algorithms& all, const std::string& name,
                  std::string_view text, const ShingleOptions& options) {
  const bool by_character = options.unit == ShingleUnit::kCharacter;
  const bool aes_cmac = options.hash == HashFamily::kAesCmac;
  Settings settings = {{"width", options.width},
                       {"unit", by_character ? "character" : "word"},
                       {"symbols", options.symbols},
                       {"text", text}};
  if (options.loose) settings.emplace_back("loose", true);
  if (aes_cmac) settings.emplace_back("hash", "aes-cmac");
  all.push_back({"shingles_" + name, "shingles", settings,
                 [=](std::uint64_t seed) -> Computation {
                   ShingleOptions seeded = options;
                   seeded.seed = seed;
                   return [=](auto) { return Shingler(seeded).keys(text); };
                 },
                 [=](std::uint64_t seed) -> Computation {
                   return [=](auto) {
                     return reference::shingle_keys(
                         text, options.width, by_character, seed,
                         options.symbols, options.loose, aes_cmac);
                   };
                 }});
}

// Of each beginning of the text, from the empty one up.
void add_aes_cmac(Algorithms& all, std::string_view text) {
  std::vector<std::string_view> strings;
  for (std::size_t n = 0; n <= text.size(); ++n)
    strings.push_back(text.substr(0, n));
  all.push_back({"aes_cmac64",
                 "aes_cmac",
                 {{"text", text}},
                 [=](std::uint64_t seed) -> Computation {
                   return [=, hash = AesCmac64(seed)](auto) {
                     Words hashes(strings.size());
                     hash(strings, hashes);
                     return hashes;
                   };
                 },
                 [=](std::uint64_t seed) -> Computation {
                   return [=, hash = reference::AesCmac64(seed)](auto) {
                     Words hashes;
                     for (const auto string : strings)
                       hashes.push_back(hash(string));
                     return hashes;
                   };
                 }});
}

}  // namespace

void add_text_algorithms(Algorithms& all) {
  using enum ShingleUnit;
  add_shingles(all, "ascii", kAsciiSample, {});
  add_shingles(all, "ascii_symbols", kAsciiSample, {.symbols = true});
  add_shingles(all, "unicode", kUnicodeSample, {.width = 2});
  add_shingles(all, "unicode_symbols", kUnicodeSample,
               {.width = 2, .symbols = true});
  add_shingles(all, "unicode_characters", kUnicodeSample, {3, kCharacter});
  add_shingles(all, "loose", kLooseSample, {.width = 2, .loose = true});
  add_shingles(all, "aes_cmac", kUnicodeSample,
               {.width = 2, .hash = HashFamily::kAesCmac});
  add_aes_cmac(all, kAsciiSample);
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
