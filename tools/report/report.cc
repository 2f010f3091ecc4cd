#include "tools/report/report.h"

#include <iomanip>
#include <sstream>
#include <string>
#include <vector>

#include "tabsketch/cpu.h"
#include "tools/verify/describe.h"

namespace tabsketch::bench {
namespace {

using verify::json_string;
using verify::json_strings;

std::string short_name(HashFamily family) {
  return std::string(
      hash_family_names()[static_cast<std::size_t>(family)].short_name);
}

// About three digits.
std::string rounded(double value) {
  std::ostringstream text;
  const int decimals = value < 10 ? 2 : value < 100 ? 1 : 0;
  text << std::fixed << std::setprecision(decimals) << value;
  return text.str();
}

// Padded to fit a terminal of 80 columns. figure(times) fills a cell.
template <class Figure>
void print_table(std::span<const Timing> timings, const Figure& figure,
                 std::ostream& out) {
  constexpr int kTitleWidth = 25;
  const auto print_row = [&](const std::string& title, const auto& cell) {
    out << "| " << std::left << std::setw(kTitleWidth) << title << std::right;
    for (const HashFamily family : kReportedFamilies) {
      const std::size_t width =
          std::max<std::size_t>(5, short_name(family).size());
      out << " | " << std::setw(static_cast<int>(width)) << cell(family, width);
    }
    out << " |\n";
  };
  print_row("work", [](HashFamily family, auto) { return short_name(family); });
  print_row(std::string(kTitleWidth, '-'), [](auto, std::size_t width) {
    return std::string(width - 1, '-') + ':';
  });
  for (const Timing& timing : timings) {
    print_row(timing.title, [&](HashFamily family, auto) {
      const auto at = timing.families.find(family);
      return at == timing.families.end() ? "" : rounded(figure(at->second));
    });
  }
}

void print_advice(const Advice& advice, std::ostream& out) {
  out << "**Pick `" << short_name(advice.family) << "` on this CPU.** ";
  const std::string time = rounded(advice.time_of_aes_cmac);
  if (advice.family == HashFamily::kAesCmac) {
    out << "It is as accurate as a truly random hash,\nunless AES is broken. "
           "On average it takes "
        << time << " of the time of `mixed`, which\nis the default.";
  } else {
    out << "It is the default. `aes-cmac` has a guarantee that\n`mixed` "
           "lacks, but on average it takes "
        << time << " times as long\nhere.";
  }
  out << " Sketches of different families cannot be compared or merged.\n";
}

void print_markdown(const verify::Verdict& verdict,
                    std::span<const Timing> timings, std::ostream& out) {
  out << "## tabsketch report\n\n- CPU: " << cpu_name()
      << "\n- Build: " << verify::build_name()
      << "\n- Timed on: " << active_target() << "\n- Verified on:";
  for (const std::string& target : verdict.targets) out << ' ' << target;
  if (!verdict.ok) {
    out << "\n\n**Verification FAILED**, so nothing was timed.\n\n";
    for (const std::string& failure : verdict.failures) {
      out << "- " << failure << '\n';
    }
    return;
  }
  out << "\n\n**Verification passed**: all " << verdict.cases
      << " cases equal the scalar reference.\n\n"
         "Nanoseconds per key, row or string, or per byte of text, on one "
         "core:\n\n";
  print_table(
      timings, [](const Timing::Times& times) { return times.library; }, out);
  out << "\nTimes as fast as the scalar reference, which is plain code:\n\n";
  print_table(
      timings,
      [](const Timing::Times& times) {
        return times.reference / times.library;
      },
      out);
  out << '\n';
  print_advice(advise(timings), out);
}

void print_json(const verify::Verdict& verdict, std::span<const Timing> timings,
                std::ostream& out) {
  out << "{\"ok\": " << (verdict.ok ? "true" : "false")
      << ", \"cpu\": " << json_string(cpu_name())
      << ", \"build\": " << json_string(verify::build_name())
      << ", \"active\": " << json_string(active_target())
      << ", \"targets\": " << json_strings(verdict.targets)
      << ", \"cases\": " << verdict.cases
      << ", \"failures\": " << json_strings(verdict.failures)
      << ", \"recommended\": "
      << (verdict.ok ? json_string(short_name(advise(timings).family)) : "null")
      << ", \"throughput\": [";
  const char* separator = "";
  for (const Timing& timing : timings) {
    for (const auto& [family, times] : timing.families) {
      out << std::exchange(separator, ", ")
          << "{\"name\": " << json_string(timing.name)
          << ", \"family\": " << json_string(short_name(family))
          << ", \"per\": " << json_string(timing.item)
          << ", \"ns\": " << times.library
          << ", \"reference_ns\": " << times.reference << '}';
    }
  }
  out << "]}\n";
}

}  // namespace

int print_report(const verify::Verdict& verdict,
                 std::span<const Timing> timings, bool json,
                 std::ostream& out) {
  (json ? print_json : print_markdown)(verdict, timings, out);
  return verdict.ok ? 0 : 1;
}

int run_report(bool json, std::ostream& out) {
  const verify::Verdict verdict = verify::check({}, verify::all_subjects());
  std::vector<Timing> timings;
  if (verdict.ok) {
    for (const Task& task : all_tasks()) {
      timings.push_back(time_task(task, std::chrono::milliseconds(250)));
    }
  }
  return print_report(verdict, timings, json, out);
}

}  // namespace tabsketch::bench
