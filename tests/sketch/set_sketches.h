// Helpers for the tests of the set sketches and the stored format.

#ifndef TABSKETCH_TESTS_SKETCH_SET_SKETCHES_H_
#define TABSKETCH_TESTS_SKETCH_SET_SKETCHES_H_

#include <gtest/gtest.h>

#include <cmath>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "bench/accuracy/key_sets.h"
#include "tabsketch/tabsketch.h"
#include "tests/helpers.h"

namespace tabsketch::set_tests {

using accuracy::cube;
using accuracy::interval;
using accuracy::joined;
using accuracy::Keys;
using accuracy::random_keys;
using accuracy::SetPair;
using test::throws_with;

template <class Item>
std::vector<Item> copy_of(std::span<const Item> items) {
  return {items.begin(), items.end()};
}

inline Estimate exact(double value) { return {value, value, value}; }

}  // namespace tabsketch::set_tests

#endif  // TABSKETCH_TESTS_SKETCH_SET_SKETCHES_H_
