// Strings that lie end to end, as in Arrow, hashed by AES-CMAC and by XXH3.

#include <benchmark/benchmark.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "bench/harness/builds.h"
#include "bench/harness/cases.h"
#include "tabsketch/aes_cmac.h"
#include "tools/report/column_work.h"

namespace tabsketch::bench {
namespace {

constexpr std::size_t kStrings = Strings::kCount;
using Hashes = std::vector<std::uint64_t>;

void add_strings(std::vector<Case>& cases, std::size_t shortest,
                 std::size_t longest) {
  const std::string lengths =
      std::to_string(shortest) + "-" + std::to_string(longest);
  cases.push_back({"aes_cmac/" + lengths, kStrings, [=] {
                     return
                         [hash = AesCmac64(1), all = Strings(shortest, longest),
                          hashes = Hashes(kStrings)]() mutable {
                           hash(all.bytes, all.offsets, hashes);
                         };
                   }});
  add_baseline(cases, "xxh3_strings/" + lengths, kStrings, [=](auto /*build*/) {
    return [all = Strings(shortest, longest),
            hashes = Hashes(kStrings)]() mutable {
      for (std::size_t i = 0; i < kStrings; ++i) {
        hashes[i] = XXH3_64bits_withSeed(
            &all.bytes[all.offsets[i]], all.offsets[i + 1] - all.offsets[i], 1);
      }
      benchmark::ClobberMemory();
    };
  });
}

const Register kStringCases([](std::vector<Case>& cases) {
  add_strings(cases, 1, 12);
  add_strings(cases, 6, 16);
  add_strings(cases, 18, 45);
  add_strings(cases, 36, 36);
  add_strings(cases, 30, 120);
  add_strings(cases, 100, 400);
});

}  // namespace
}  // namespace tabsketch::bench
