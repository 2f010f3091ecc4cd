// Batch hashing by the schemes of tabulation with the strongest guarantees.

#include "bench/hash/batch.h"
#include "tabsketch/tabulation.h"

namespace tabsketch::bench {
namespace {

const Register kStrongTabulationCases([](std::vector<Case>& cases) {
  add_hash<PermutationTabulation32>(cases, "permutation");
  add_hash<PermutationTabulation64>(cases, "permutation");
  add_hash<TornadoTabulation32>(cases, "tornado");
  add_hash<TornadoTabulation64>(cases, "tornado");
  add_hash<HighlyIndependentTabulation32>(cases, "highly_independent");
  add_hash<HighlyIndependentTabulation64>(cases, "highly_independent");
});

}  // namespace
}  // namespace tabsketch::bench
