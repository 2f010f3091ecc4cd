// Each hash and sketch as users call it, beside its reference.

#ifndef TABSKETCH_TOOLS_VERIFY_ALGORITHMS_H_
#define TABSKETCH_TOOLS_VERIFY_ALGORITHMS_H_

#include <concepts>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tools/verify/describe.h"
#include "tools/verify/subject.h"

namespace tabsketch::verify {

// From 64-bit keys to hashes or slots. A 32-bit algorithm takes their low half.
using Computation = std::function<Words(std::span<const std::uint64_t>)>;

// A parameter as known_answers.json records it, where its name is explained.
struct Setting {
  template <std::integral Number>
  Setting(std::string key, Number number)
      : name(std::move(key)), json(std::to_string(number)) {}
  Setting(std::string key, std::string_view text)
      : name(std::move(key)), json(json_string(std::string(text))) {}

  std::string name;
  std::string json;
};
using Settings = std::vector<Setting>;

struct Algorithm {
  std::string name;  // Unique; reports use it.
  std::string kind;  // The specification's name for it.
  Settings settings;
  // Each builds its tables once, and is then run on every variant.
  std::function<Computation(std::uint64_t seed)> library;
  std::function<Computation(std::uint64_t seed)> reference;
};

using Algorithms = std::vector<Algorithm>;

void add_core_algorithms(Algorithms& all);
void add_arithmetic_algorithms(Algorithms& all);
void add_set_algorithms(Algorithms& all);
void add_family_algorithms(Algorithms& all);
void add_text_algorithms(Algorithms& all);
void add_exchange_algorithms(Algorithms& all);
void add_search_algorithms(Algorithms& all);
void add_column_algorithms(Algorithms& all);

inline Algorithms all_algorithms() {
  Algorithms all;
  add_core_algorithms(all);
  add_arithmetic_algorithms(all);
  add_set_algorithms(all);
  add_family_algorithms(all);
  add_text_algorithms(all);
  add_exchange_algorithms(all);
  add_search_algorithms(all);
  add_column_algorithms(all);
  return all;
}

// A hash object's batch call.
template <class Hash>
Computation batch_hashes(const Hash& hash) {
  return [hash](std::span<const std::uint64_t> keys) {
    std::vector<typename Hash::key_type> values(keys.begin(), keys.end());
    hash(values, values);
    return Words(values.begin(), values.end());
  };
}

// A reference hash on keys of `key_bits` bits.
template <class Hash>
Computation reference_hashes(Hash hash, int key_bits) {
  return
      [hash = std::move(hash), key_bits](std::span<const std::uint64_t> keys) {
        Words hashes;
        for (const std::uint64_t key : keys) {
          hashes.push_back(hash(key & ~std::uint64_t{0} >> (64 - key_bits)));
        }
        return hashes;
      };
}

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_ALGORITHMS_H_
