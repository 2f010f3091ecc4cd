// From the options to the keys and sketches that they ask for.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_KEY_MAKER_H_
#define TABSKETCH_TOOLS_CLI_INPUT_KEY_MAKER_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/key_kind.h"
#include "tabsketch/lsh_plan.h"
#include "tabsketch/shingle.h"
#include "tabsketch/text_sketcher.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

Shingler make_shingler(const Options& options);

// What the keys of a document stand for. A line of `lines` is shingled.
KeyKind document_keys(const Options& options);
// The same for compare, count and sketch, to which such a line is one key.
KeyKind set_keys(const Options& options);

// Sets the options that were not given so as to make keys of this kind.
void adopt_keys(KeyKind keys, Options& options);

// Turns the text of a Record into keys. Safe to share among threads.
class KeyMaker {
 public:
  KeyMaker(const Options& options, KeyKind kind)
      : form_(kind.form), shingler_(make_shingler(options)) {}
  explicit KeyMaker(const Options& options)
      : KeyMaker(options, document_keys(options)) {}

  void append_keys(std::string_view text,
                   std::vector<std::uint64_t>& keys) const;

 private:
  KeyForm form_;
  Shingler shingler_;
};

// Turns the text of a Record into a sketch. Safe to share among threads.
class DocumentSketcher {
 public:
  // The parameters must state their keys, as aligned_parameters() does.
  explicit DocumentSketcher(const AlignedParameters& parameters);

  AlignedSketch sketch(std::string_view text) const;

 private:
  std::optional<TextSketcher> texts_;
  AlignedSketcher integers_;
};

// From --sketch, --size, --seed, --hash and document_keys().
AlignedParameters aligned_parameters(const Options& options);

// "13 bands of 7 slots, predicted candidate recall 0.953 at 0.8".
std::string summary_of(const LshPlan& plan);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_KEY_MAKER_H_
