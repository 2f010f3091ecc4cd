// Text to keys, timed per byte.

#include "bench/harness/cases.h"
#include "tabsketch/shingle.h"

namespace tabsketch::bench {
namespace {

// 64 KiB of words of one to nine letters, each drawn from `letters`.
std::string random_words(const std::vector<std::string>& letters) {
  std::mt19937_64 random;
  std::string text;
  while (text.size() < 65536) {
    for (std::uint64_t left = 1 + random() % 9; left > 0; --left) {
      text += letters[random() % letters.size()];
    }
    text += random() % 8 == 0 ? ", " : " ";
  }
  return text;
}

void add_shingling(std::vector<Case>& cases, const std::string& name,
                   ShingleUnit unit, const std::string& text) {
  cases.push_back({"shingle/" + name, text.size(), [unit, text] {
                     return [text, shingler = Shingler({.unit = unit}),
                             keys = std::vector<std::uint64_t>()]() mutable {
                       keys.clear();
                       shingler.append_keys(text, keys);
                     };
                   }});
}

const Register kShingleCases([](std::vector<Case>& cases) {
  const std::string ascii = random_words({"e", "t", "a", "o", "n", "S", "7"});
  add_shingling(cases, "words/ascii", ShingleUnit::kWord, ascii);
  add_shingling(cases, "characters/ascii", ShingleUnit::kCharacter, ascii);
  add_shingling(cases, "words/accented", ShingleUnit::kWord,
                random_words({"e", "t", "a", "o", "n", "s", "r", "é"}));
  add_shingling(cases, "words/cyrillic", ShingleUnit::kWord,
                random_words({"о", "е", "а", "и", "н", "Т", "й"}));
  add_shingling(cases, "words/han", ShingleUnit::kWord,
                random_words({"的", "一", "是", "不", "了", "人", "我"}));
});

}  // namespace
}  // namespace tabsketch::bench
