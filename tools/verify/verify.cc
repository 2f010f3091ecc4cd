#include <chrono>

#include "tools/verify/commands.h"
#include "tools/verify/differential.h"
#include "tools/verify/environment.h"
#include "tools/verify/known_answers.h"
#include "tools/verify/report.h"

namespace tabsketch::verify {

int run_verify(const Options& options, std::ostream& out) {
  return run_verify(options, all_subjects(), out);
}

int run_verify(const Options& options, std::span<const Subject> subjects,
               std::ostream& out) {
  if (!options.json) {
    describe_machine(out);
    out.flush();  // A faulty kernel may crash on a guard page.
  }
  const auto start = std::chrono::steady_clock::now();
  const auto time_is_up = [&] {
    return std::chrono::steady_clock::now() - start >=
           std::chrono::duration<double>(options.seconds);
  };

  Findings findings;
  check_cpu_detection(internal::this_cpu(), findings);
  check_unicode(findings);
  const Algorithms algorithms = all_algorithms();
  for (const Algorithm& algorithm : algorithms) {
    check_known_answers(algorithm, committed_answers(), findings);
  }
  std::uint64_t seed = options.seed;
  do {
    for (const Subject& subject : subjects) {
      check_kernel(subject, seed, Depth::kQuick, findings);
    }
    for (const Algorithm& algorithm : algorithms) {
      check_algorithm(algorithm, seed, findings);
    }
    ++seed;
  } while (findings.failures.empty() && !time_is_up());

  const bool ok = findings.failures.empty() && !findings.targets.empty();
  std::vector<std::string> targets;
  for (const auto target : findings.targets) {
    targets.emplace_back(name_of(target));
  }
  std::vector<std::string> failures;
  for (const auto& [where, what] : findings.failures) {
    failures.emplace_back(where).append(": ").append(what);
  }

  if (options.json) {
    out << "{\"ok\": " << (ok ? "true" : "false")
        << ", \"targets\": " << json_strings(targets) << ", \"variants\": "
        << json_strings({findings.variants.begin(), findings.variants.end()})
        << ", \"cases\": " << findings.cases
        << ", \"failures\": " << json_strings(failures) << "}\n";
    return ok ? 0 : 1;
  }
  std::size_t variants = 0;
  for (const Subject& subject : subjects) variants += subject.variants.size();
  out << "verified:";
  for (const std::string& target : targets) out << ' ' << target;
  out << "\nchecked:  " << variants << " variants of " << subjects.size()
      << " kernels, and " << algorithms.size()
      << " algorithms with their known answers\nseeds:    " << options.seed
      << " to " << seed - 1 << '\n';
  for (const std::string& failure : failures)
    out << "FAILED " << failure << '\n';
  out << (ok ? "ok: " : "not ok: ") << findings.cases << " cases, "
      << failures.size() << " failures\n";
  return ok ? 0 : 1;
}

}  // namespace tabsketch::verify
