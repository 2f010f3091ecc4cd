// Each command runs its job and prints the result. It returns the exit status,
// or throws.

#ifndef TABSKETCH_TOOLS_CLI_COMMANDS_H_
#define TABSKETCH_TOOLS_CLI_COMMANDS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "tabsketch/corpus/dedup_job.h"
#include "tabsketch/corpus/index_job.h"
#include "tabsketch/corpus/sketch_job.h"

namespace tabsketch::cli {

// What the command line asked for. A command reads only its own part.
struct Arguments {
  corpus::CompareJob compare;
  corpus::CountJob count;
  corpus::SketchJob sketch;
  corpus::MergeJob merge;
  corpus::DedupJob dedup;
  corpus::IndexJob index;
  corpus::QueryJob query;
  struct {
    std::vector<std::string> paths;
    bool check = false;
  } info;
  struct {
    std::uint64_t seed = 0;
    double seconds = 0;
  } verify;

  corpus::RunOptions running;
  bool json = false;
};

using Command = int (*)(const Arguments&);

int run_compare(const Arguments& arguments);
int run_count(const Arguments& arguments);
int run_sketch(const Arguments& arguments);
int run_merge(const Arguments& arguments);
int run_info(const Arguments& arguments);
int run_dedup(const Arguments& arguments);
int run_index(const Arguments& arguments);
int run_query(const Arguments& arguments);
int run_report(const Arguments& arguments);
int run_cpu(const Arguments& arguments);
int run_verify(const Arguments& arguments);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_COMMANDS_H_
