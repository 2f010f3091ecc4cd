#include "src/corpus/jobs/key_maker.h"

#include <cstring>

#include "src/corpus/codecs/encoding.h"
#include "src/corpus/errors.h"
#include "src/corpus/records/lines.h"

namespace tabsketch::corpus {
namespace {

void append_integers(std::string_view bytes, std::vector<std::uint64_t>& keys) {
  const std::size_t before = keys.size();
  keys.resize(before + bytes.size() / sizeof keys[0]);
  if (!bytes.empty()) std::memcpy(&keys[before], bytes.data(), bytes.size());
}

KeyKind unshingled(KeyForm form, const Settings& options) {
  const char* option = options.loose        ? "--loose"
                       : options.shingle    ? "--shingle"
                       : options.characters ? "--characters"
                       : options.symbols    ? "--symbols"
                                            : nullptr;
  if (option == nullptr) return {form};
  throw InvalidArgument(
      option +
      (" is for shingles of text, but the keys are " + label_of({form})));
}

}  // namespace

Shingler make_shingler(const Settings& options) {
  return Shingler({.width = options.shingle.value_or(ShingleOptions().width),
                   .unit = options.characters ? ShingleUnit::kCharacter
                                              : ShingleUnit::kWord,
                   .seed = options.seed.value_or(0),
                   .symbols = options.symbols,
                   .loose = options.loose,
                   .hash = options.hash.value_or(ShingleOptions().hash)});
}

KeyKind document_keys(const Settings& options) {
  if (options.hash == HashFamily::kReadyMade &&
      options.input == InputForm::kU32) {
    throw InvalidArgument("ready-made hashes must have 64 bits, not 32");
  }
  if (is_integers(options.input))
    return unshingled(KeyForm::kIntegers, options);
  return make_shingler(options).key_kind();
}

KeyKind set_keys(const Settings& options) {
  if (options.whole || options.input == InputForm::kLines)
    return unshingled(KeyForm::kLines, options);
  return document_keys(options);
}

void adopt_keys(KeyKind keys, Settings& options) {
  if (keys.form == KeyForm::kLines && names_fields(options)) {
    options.whole = true;
  } else if (keys.form == KeyForm::kLines || keys.form == KeyForm::kIntegers) {
    options.input = options.input.value_or(
        keys.form == KeyForm::kLines ? InputForm::kLines : InputForm::kInts);
  } else if (keys.stated()) {
    options.shingle = options.shingle.value_or(keys.width);
    options.characters |= keys.form == KeyForm::kCharacterShingles;
    options.symbols |= keys.symbols;
    options.loose |= keys.loose;
  }
}

void KeyMaker::append_keys(std::string_view text,
                           std::vector<std::uint64_t>& keys) const {
  if (form_ == KeyForm::kIntegers) return append_integers(text, keys);
  if (form_ != KeyForm::kLines) return shingler_.append_keys(text, keys);
  if (trimmed(text).empty()) return;
  while (text.back() == ' ' || text.back() == '\t') text.remove_suffix(1);
  std::string scratch;
  keys.push_back(lines_(as_nfc(text, scratch)));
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

AlignedParameters aligned_parameters(const Settings& options) {
  const SketchKind kind = options.sketch.value_or(SketchKind::kFast);
  if (kind != SketchKind::kFast && kind != SketchKind::kMinHash) {
    throw InvalidArgument("searching needs --sketch fast or --sketch minhash");
  }
  AlignedParameters parameters;
  if (kind == SketchKind::kMinHash) parameters.kind = AlignedKind::kMinHash;
  parameters.size = options.size.value_or(parameters.size);
  parameters.seed = options.seed.value_or(0);
  parameters.hash = options.hash.value_or(parameters.hash);
  parameters.keys = document_keys(options);
  return parameters;
}

}  // namespace tabsketch::corpus
