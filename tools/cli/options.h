// What the command line asked for.

#ifndef TABSKETCH_TOOLS_CLI_OPTIONS_H_
#define TABSKETCH_TOOLS_CLI_OPTIONS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tabsketch/basic_sketch.h"
#include "tabsketch/dedup_rule.h"
#include "tabsketch/lsh_plan.h"

namespace tabsketch::cli {

// Those from kJsonl on have fields.
enum class InputForm {
  kText,
  kLines,
  kInts,
  kU32,
  kU64,
  kJsonl,
  kJson,
  kCsv,
  kTsv
};
enum class SketchKind {
  kFast,
  kMinHash,
  kOph,
  kBottomK,
  kHyperLogLog,
  kUltraLogLog
};

// What is optional here has a default that depends on the command or the input.
struct Options {
  std::vector<std::string> paths;
  std::set<std::string> given;  // The names of the options that have a value.
  std::string output;
  bool json = false;
  std::size_t threads = 0;
  std::string temp_dir;  // Empty for TMPDIR.

  std::optional<SketchKind> sketch;
  std::optional<std::size_t> size;
  std::optional<std::uint64_t> seed;
  std::optional<HashFamily> hash;

  std::optional<InputForm> input;
  std::optional<std::size_t> shingle;
  bool characters = false;
  bool symbols = false;
  std::vector<std::string> fields;
  bool whole = false;
  std::optional<std::string> id_field;
  std::uint64_t max_record = std::uint64_t{256} << 20;
  bool skip_bad = false;

  LshOptions lsh;
  bool pairs = false;
  bool estimate = false;
  std::size_t crowd_limit = DedupRule::kDefaultCrowdLimit;
  std::optional<std::uint64_t> memory;
  std::vector<std::string> against;
  std::vector<std::string> against_fields;
  std::optional<double> containment;
  std::string index;
  std::optional<double> min_similarity;
  std::size_t top = 10;
  bool check = false;

  double seconds = 0;
};

// What --hash calls a family.
inline std::string option_for(HashFamily hash) {
  constexpr std::array<const char*, 5> kNames = {
      "mixed", "ready-made", "polynomial", "mixed16", "aes"};
  return kNames.at(static_cast<std::size_t>(hash));
}

inline std::vector<std::string> text_fields(const Options& options) {
  if (options.fields.empty()) return {"text"};
  return options.fields;
}

// Whether the options name a part of a record.
inline bool names_fields(const Options& options) {
  return !options.fields.empty() || options.id_field || options.whole;
}

inline bool is_raw(const std::optional<InputForm>& form) {
  return form == InputForm::kU32 || form == InputForm::kU64;
}

inline bool is_integers(const std::optional<InputForm>& form) {
  return form == InputForm::kInts || is_raw(form);
}

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_OPTIONS_H_
