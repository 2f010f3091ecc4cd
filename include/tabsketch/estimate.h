#ifndef TABSKETCH_ESTIMATE_H_
#define TABSKETCH_ESTIMATE_H_

namespace tabsketch {

// An estimated quantity and its 95% confidence interval. The probability is
// over the choice of seed. low <= value <= high always holds.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;

  friend bool operator==(const Estimate&, const Estimate&) = default;
};

// Whether a distinct count is beyond any real input, at 2^56 or more. It then
// means nothing: the keys were taken as ready-made hashes but are not random,
// as small integers are not.
constexpr bool is_saturated(const Estimate& count) {
  return count.value >= 0x1p56;
}

}  // namespace tabsketch

#endif  // TABSKETCH_ESTIMATE_H_
