// The one list of kernels. Dispatch, `verify`, the differential tests and the
// benchmarks all walk it.

#ifndef TABSKETCH_KERNELS_REGISTRY_H_
#define TABSKETCH_KERNELS_REGISTRY_H_

#include <cstdint>

#include "kernels/hash/aes.h"
#include "kernels/hash/cmac.h"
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
#include "kernels/sketch/registers.h"
#include "kernels/text/fold.h"
#include "kernels/text/short_tokens.h"
#include "kernels/text/split.h"
#include "kernels/variant.h"

// Not under Clang: its older <arm_sve.h> works only when the whole program
// requires SVE, and newer Highway refuses SVE under it.
#if defined(__AARCH64EL__) && defined(__linux__) && !defined(__clang__)
#define TABSKETCH_BUILDS_SVE
#endif

// A macro, because each kernel must be instantiated by name. Its variants are
// then a symbol of their own, which a linker drops if the program never asks.
// clang-format off
#define TABSKETCH_FOR_EACH_KERNEL(X) \
  X(SimpleKernel<std::uint32_t, 8>) \
  X(SimpleKernel<std::uint64_t, 8>) \
  X(SimpleKernel<std::uint32_t, 16>) \
  X(SimpleKernel<std::uint64_t, 16>) \
  X(TwistedKernel<std::uint32_t, 8>) \
  X(TwistedKernel<std::uint64_t, 8>) \
  X(TwistedKernel<std::uint32_t, 16>) \
  X(TwistedKernel<std::uint64_t, 16>) \
  X(MixedKernel<std::uint32_t, 8, 4>) \
  X(MixedKernel<std::uint64_t, 8, 4>) \
  X(MixedKernel<std::uint32_t, 8, 2>) \
  X(MixedKernel<std::uint64_t, 8, 2>) \
  X(MixedKernel<std::uint32_t, 16, 4>) \
  X(MixedKernel<std::uint64_t, 16, 4>) \
  X(MixedKernel<std::uint32_t, 16, 2>) \
  X(MixedKernel<std::uint64_t, 16, 2>) \
  X(DoubleKernel<std::uint32_t>) \
  X(DoubleKernel<std::uint64_t>) \
  X(PermutationKernel<std::uint32_t>) \
  X(PermutationKernel<std::uint64_t>) \
  X(TornadoKernel<std::uint32_t>) \
  X(TornadoKernel<std::uint64_t>) \
  X(HighlyIndependentKernel<std::uint32_t>) \
  X(HighlyIndependentKernel<std::uint64_t>) \
  X(AesKernel) \
  X(AesBlocksKernel) \
  X(AesSlotsKernel) \
  X(CmacKernel) \
  X(SplitMixKernel) \
  X(MinHashKernel<std::uint32_t>) \
  X(MinHashKernel<std::uint64_t>) \
  X(FastSketchKernel<std::uint32_t>) \
  X(FastSketchKernel<std::uint64_t>) \
  X(FamilySketchKernel) \
  X(ScreenKernel<std::uint32_t>) \
  X(ScreenKernel<std::uint64_t>) \
  X(RankScreenKernel<std::uint32_t>) \
  X(RankScreenKernel<std::uint64_t>) \
  X(KeepAtMostKernel) \
  X(ReduceKernel<SlotRule>) \
  X(ReduceKernel<BinRule>) \
  X(ReduceKernel<RegisterRule>) \
  X(ReduceKernel<UltraRule>) \
  X(ReduceKernel<BitmapRule>) \
  X(RegisterOffersKernel) \
  X(UltraJoinKernel) \
  X(TallyKernel) \
  X(MultiplyShiftKernel<std::uint32_t>) \
  X(MultiplyShiftKernel<std::uint64_t>) \
  X(CarterWegmanKernel<std::uint32_t>) \
  X(CarterWegmanKernel<std::uint64_t>) \
  X(PolynomialKernel<std::uint32_t>) \
  X(PolynomialKernel<std::uint64_t>) \
  X(FoldKernel) \
  X(SplitKernel) \
  X(ShortTokensKernel) \
  X(BBitKernel) \
  X(EqualSlotsKernel)
// clang-format on

namespace tabsketch::internal {

// Calls visit(Kernel{}) for each kernel.
template <class Visit>
void for_each_kernel(const Visit& visit) {
#define TABSKETCH_VISIT(...) visit(__VA_ARGS__{});
  TABSKETCH_FOR_EACH_KERNEL(TABSKETCH_VISIT)
#undef TABSKETCH_VISIT
}

// What a file of kernels/targets/ defines, if this compiler and architecture
// can build it.
template <Target kTarget>
struct Compiled {
  template <class Kernel>
  static const Strategies<Kernel>& variants();

  // Whether any kernel does.
  static bool offers(Strategy strategy);
};

// Calls visit(Compiled<target>{}) if the target is built, and says whether.
template <class Visit>
bool visit_compiled(Target target, const Visit& visit) {
  const auto visit_if = [&]<Target kTarget>(Compiled<kTarget> compiled) {
    if (target == kTarget) visit(compiled);
    return target == kTarget;
  };
  return
#if defined(__x86_64__)
      visit_if(Compiled<Target::kAvx512Vbmi>{}) ||
      visit_if(Compiled<Target::kAvx512>{}) ||
      visit_if(Compiled<Target::kAvx2>{}) ||
#elif defined(__AARCH64EL__)
      visit_if(Compiled<Target::kNeon>{}) ||
#endif
#ifdef TABSKETCH_BUILDS_SVE
      visit_if(Compiled<Target::kSve>{}) ||
#endif
      visit_if(Compiled<Target::kPortable>{});
}

inline bool is_built(Target target) {
  return visit_compiled(target, [](auto /*compiled*/) {});
}

// For a target that is built.
template <class Kernel>
const Strategies<Kernel>& variants_of(Target target) {
  const auto* found = &Compiled<Target::kPortable>::variants<Kernel>();
  visit_compiled(target, [&](auto compiled) {
    found = &compiled.template variants<Kernel>();
  });
  return *found;
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_KERNELS_REGISTRY_H_
