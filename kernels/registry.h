// The one list of kernels. Dispatch, `verify`, the differential tests and the
// benchmarks all walk it.

#ifndef TABSKETCH_KERNELS_REGISTRY_H_
#define TABSKETCH_KERNELS_REGISTRY_H_

#include <cstdint>

#include "kernels/hash/aes.h"
#include "kernels/hash/highly_independent.h"
#include "kernels/hash/polynomial.h"
#include "kernels/hash/splitmix.h"
#include "kernels/hash/tabulation.h"
#include "kernels/hash/threshold_filter.h"
#include "kernels/hash/tornado.h"
#include "kernels/hash/universal.h"
#include "kernels/sketch/b_bit.h"
#include "kernels/sketch/equal_slots.h"
#include "kernels/sketch/fast_sketch.h"
#include "kernels/sketch/fast_sketch_family.h"
#include "kernels/sketch/minhash.h"
#include "kernels/sketch/reduce.h"
#include "kernels/text/ascii_words.h"
#include "kernels/variant.h"

namespace tabsketch::internal {

// One target's variants of every kernel.
template <class... Kernel>
struct KernelList : Strategies<Kernel>... {
  // Calls visit(Kernel{}) for each kernel.
  template <class Visit>
  static void for_each(const Visit& visit) {
    (visit(Kernel{}), ...);
  }

  // Collects Target::of(Kernel{}) for each kernel.
  template <class Target>
  static constexpr KernelList collect() {
    return {Target::of(Kernel{})...};
  }
};

// clang-format off
using Kernels = KernelList<
    SimpleKernel<std::uint32_t, 8>,
    SimpleKernel<std::uint64_t, 8>,
    SimpleKernel<std::uint32_t, 16>,
    SimpleKernel<std::uint64_t, 16>,
    TwistedKernel<std::uint32_t, 8>,
    TwistedKernel<std::uint64_t, 8>,
    TwistedKernel<std::uint32_t, 16>,
    TwistedKernel<std::uint64_t, 16>,
    MixedKernel<std::uint32_t, 8, 4>,
    MixedKernel<std::uint64_t, 8, 4>,
    MixedKernel<std::uint32_t, 8, 2>,
    MixedKernel<std::uint64_t, 8, 2>,
    MixedKernel<std::uint32_t, 16, 4>,
    MixedKernel<std::uint64_t, 16, 4>,
    MixedKernel<std::uint32_t, 16, 2>,
    MixedKernel<std::uint64_t, 16, 2>,
    DoubleKernel<std::uint32_t>,
    DoubleKernel<std::uint64_t>,
    PermutationKernel<std::uint32_t>,
    PermutationKernel<std::uint64_t>,
    TornadoKernel<std::uint32_t>,
    TornadoKernel<std::uint64_t>,
    HighlyIndependentKernel<std::uint32_t>,
    HighlyIndependentKernel<std::uint64_t>,
    AesKernel,
    SplitMixKernel,
    MinHashKernel<std::uint32_t>,
    MinHashKernel<std::uint64_t>,
    FastSketchKernel<std::uint32_t>,
    FastSketchKernel<std::uint64_t>,
    FamilySketchKernel,
    ScreenKernel<std::uint32_t>,
    ScreenKernel<std::uint64_t>,
    RankScreenKernel<std::uint32_t>,
    RankScreenKernel<std::uint64_t>,
    KeepAtMostKernel,
    ReduceKernel<SlotRule>,
    ReduceKernel<BinRule>,
    ReduceKernel<RegisterRule>,
    ReduceKernel<UltraRule>,
    ReduceKernel<BitmapRule>,
    MultiplyShiftKernel<std::uint32_t>,
    MultiplyShiftKernel<std::uint64_t>,
    CarterWegmanKernel<std::uint32_t>,
    CarterWegmanKernel<std::uint64_t>,
    PolynomialKernel<std::uint32_t>,
    PolynomialKernel<std::uint64_t>,
    AsciiWordsKernel,
    BBitKernel,
    EqualSlotsKernel>;
// clang-format on

// Each file of kernels/targets/ defines one of these: null if this compiler
// and architecture cannot build that target.
extern const Kernels* const kAvx512VbmiKernels;
extern const Kernels* const kAvx512Kernels;
extern const Kernels* const kAvx2Kernels;
extern const Kernels* const kNeonKernels;
extern const Kernels* const kSveKernels;
extern const Kernels* const kPortableKernels;

inline const Kernels* kernels_of(Target target) {
  return std::array{kAvx512VbmiKernels, kAvx512Kernels, kAvx2Kernels,
                    kNeonKernels,       kSveKernels,    kPortableKernels}
      [static_cast<std::size_t>(target)];
}

// For a target that was built.
template <class Kernel>
const Strategies<Kernel>& variants_of(Target target) {
  return *kernels_of(target);
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_REGISTRY_H_
