#include <algorithm>
#include <chrono>
#include <iomanip>

#include "tabsketch/cpu.h"
#include "tools/verify/commands.h"
#include "tools/verify/describe.h"
#include "tools/verify/workload.h"

namespace tabsketch::verify {
namespace {

// The best call of a stretch that outlasts the last variant's clock speed.
double nanoseconds_per_key(Workload& workload, const Variant& variant) {
  using Clock = std::chrono::steady_clock;
  const auto end = Clock::now() + std::chrono::milliseconds(5);
  auto least = Clock::duration::max();
  for (auto start = Clock::now(); least == least.max() || start < end;) {
    workload.run(variant.function);
    const auto stop = Clock::now();
    least = std::min(least, stop - start);
    start = stop;
  }
  return std::chrono::duration<double, std::nano>(least).count() /
         Workload::kKeys;
}

struct KernelSpeeds {
  std::string chosen;
  std::vector<double> times;  // One per variant.
};

KernelSpeeds measure_kernel(const Subject& subject) {
  Workload workload(subject);
  const AnyFunction chosen = workload.dispatched();
  KernelSpeeds speeds;
  for (const Variant& variant : subject.variants) {
    speeds.times.push_back(nanoseconds_per_key(workload, variant));
    if (variant.function == chosen && speeds.chosen.empty()) {
      speeds.chosen = variant.name();
    }
  }
  return speeds;
}

void print_speeds(const Subject& subject, int width, std::ostream& out) {
  const KernelSpeeds speeds = measure_kernel(subject);
  out << std::left << std::setw(width) << subject.name << std::setw(20)
      << speeds.chosen;
  for (std::size_t i = 0; i < speeds.times.size(); ++i) {
    const Variant& variant = subject.variants[i];
    if (i == 0 || variant.target != subject.variants[i - 1].target) {
      out << (i == 0 ? " " : "; ") << name_of(variant.target) << ':';
    }
    out << ' ' << name_of(variant.strategy) << ' ' << speeds.times[i];
  }
  out << '\n';
}

void print_json_speeds(const Subject& subject, std::ostream& out) {
  const KernelSpeeds speeds = measure_kernel(subject);
  out << json_string(subject.name)
      << ": {\"chosen\": " << json_string(speeds.chosen)
      << ", \"ns_per_key\": {";
  for (std::size_t i = 0; i < speeds.times.size(); ++i) {
    out << (i == 0 ? "" : ", ") << json_string(subject.variants[i].name())
        << ": " << speeds.times[i];
  }
  out << "}}";
}

}  // namespace

int run_cpu(const Options& options, std::ostream& out) {
  const std::vector<Subject> subjects = all_subjects();
  out << std::fixed << std::setprecision(2);
  if (options.json) {
    out << "{\"cpu\": " << json_string(cpu_name())
        << ", \"targets\": " << json_strings(usable_targets())
        << ", \"active\": " << json_string(active_target())
        << ", \"kernels\": {";
    for (const Subject& subject : subjects) {
      if (&subject != subjects.data()) out << ", ";
      print_json_speeds(subject, out);
    }
    out << "}}\n";
    return 0;
  }
  describe_machine(out);
  int width = 0;
  for (const Subject& subject : subjects) {
    width = std::max(width, static_cast<int>(subject.name.size()) + 2);
  }
  out << '\n'
      << std::left << std::setw(width) << "kernel" << std::setw(20) << "chosen"
      << " ns per key, in calls of " << Workload::kKeys << '\n';
  for (const Subject& subject : subjects) print_speeds(subject, width, out);
  return 0;
}

}  // namespace tabsketch::verify
