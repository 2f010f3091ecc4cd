#include "tools/verify/subject.h"

#include <type_traits>

#include "dispatch/cpu.h"
#include "dispatch/dispatch.h"
#include "tools/verify/fixtures.h"

namespace tabsketch::verify {
namespace {

template <class Kernel>
using In = typename std::conditional_t < requires {
  typename Fixture<Kernel>::In;
}
, Fixture<Kernel>, Kernel > ::In;

template <class Kernel>
class FixtureInstance final : public Instance {
 public:
  FixtureInstance(std::uint64_t seed, std::size_t setting)
      : fixture_(seed, setting) {}

  static std::unique_ptr<Instance> make(std::uint64_t seed,
                                        std::size_t setting) {
    return std::make_unique<FixtureInstance>(seed, setting);
  }

  std::size_t capacity(std::size_t count) const override {
    return fixture_.capacity(count);
  }

  std::size_t run(AnyFunction function, const void* in, std::size_t count,
                  void* out) const override {
    const auto call =
        reinterpret_cast<internal::KernelFunction<Kernel>>(function);
    const auto* const values = static_cast<const In<Kernel>*>(in);
    auto* const results = static_cast<typename Kernel::Out*>(out);
    if constexpr (requires { typename Fixture<Kernel>::In; }) {
      return fixture_.run(call, values, count, results);
    } else {
      return call(fixture_.tables(), values, count, results);
    }
  }

  Words input(Words keys) const override {
    if constexpr (requires { fixture_.input(keys); })
      return fixture_.input(keys);
    return keys;
  }

  Words expected(std::span<const std::uint64_t> in) const override {
    return fixture_.expected(in);
  }

  Words meaning(Words out) const override {
    if constexpr (requires { fixture_.meaning(out); })
      return fixture_.meaning(out);
    return out;
  }

  AnyFunction dispatched() const override {
    return reinterpret_cast<AnyFunction>(
        internal::function_for<Kernel>(fixture_.tables()));
  }

 private:
  Fixture<Kernel> fixture_;
};

template <class Kernel>
std::vector<Variant> variants_to_check() {
  std::vector<Variant> variants;
  for (const internal::Target target : targets_to_check()) {
    for (const internal::Strategy strategy : internal::kStrategies) {
      const auto function = internal::variants_of<Kernel>(target)[strategy];
      if (function == nullptr || !internal::this_cpu().allows(strategy))
        continue;
      variants.push_back(
          {target, strategy, reinterpret_cast<AnyFunction>(function)});
    }
  }
  return variants;
}

}  // namespace

std::vector<internal::Target> targets_to_check() {
  const auto forced = internal::current_override().target;
  return forced ? std::vector{*forced} : internal::this_cpu().targets;
}

std::vector<Subject> all_subjects() {
  std::vector<Subject> subjects;
  internal::for_each_kernel([&]<class Kernel>(Kernel) {
    Subject& subject = subjects.emplace_back();
    subject.name = Kernel::name();
    subject.in_bytes = sizeof(In<Kernel>);
    subject.out_bytes = sizeof(typename Kernel::Out);
    subject.accumulates = Fixture<Kernel>::kAccumulates;
    subject.empty = std::byte{0xFF};
    if constexpr (requires { Fixture<Kernel>::kEmptyByte; }) {
      subject.empty = Fixture<Kernel>::kEmptyByte;
    }
    subject.settings.assign(Fixture<Kernel>::kSettings.begin(),
                            Fixture<Kernel>::kSettings.end());
    subject.variants = variants_to_check<Kernel>();
    subject.make = FixtureInstance<Kernel>::make;
  });
  return subjects;
}

}  // namespace tabsketch::verify
