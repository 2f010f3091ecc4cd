#include "tabsketch/key_kind.h"

#include <charconv>

#include "tabsketch/shingle.h"

namespace tabsketch {

std::string label_of(KeyKind keys) {
  switch (keys.form) {
    case KeyForm::kIntegers:
      return "integers";
    case KeyForm::kLines:
      return "lines";
    case KeyForm::kWordShingles:
    case KeyForm::kCharacterShingles:
      return std::to_string(keys.width) +
             (keys.form == KeyForm::kWordShingles ? "-word" : "-character") +
             (keys.loose ? " loose" : "") +
             (keys.symbols ? " shingles with symbols" : " shingles");
    default:
      return {};
  }
}

KeyKind key_kind_of(std::string_view label) {
  for (const KeyForm form : {KeyForm::kIntegers, KeyForm::kLines}) {
    if (label == label_of({form})) return {form};
  }
  std::uint16_t width = 0;
  std::from_chars(label.data(), label.data() + label.size(), width);
  if (width == 0 || width > Shingler::kMaxWidth) return {};
  for (const KeyForm form :
       {KeyForm::kWordShingles, KeyForm::kCharacterShingles}) {
    const KeyKind keys{form, label.ends_with("symbols"), width,
                       label.find("loose") != std::string_view::npos};
    if (label == label_of(keys)) return keys;
  }
  return {};
}

}  // namespace tabsketch
