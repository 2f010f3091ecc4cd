// Tornado tabulation (Bercea, Beretta, Klausen, Houen and Thorup, 2023), with
// 8-bit characters and four derived ones.

#ifndef TABSKETCH_REFERENCE_TORNADO_H_
#define TABSKETCH_REFERENCE_TORNADO_H_

#include <cstdint>
#include <vector>

#include "reference/tabulation.h"

namespace tabsketch::reference {

class TornadoTabulation {
 public:
  TornadoTabulation(std::uint64_t seed, int key_bits)
      : shape_{key_bits, 8, 4},
        hash_(seed, 26, shape_, 0, shape_.characters() + 4),
        derive_(seed, 26, shape_, 16, shape_.characters() + 4) {}

  std::uint64_t operator()(std::uint64_t key) const {
    const int last = shape_.characters() - 1;
    std::vector<std::uint64_t> derived;
    derived.reserve(last + 5);
    for (int i = 0; i < last; ++i) derived.push_back(shape_.character(key, i));
    derived.push_back(shape_.character(key, last) ^
                      shape_.character(sum(derive_, derived), 0));
    for (int j = 1; j <= 4; ++j) {
      derived.push_back(shape_.character(sum(derive_, derived), j));
    }
    return shape_.top(sum(hash_, derived));
  }

 private:
  static std::uint64_t sum(const Tables& tables,
                           const std::vector<std::uint64_t>& characters) {
    std::uint64_t all = 0;
    int table = 0;
    for (const std::uint64_t character : characters)
      all ^= tables.entry(table++, character);
    return all;
  }

  Shape shape_;
  Tables hash_;
  Tables derive_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_TORNADO_H_
