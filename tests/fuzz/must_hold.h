#ifndef TABSKETCH_TESTS_FUZZ_MUST_HOLD_H_
#define TABSKETCH_TESTS_FUZZ_MUST_HOLD_H_

#include <cstdio>
#include <cstdlib>

namespace tabsketch::fuzz {

inline void must_hold(bool condition, const char* claim) {
  if (condition) return;
  std::fprintf(stderr, "broken promise: %s\n", claim);
  std::abort();
}

}  // namespace tabsketch::fuzz

#endif  // TABSKETCH_TESTS_FUZZ_MUST_HOLD_H_
