// Batch hashing by AES through the public API.

#include "bench/hash/batch.h"
#include "tabsketch/aes.h"

namespace tabsketch::bench {
namespace {

const Register kAesCases([](std::vector<Case>& cases) {
  add_hash<Aes64>(cases, "aes");
});

}  // namespace
}  // namespace tabsketch::bench
