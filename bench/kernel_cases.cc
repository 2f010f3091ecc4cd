// Each variant of each kernel of the registry.

#include "bench/kernel_cases.h"

#include <map>

#include "bench/cases.h"

namespace tabsketch::bench {

verify::Workload& workload_of(const verify::Subject& subject) {
  static std::map<std::string, verify::Workload> workloads;
  return workloads.try_emplace(subject.name, subject).first->second;
}

std::string case_name(const verify::Subject& subject,
                      const verify::Variant& variant) {
  return "kernel/" + subject.name + "/" + variant.name();
}

namespace {

const Register kKernelCases([](std::vector<Case>& cases) {
  for (const verify::Subject& subject : verify::all_subjects()) {
    for (const verify::Variant& variant : subject.variants) {
      cases.push_back({case_name(subject, variant), verify::Workload::kKeys,
                       [subject, variant] {
                         return [variant, &workload = workload_of(subject)] {
                           workload.run(variant.function);
                         };
                       }});
    }
  }
});

}  // namespace
}  // namespace tabsketch::bench
