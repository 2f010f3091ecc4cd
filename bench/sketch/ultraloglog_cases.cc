// UltraLogLog through the public API.

#include "bench/sketch/shapes.h"
#include "bench/sketch/sketching.h"
#include "tabsketch/ultraloglog.h"

namespace tabsketch::bench {
namespace {

const Register kUltraLogLogCases([](std::vector<Case>& cases) {
  for (const std::size_t count : kCountedSetSizes) {
    add_sketching<UltraLogLogSketcher>(cases, "ultraloglog", count);
  }
  add_sketching<UltraLogLogSketcher>(cases, "ultraloglog_aes",
                                     kCountedSetSizes.back(),
                                     {.hash = HashFamily::kAes});
});

}  // namespace
}  // namespace tabsketch::bench
