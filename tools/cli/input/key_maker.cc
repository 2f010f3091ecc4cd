#include "tools/cli/input/key_maker.h"

#include <cstring>

#include "tabsketch/string_key.h"
#include "tools/cli/errors.h"
#include "tools/cli/format.h"
#include "tools/cli/input/encoding.h"
#include "tools/cli/input/lines.h"

namespace tabsketch::cli {
namespace {

void append_integers(std::string_view bytes, std::vector<std::uint64_t>& keys) {
  const std::size_t before = keys.size();
  keys.resize(before + bytes.size() / sizeof keys[0]);
  if (!bytes.empty()) std::memcpy(&keys[before], bytes.data(), bytes.size());
}

}  // namespace

Shingler make_shingler(const Options& options) {
  return Shingler({.width = options.shingle.value_or(ShingleOptions().width),
                   .unit = options.characters ? ShingleUnit::kCharacter
                                              : ShingleUnit::kWord,
                   .seed = options.seed.value_or(0),
                   .symbols = options.symbols});
}

KeyKind document_keys(const Options& options) {
  if (is_integers(options.input)) return {KeyForm::kIntegers};
  return make_shingler(options).key_kind();
}

KeyKind set_keys(const Options& options) {
  if (options.whole || options.input == InputForm::kLines)
    return {KeyForm::kLines};
  return document_keys(options);
}

void adopt_keys(KeyKind keys, Options& options) {
  if (keys.form == KeyForm::kLines && names_fields(options)) {
    options.whole = true;
  } else if (keys.form == KeyForm::kLines || keys.form == KeyForm::kIntegers) {
    options.input = options.input.value_or(
        keys.form == KeyForm::kLines ? InputForm::kLines : InputForm::kInts);
  } else if (keys.stated()) {
    options.shingle = options.shingle.value_or(keys.width);
    options.characters |= keys.form == KeyForm::kCharacterShingles;
    options.symbols |= keys.symbols;
  }
}

void KeyMaker::append_keys(std::string_view text,
                           std::vector<std::uint64_t>& keys) const {
  if (form_ == KeyForm::kIntegers) return append_integers(text, keys);
  if (form_ != KeyForm::kLines) return shingler_.append_keys(text, keys);
  if (trimmed(text).empty()) return;
  while (text.back() == ' ' || text.back() == '\t') text.remove_suffix(1);
  std::string scratch;
  keys.push_back(string_key(as_nfc(text, scratch), shingler_.options().seed));
}

DocumentSketcher::DocumentSketcher(const AlignedParameters& parameters)
    : texts_(parameters.keys.form == KeyForm::kIntegers
                 ? std::optional<TextSketcher>()
                 : TextSketcher(text_options(parameters))),
      integers_(texts_ ? texts_->sketcher() : AlignedSketcher(parameters)) {}

AlignedSketch DocumentSketcher::sketch(std::string_view text) const {
  if (texts_) return texts_->sketch(text);
  std::vector<std::uint64_t> keys;
  append_integers(text, keys);
  return integers_.sketch(keys);
}

AlignedParameters aligned_parameters(const Options& options) {
  const SketchKind kind = options.sketch.value_or(SketchKind::kFast);
  if (kind != SketchKind::kFast && kind != SketchKind::kMinHash) {
    throw UsageError("searching needs --sketch fast or --sketch minhash");
  }
  AlignedParameters parameters;
  if (kind == SketchKind::kMinHash) parameters.kind = AlignedKind::kMinHash;
  parameters.size = options.size.value_or(parameters.size);
  parameters.seed = options.seed.value_or(0);
  parameters.hash = options.hash.value_or(parameters.hash);
  parameters.keys = document_keys(options);
  return parameters;
}

std::string summary_of(const LshPlan& plan) {
  return counted(plan.bands(), "band") + " of " + counted(plan.rows(), "slot") +
         ", predicted candidate recall " + fixed(plan.recall(), 3) + " at " +
         json_number(plan.threshold());
}

}  // namespace tabsketch::cli
