// The four tabulation schemes, as their papers define them.

#ifndef TABSKETCH_REFERENCE_TABULATION_H_
#define TABSKETCH_REFERENCE_TABULATION_H_

#include <cstdint>
#include <vector>

#include "reference/random_stream.h"

namespace tabsketch::reference {

struct Shape {
  int key_bits = 64;
  int character_bits = 8;
  int derived_characters = 0;

  int characters() const { return key_bits / character_bits; }

  std::uint64_t character(std::uint64_t word, int position) const {
    return (word >> (position * character_bits)) % (1U << character_bits);
  }

  // A hash is as wide as a key: the top of a 64-bit word.
  std::uint64_t top(std::uint64_t word) const {
    return word >> (64 - key_bits);
  }
};

// Tables first to first + count - 1 of a scheme, one for each character.
class Tables {
 public:
  Tables(std::uint64_t seed, std::uint64_t scheme, Shape shape,
         std::uint64_t first, int count)
      : shape_(shape) {
    const std::uint64_t code = shape.key_bits + 256 * shape.character_bits +
                               65536 * shape.derived_characters;
    for (int i = 0; i < count; ++i) {
      const Stream stream = {seed, scheme, first + i, code};
      tables_.push_back(stream.words(1U << shape.character_bits));
    }
  }

  std::uint64_t entry(int table, std::uint64_t character) const {
    return tables_[table][character];
  }

  // Simple tabulation of the word's characters.
  std::uint64_t operator()(std::uint64_t word) const {
    std::uint64_t sum = 0;
    for (int i = 0; i < static_cast<int>(tables_.size()); ++i) {
      sum ^= entry(i, shape_.character(word, i));
    }
    return sum;
  }

 private:
  Shape shape_;
  std::vector<std::vector<std::uint64_t>> tables_;
};

class SimpleTabulation {
 public:
  SimpleTabulation(std::uint64_t seed, int key_bits, int character_bits = 8)
      : shape_{key_bits, character_bits, 0},
        hash_(seed, 1, shape_, 0, shape_.characters()) {}

  std::uint64_t operator()(std::uint64_t key) const {
    return shape_.top(hash_(key));
  }

 private:
  Shape shape_;
  Tables hash_;
};

class TwistedTabulation {
 public:
  TwistedTabulation(std::uint64_t seed, int key_bits, int character_bits = 8)
      : shape_{key_bits, character_bits, 1},
        hash_(seed, 2, shape_, 0, shape_.characters()),
        // For 32-bit keys the twister is the low bits of the hash's own words.
        twister_(seed, 2, shape_, key_bits == 32 ? 0 : 16,
                 shape_.characters()) {}

  std::uint64_t operator()(std::uint64_t key) const {
    const int head = shape_.key_bits == 32 ? shape_.characters() - 1 : 0;
    std::uint64_t twist = 0;
    for (int i = 0; i < shape_.characters(); ++i) {
      if (i != head) twist ^= twister_.entry(i, shape_.character(key, i));
    }
    key ^= shape_.character(twist, 0) << (head * shape_.character_bits);
    return shape_.top(hash_(key));
  }

 private:
  Shape shape_;
  Tables hash_;
  Tables twister_;
};

class MixedTabulation {
 public:
  MixedTabulation(std::uint64_t seed, int key_bits, int character_bits = 8,
                  int derived_characters = 4)
      : shape_{key_bits, character_bits, derived_characters},
        hash_(seed, 3, shape_, 0, shape_.characters()),
        derive_(seed, 3, shape_, 16, shape_.characters()),
        second_(seed, 3, shape_, 32, derived_characters) {}

  std::uint64_t operator()(std::uint64_t key) const {
    return shape_.top(hash_(key) ^ second_(derive_(key)));
  }

 private:
  Shape shape_;
  Tables hash_;
  Tables derive_;
  Tables second_;
};

class DoubleTabulation {
 public:
  DoubleTabulation(std::uint64_t seed, int key_bits)
      : shape_{key_bits, 8, 8},
        derive_(seed, 4, shape_, 16, shape_.characters()),
        second_(seed, 4, shape_, 32, 8) {}

  std::uint64_t operator()(std::uint64_t key) const {
    return shape_.top(second_(derive_(key)));
  }

 private:
  Shape shape_;
  Tables derive_;
  Tables second_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_TABULATION_H_
