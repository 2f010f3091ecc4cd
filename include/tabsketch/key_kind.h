// What the keys behind a sketch stand for. Sketches of one text's 3-word and
// 5-word shingles share no key, so their similarity would read as 0; a stated
// kind turns that wrong answer into an error.

#ifndef TABSKETCH_KEY_KIND_H_
#define TABSKETCH_KEY_KIND_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "tabsketch/binds_as.h"

namespace tabsketch {

enum class KeyForm : std::uint8_t {
  kUnstated,
  kIntegers,
  kLines,  // Whole lines or values, each through a StringHasher.
  kWordShingles,
  kCharacterShingles,
};

// The field `keys` of a sketch's parameters. It changes no bit of the sketch,
// and == on parameters and sketches ignores it. A call that takes two sketches
// throws UnlikeSketches if both state a kind and the kinds differ. If only one
// does, the result has that kind.
struct KeyKind {
  KeyForm form = KeyForm::kUnstated;
  // These three are for shingles alone, as in ShingleOptions.
  bool symbols = false;
  std::uint16_t width = 0;
  bool loose = false;

  constexpr bool stated() const { return form != KeyForm::kUnstated; }

  friend bool operator==(const KeyKind&, const KeyKind&) = default;
};

// The label of a stored sketch with such keys: "", "integers", "lines",
// "5-word shingles" or "3-character loose shingles with symbols", say.
std::string label_of(KeyKind keys);

// The inverse of label_of(). Any other label leaves the kind unstated.
KeyKind key_kind_of(std::string_view label);

}  // namespace tabsketch

TABSKETCH_BINDS_AS(KeyKind, &T::form, &T::symbols, &T::width);

#endif  // TABSKETCH_KEY_KIND_H_
