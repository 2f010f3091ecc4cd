#include "tools/verify/known_answers.h"

#include <algorithm>
#include <array>
#include <sstream>
#include <utility>

#include "dispatch/override.h"
#include "tools/verify/patterns.h"

namespace tabsketch::verify {
namespace {

constexpr std::size_t kAnswerKeys = 10000;
constexpr std::array<std::uint64_t, 2> kAnswerSeeds = {42, ~std::uint64_t{0}};

constexpr std::string_view kPreamble = R"({
"about": "Known answers for tabsketch, as the pages in docs/ define them. An answer that has been released never changes. Numbers of 64 bits are strings of hexadecimal digits.",
"input": "Key i is i * 0x9e3779b97f4a7c15 mod 2^64, for i from 0 to 9999.",
"parameters": {
  "keys": "Only the first so many keys are used.",
  "key_bits": "With 32, each key is taken mod 2^32.",
  "top_bits": "Only the top so many bits of each key are used, shifted down, so that keys repeat.",
  "weight_scale": "The weight of key x is (x >> 54) * 2^weight_scale.",
  "text": "This text, as UTF-8, is the input in place of the keys.",
  "others": "They have their names and defaults from the C++ headers."
},
"outputs": {
  "of a hash": "The hash of each key.",
  "of a sketch": "Its slots, entries, words or cells in order, with the fields of each in the order of the specification.",
  "of aes_cmac": "The hash of each beginning of the text, from 0 bytes to all.",
  "of shingles": "The key of each shingle, in the order of the text.",
  "of band_keys": "The key of each band, for the fast sketch of the keys.",
  "of neighbor_search": "Set i is the 40 keys from key i on, and query i, for i below 24, those from key 3 i on. Each output is 1 + the number of the set that was found, or 0.",
  "of row_keys": "The key of each row. Row i has three values: key i; its top 32 bits, or none if key i mod 3 is 0; and the string of its decimal digits.",
  "of stored": "Each byte of the stored sketch of the keys.",
  "count": "How many outputs there are.",
  "first": "The first four of them.",
  "last": "The last of them.",
  "checksum": "The sum of (2 i + 1) * output[i] mod 2^64, with i counted from 0."
},
"answers": [)";

Words answer_keys() {
  Words keys(kAnswerKeys);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    keys[i] = i * std::uint64_t{0x9E3779B97F4A7C15};
  }
  return keys;
}

std::string hex_string(std::uint64_t number) {
  std::ostringstream text;
  text << '"' << std::hex << number << '"';
  return text.str();
}

// Each answer has one spelling and one line, so that finding it needs no
// parser.
std::string answer_line(const Algorithm& algorithm, std::uint64_t seed,
                        const Words& outputs) {
  std::uint64_t checksum = 0;
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    checksum += (2 * i + 1) * outputs[i];
  }
  std::ostringstream line;
  line << R"({"name": ")" << algorithm.name << R"(", "algorithm": ")"
       << algorithm.kind << R"(", "parameters": {)";
  const char* comma = "";
  for (const Setting& setting : algorithm.settings) {
    line << std::exchange(comma, ", ") << '"' << setting.name
         << "\": " << setting.json;
  }
  line << R"(}, "seed": )" << hex_string(seed) << R"(, "count": )"
       << outputs.size() << R"(, "first": [)";
  for (std::size_t i = 0; i < std::min<std::size_t>(4, outputs.size()); ++i) {
    line << (i == 0 ? "" : ", ") << hex_string(outputs[i]);
  }
  line << R"(], "last": )"
       << (outputs.empty() ? "null" : hex_string(outputs.back()))
       << R"(, "checksum": )" << hex_string(checksum) << '}';
  return line.str();
}

// Records what fault() says, if anything, under each forced variant.
void under_each_variant(const std::string& name, std::uint64_t seed,
                        Findings& findings,
                        const std::function<std::string()>& fault) {
  const std::vector<internal::Target> targets = targets_to_check();
  const struct Restore {
    internal::Override saved = internal::current_override();
    ~Restore() { internal::set_override(saved); }
  } restore;
  for (const internal::Target target : targets) {
    for (const internal::Strategy strategy : internal::strategies_on(target)) {
      internal::set_override({target, strategy});
      ++findings.cases;
      const std::string text = fault();
      if (text.empty()) continue;
      findings.failures.try_emplace(
          "algorithm " + name + ", variant " +
              Variant{target, strategy, nullptr}.name(),
          "seed " + std::to_string(seed) + ", " + text);
    }
  }
}

}  // namespace

std::string_view committed_answers() {
  static constexpr unsigned char kBytes[] = {
#include "known_answers_bytes.inc"  // CMake writes it from known_answers.json.
  };
  return {reinterpret_cast<const char*>(kBytes), sizeof kBytes};
}

std::string regenerate_answers() {
  std::string text(kPreamble);
  const Words keys = answer_keys();
  for (const Algorithm& algorithm : all_algorithms()) {
    for (const std::uint64_t seed : kAnswerSeeds) {
      text += text.ends_with('[') ? "\n" : ",\n";
      text += answer_line(algorithm, seed, algorithm.reference(seed)(keys));
    }
  }
  return text + "\n]\n}\n";
}

void check_known_answers(const Algorithm& algorithm, std::string_view answers,
                         Findings& findings) {
  const Words keys = answer_keys();
  for (const std::uint64_t seed : kAnswerSeeds) {
    const Computation compute = algorithm.library(seed);
    under_each_variant(algorithm.name, seed, findings, [&] {
      const std::string line = answer_line(algorithm, seed, compute(keys));
      const bool known = answers.find(line) != answers.npos;
      return known ? "" : "not the known answer: " + line;
    });
  }
}

void check_algorithm(const Algorithm& algorithm, std::uint64_t seed,
                     Findings& findings) {
  const Words keys = make_keys(Pattern::kRandom, kAnswerKeys, 8, seed);
  const Words expected = algorithm.reference(seed)(keys);
  const Computation compute = algorithm.library(seed);
  under_each_variant(algorithm.name, seed, findings,
                     [&] { return difference(compute(keys), expected); });
}

}  // namespace tabsketch::verify
