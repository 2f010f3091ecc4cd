#include <algorithm>
#include <chrono>

#include "tabsketch/stored.h"
#include "tools/verify/commands.h"
#include "tools/verify/describe.h"
#include "tools/verify/differential.h"
#include "tools/verify/environment.h"
#include "tools/verify/known_answers.h"

namespace tabsketch::verify {

namespace {

// So that a new kind of sketch cannot go unchecked.
void check_kinds_are_covered(const Algorithms& algorithms, Findings& findings) {
  for (const StoredKind kind : set_kinds()) {
    const std::string name(name_of(kind));
    if (std::ranges::count(algorithms, name, &Algorithm::kind) == 0) {
      findings.failures.emplace(name, "no algorithm checks this sketch");
    }
  }
}

}  // namespace

Verdict check(const Options& options, std::span<const Subject> subjects) {
  const auto start = std::chrono::steady_clock::now();
  const auto time_is_up = [&] {
    return std::chrono::steady_clock::now() - start >=
           std::chrono::duration<double>(options.seconds);
  };

  Findings findings;
  check_cpu_detection(internal::this_cpu(), findings);
  check_unicode(findings);
  const Algorithms algorithms = all_algorithms();
  check_kinds_are_covered(algorithms, findings);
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

  Verdict verdict = {
      .ok = findings.failures.empty() && !findings.targets.empty(),
      .variants = {findings.variants.begin(), findings.variants.end()},
      .cases = findings.cases,
      .last_seed = seed - 1};
  for (const auto target : findings.targets) {
    verdict.targets.emplace_back(name_of(target));
  }
  for (const auto& [where, what] : findings.failures) {
    verdict.failures.emplace_back(where).append(": ").append(what);
  }
  return verdict;
}

int run_verify(const Options& options, std::ostream& out) {
  return run_verify(options, all_subjects(), out);
}

int run_verify(const Options& options, std::span<const Subject> subjects,
               std::ostream& out) {
  if (!options.json) {
    describe_machine(out);
    out.flush();  // A faulty kernel may crash on a guard page.
  }
  const auto [ok, targets, variants, failures, cases, last_seed] =
      check(options, subjects);

  if (options.json) {
    out << "{\"ok\": " << (ok ? "true" : "false")
        << ", \"targets\": " << json_strings(targets)
        << ", \"variants\": " << json_strings(variants)
        << ", \"cases\": " << cases
        << ", \"failures\": " << json_strings(failures) << "}\n";
    return ok ? 0 : 1;
  }
  std::size_t checked = 0;
  for (const Subject& subject : subjects) checked += subject.variants.size();
  out << "verified:";
  for (const std::string& target : targets) out << ' ' << target;
  out << "\nchecked:  " << checked << " variants of " << subjects.size()
      << " kernels, and " << all_algorithms().size()
      << " algorithms with their known answers\nseeds:    " << options.seed
      << " to " << last_seed << '\n';
  for (const std::string& failure : failures)
    out << "FAILED " << failure << '\n';
  out << (ok ? "ok: " : "not ok: ") << cases << " cases, " << failures.size()
      << " failures\n";
  return ok ? 0 : 1;
}

}  // namespace tabsketch::verify
