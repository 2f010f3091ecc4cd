#include "tools/verify/known_answers.h"

#include <array>
#include <sstream>

#include "dispatch/override.h"
#include "tools/verify/patterns.h"

namespace tabsketch::verify {
namespace {

constexpr std::size_t kAnswerKeys = 10000;
constexpr std::array<std::uint64_t, 2> kAnswerSeeds = {42, ~std::uint64_t{0}};

constexpr std::string_view kPreamble = R"(
# Known answers. A line that has been released never changes.
#
# Key i is i * 0x9e3779b97f4a7c15 mod 2^64, for i from 0 to 9999. A 32-bit
# algorithm takes each key mod 2^32; a name that says "keysN" takes the first N.
# In a name, c16 is 16-bit characters and d2 is two derived characters.
# The checksum is the sum of (2 i + 1) * output[i] mod 2^64.
#
# name, seed, then in hexadecimal: outputs, first output, last output, checksum
)";

Words answer_keys() {
  Words keys(kAnswerKeys);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    keys[i] = i * std::uint64_t{0x9E3779B97F4A7C15};
  }
  return keys;
}

std::string answer_line(const std::string& name, std::uint64_t seed,
                        const Words& outputs) {
  std::uint64_t checksum = 0;
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    checksum += (2 * i + 1) * outputs[i];
  }
  std::ostringstream line;
  line << name << ' ' << seed << std::hex << ' ' << outputs.size();
  if (!outputs.empty()) line << ' ' << outputs.front() << ' ' << outputs.back();
  line << ' ' << checksum;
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
  return
#include "tools/verify/known_answers.inc"
      ;
}

std::string regenerate_answers() {
  std::string text(kPreamble);
  const Words keys = answer_keys();
  for (const Algorithm& algorithm : all_algorithms()) {
    for (const std::uint64_t seed : kAnswerSeeds) {
      text +=
          answer_line(algorithm.name, seed, algorithm.reference(seed)(keys));
      text += '\n';
    }
  }
  return text;
}

void check_known_answers(const Algorithm& algorithm, std::string_view answers,
                         Findings& findings) {
  const Words keys = answer_keys();
  for (const std::uint64_t seed : kAnswerSeeds) {
    const Computation compute = algorithm.library(seed);
    under_each_variant(algorithm.name, seed, findings, [&] {
      const std::string line = answer_line(algorithm.name, seed, compute(keys));
      const bool known = answers.find('\n' + line + '\n') != answers.npos;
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
