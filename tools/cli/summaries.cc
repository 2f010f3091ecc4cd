#include "tools/cli/summaries.h"

#include <cmath>
#include <string>
#include <vector>

#include "src/corpus/format.h"
#include "tools/cli/help.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {
namespace {

using corpus::counted;
using std::to_string;

bool fits_a_line(const std::string& text) {
  return kPrefix.size() + text.size() <= kColumns;
}

// As many to a line as fit.
void say_all(const std::vector<std::string>& phrases) {
  std::string line;
  for (const std::string& phrase : phrases) {
    if (!line.empty()) line += "; ";
    if (!line.empty() && !fits_a_line(line + phrase)) {
      say(line.substr(0, line.size() - 2));
      line.clear();
    }
    line += phrase;
  }
  if (!line.empty()) say(line);
}

// "12 documents (1 empty; 2 bad skipped)".
std::string documents_read(const corpus::ReadSummary& read,
                           const corpus::ReadOptions& reading) {
  std::string text = counted(read.documents, "document");
  if (read.empty == 0 && !reading.skip_bad) return text;
  text += " (" + to_string(read.empty) + " empty";
  if (reading.skip_bad) text += "; " + to_string(read.bad) + " bad skipped";
  return text + ")";
}

// Rounded down, so that it promises no more than holds.
std::string recall_of(const LshPlan& plan) {
  const double tenths = std::floor(1000 * plan.recall());
  const double percent = tenths < 990 ? std::floor(tenths / 10) : tenths / 10;
  return "finds " + corpus::json_number(percent) + "% of pairs at similarity " +
         corpus::json_number(plan.threshold()) +
         (percent < 100 ? ", and more above it" : "");
}

}  // namespace

void say_summary(const corpus::DedupJob::Summary& summary,
                 const corpus::DedupJob& job) {
  std::string counts = documents_read(summary.read, job.reading) + ": ";
  if (job.pairs) {
    counts += counted(summary.found, "similar pair");
  } else {
    counts += to_string(summary.kept) + " kept, " +
              counted(summary.found, "duplicate") +
              (job.annotate.empty() ? "" : " marked");
    const std::string clusters = " in " + counted(summary.clusters, "cluster");
    if (summary.found != 0 && fits_a_line(counts + clusters)) {
      counts += clusters;
    }
  }
  std::vector<std::string> phrases = {counts};
  if (!job.against.empty()) {
    phrases.push_back(to_string(summary.against_matches) + " matched the " +
                      counted(summary.against_documents, "document") +
                      " of --against");
  }
  // Estimates have a warning instead, and a screen needs no search.
  const bool only_screens =
      job.only_against && (job.containment || summary.against_index);
  if (!job.estimate && !only_screens)
    phrases.push_back(recall_of(summary.plan));
  say_all(phrases);
}

void say_summary(const corpus::IndexJob::Summary& summary,
                 const corpus::ReadOptions& reading) {
  std::vector<std::string> phrases;
  if (summary.read) {
    phrases.push_back(documents_read(*summary.read, reading) + " indexed");
  }
  if (summary.indexes != 0) {
    phrases.push_back(counted(summary.documents, "document") + " in all");
    if (summary.repeats != 0) {
      phrases.back() +=
          " (" + to_string(summary.repeats) + " were there already)";
    }
  }
  phrases.push_back("a query " + recall_of(summary.plan));
  say_all(phrases);
}

void say_summary(const corpus::QueryJob::Summary& summary,
                 const corpus::ReadOptions& reading) {
  say(documents_read(summary.read, reading) + ": " +
      to_string(summary.matched) + " with a match");
}

}  // namespace tabsketch::cli
