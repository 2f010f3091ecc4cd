// Batch hashing by the later schemes of tabulation, through the public API.

#include "bench/hash/batch.h"
#include "tabsketch/tabulation.h"

namespace tabsketch::bench {
namespace {

const Register kLaterHashCases([](std::vector<Case>& cases) {
  add_hash<PermutationTabulation32>(cases, "permutation");
  add_hash<PermutationTabulation64>(cases, "permutation");
  add_hash<TornadoTabulation32>(cases, "tornado");
  add_hash<TornadoTabulation64>(cases, "tornado");
  add_hash<HighlyIndependentTabulation32>(cases, "highly_independent");
  add_hash<HighlyIndependentTabulation64>(cases, "highly_independent");
});

}  // namespace
}  // namespace tabsketch::bench
