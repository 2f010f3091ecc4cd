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

}  // namespace tabsketch

#endif  // TABSKETCH_ESTIMATE_H_
