// What the command line asked for.

#ifndef TABSKETCH_TOOLS_CLI_OPTIONS_H_
#define TABSKETCH_TOOLS_CLI_OPTIONS_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tabsketch/lsh_plan.h"

namespace tabsketch::cli {

enum class InputForm { kText, kLines, kInts, kU32, kU64, kJsonl };
enum class SketchKind { kFast, kMinHash, kOph, kBottomK, kHyperLogLog };

// What is optional here has a default that depends on the command or the input.
struct Options {
  std::vector<std::string> paths;
  std::string output;
  bool json = false;
  std::size_t threads = 0;

  std::optional<SketchKind> sketch;
  std::optional<std::size_t> size;
  std::optional<std::uint64_t> seed;

  std::optional<InputForm> input;
  std::optional<std::size_t> shingle;
  bool characters = false;
  std::optional<std::string> field;
  std::optional<std::string> id_field;
  std::uint64_t max_record = std::uint64_t{256} << 20;
  bool skip_bad = false;

  LshOptions lsh;
  bool pairs = false;
  bool exact = false;
  std::string index;
  std::optional<double> min_similarity;
  std::size_t top = 10;

  double seconds = 0;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_OPTIONS_H_
