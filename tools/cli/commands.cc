#include "tools/cli/commands.h"

#include <iostream>
#include <optional>
#include <utility>

#include "src/corpus/format.h"
#include "tools/cli/deferred_signals.h"
#include "tools/cli/matches.h"
#include "tools/cli/summaries.h"
#include "tools/report/report.h"
#include "tools/verify/commands.h"

namespace tabsketch::cli {
namespace {

using corpus::fixed;
using corpus::json_number;
using corpus::json_string;

std::string json_value(const Property& property) {
  const bool is_number =
      property.name != "keys" && !property.value.empty() &&
      property.value.find_first_not_of("0123456789.") == std::string::npos;
  return is_number ? property.value : json_string(property.value);
}

}  // namespace

int run_compare(const Arguments& arguments) {
  const auto [value, low, high] = run(arguments.compare, arguments.running);
  if (arguments.json) {
    std::cout << "{\"jaccard\": " << json_number(value)
              << ", \"low\": " << json_number(low)
              << ", \"high\": " << json_number(high) << "}\n";
  } else {
    std::cout << fixed(value, 3) << " Jaccard similarity (95% interval "
              << fixed(low, 3) << " to " << fixed(high, 3) << ")\n";
  }
  return 0;
}

int run_count(const Arguments& arguments) {
  const auto [distinct, keys] = run(arguments.count, arguments.running);
  const auto [value, low, high] = distinct;
  if (arguments.json) {
    std::cout << "{\"distinct\": " << fixed(value, 0)
              << ", \"low\": " << fixed(low, 0)
              << ", \"high\": " << fixed(high, 0) << "}\n";
  } else {
    std::cout << fixed(value, 0) << " distinct "
              << (arguments.count.reading.whole ? "values"
                  : keys.empty()                ? "keys"
                                                : keys)
              << " (95% interval " << fixed(low, 0) << " to " << fixed(high, 0)
              << ")\n";
  }
  return 0;
}

int run_sketch(const Arguments& arguments) {
  run(arguments.sketch, arguments.running);
  return 0;
}

int run_merge(const Arguments& arguments) {
  if (const auto summary = run(arguments.merge, arguments.running)) {
    say_summary(*summary, {});
  }
  return 0;
}

int run_info(const Arguments& arguments) {
  const char* separator = "{";
  for (const Property& property :
       corpus::describe_file(arguments.info.paths[0], arguments.info.check)) {
    if (arguments.json) {
      std::cout << std::exchange(separator, ", ") << json_string(property.name)
                << ": " << json_value(property);
    } else {
      std::cout << property.name << ": " << corpus::printable(property.value)
                << '\n';
    }
  }
  if (arguments.json) std::cout << "}\n";
  return 0;
}

int run_dedup(const Arguments& arguments) {
  corpus::DedupJob job = arguments.dedup;
  if (arguments.json && job.output == "-") {
    throw InvalidArgument("--json and -o - would both write to stdout");
  }
  MatchPrinter printer(arguments.json, "kept", "duplicates");
  std::optional<std::pair<bool, std::uint64_t>> cluster;
  const auto print = [&](const corpus::Duplicate& found) {
    if (job.pairs) return print_pair(found, arguments.json);
    const std::pair kept(found.against, found.earlier.number);
    if (std::exchange(cluster, kept) != kept) {
      printer.begin(found.earlier.name, found.against);
    }
    printer.add(found.later.name, found.similarity,
                found.against && job.containment ? "containment" : "jaccard");
  };
  if (job.output.empty() || arguments.json) job.found = print;
  std::optional<DeferredSignals> signals;
  corpus::RunOptions running = arguments.running;
  if (corpus::writes_folder(job)) {
    running.progress = [&](const corpus::Progress& progress) {
      DeferredSignals::throw_if_caught();
      if (arguments.running.progress) arguments.running.progress(progress);
    };
  }
  job.found_all = [&] {
    printer.end();
    std::cout.flush();
    if (corpus::writes_folder(job)) signals.emplace();
  };
  say_summary(run(job, running), job);
  return 0;
}

int run_index(const Arguments& arguments) {
  const corpus::IndexJob& job = arguments.index;
  say_summary(run(job, arguments.running), job.reading);
  return 0;
}

int run_query(const Arguments& arguments) {
  corpus::QueryJob job = arguments.query;
  MatchPrinter printer(arguments.json, "query", "matches");
  job.found = [&](const DocumentName& name, const auto& matches) {
    printer.begin(name);
    for (const auto& match : matches) printer.add(match.name, match.jaccard);
    printer.end();
  };
  const corpus::QueryJob::Summary summary = run(job, arguments.running);
  std::cout.flush();
  say_summary(summary, job.reading);
  return 0;
}

int run_report(const Arguments& arguments) {
  return bench::run_report(arguments.json, std::cout);
}

int run_cpu(const Arguments& arguments) {
  return verify::run_cpu({.json = arguments.json}, std::cout);
}

int run_verify(const Arguments& arguments) {
  return verify::run_verify(
      {arguments.verify.seed, arguments.verify.seconds, arguments.json},
      std::cout);
}

}  // namespace tabsketch::cli
