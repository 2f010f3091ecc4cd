// Each variant of each kernel of the registry.

#include <map>

#include "bench/harness/cases.h"
#include "tools/verify/workload.h"

namespace tabsketch::bench {
namespace {

// A kernel's variants share their tables, and so their luck with the caches.
verify::Workload& workload_of(const verify::Subject& subject) {
  static std::map<std::string, verify::Workload> workloads;
  return workloads.try_emplace(subject.name, subject).first->second;
}

const Register kKernelCases([](std::vector<Case>& cases) {
  for (const verify::Subject& subject : verify::all_subjects()) {
    for (const verify::Variant& variant : subject.variants) {
      const auto prepare = [subject, variant] {
        return [variant, &workload = workload_of(subject)] {
          workload.run(variant.function);
        };
      };
      const auto count = [subject, variant] {
        return Counters{
            {"chosen", variant.function == workload_of(subject).dispatched()}};
      };
      cases.push_back({"kernel/" + subject.name + "/" + variant.name(),
                       verify::Workload::kKeys, prepare, count});
    }
  }
});

}  // namespace
}  // namespace tabsketch::bench
