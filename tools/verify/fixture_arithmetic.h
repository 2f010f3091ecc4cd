// Random constants almost never meet the last step of a reduction, so some
// settings put them at the ends of their range.

#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURE_ARITHMETIC_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURE_ARITHMETIC_H_

#include <array>

#include "kernels/hash/polynomial.h"
#include "kernels/hash/universal.h"
#include "reference/polynomial.h"
#include "reference/universal.h"
#include "tools/verify/fixture.h"

namespace tabsketch::verify {

template <class Key>
class Fixture<internal::MultiplyShiftKernel<Key>> : public FixtureDefaults {
 public:
  static constexpr int kWidth = 8 * sizeof(Key);
  static constexpr std::array<std::size_t, 3> kSettings = {20, 1, kWidth};

  Fixture(std::uint64_t seed, std::size_t bits)
      : shift_(kWidth - static_cast<int>(bits)),
        reference_(seed, kWidth, kWidth - shift_, true) {}

  typename internal::MultiplyShiftKernel<Key>::Tables tables() const {
    return {static_cast<Key>(reference_.a), static_cast<Key>(reference_.b),
            shift_};
  }

  Words expected(std::span<const std::uint64_t> keys) const {
    return hash_each(reference_, keys);
  }

 private:
  int shift_;
  reference::MultiplyShift reference_;
};

template <class Key>
class Fixture<internal::CarterWegmanKernel<Key>> : public FixtureDefaults {
 public:
  static constexpr std::array<std::size_t, 5> kSettings = {0, 1, 2, 3, 4};

  Fixture(std::uint64_t seed, std::size_t setting)
      : range_(std::array<std::uint64_t, 5>{0, 1024, 1000003, 0, 0}[setting]),
        reference_(seed, 8 * sizeof(Key), range_) {
    if (setting == 3) reference_.a = 1;
    if (setting == 4) reference_.a = reference_.p - 1;
    if (setting >= 3) reference_.b = reference_.p - 1;
  }

  typename internal::CarterWegmanKernel<Key>::Tables tables() const {
    return {reference_.a, reference_.b, range_};
  }

  Words expected(std::span<const std::uint64_t> keys) const {
    return hash_each(reference_, keys);
  }

 private:
  std::uint64_t range_;
  reference::CarterWegman reference_;
};

template <class Key>
class Fixture<internal::PolynomialKernel<Key>> : public FixtureDefaults {
 public:
  static constexpr std::array<std::size_t, 5> kSettings = {5, 1, 2, 3, 12};

  Fixture(std::uint64_t seed, std::size_t k)
      : reference_(seed, 8 * sizeof(Key), k) {
    const std::uint64_t last = reference_.p - 1;
    if (k == 2) reference_.coefficients[0] = {last, 1};
    if (k == 3) reference_.coefficients[0] = {last, last, last};
    // The kernel knows of one polynomial.
    reference_.coefficients[1] = reference_.coefficients[0];
  }

  std::span<const std::uint64_t> tables() const {
    return reference_.coefficients[0];
  }

  Words expected(std::span<const std::uint64_t> keys) const {
    return hash_each(reference_, keys);
  }

 private:
  reference::Polynomial reference_;
};

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_FIXTURE_ARITHMETIC_H_
