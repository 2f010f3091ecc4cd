// Which --against each --against-input and --against-field belongs to.

#ifndef TABSKETCH_TOOLS_CLI_REFERENCES_H_
#define TABSKETCH_TOOLS_CLI_REFERENCES_H_

#include <string>
#include <vector>

#include "tabsketch/corpus/dedup_job.h"

namespace tabsketch::cli {

// The values of the three flags.
struct ReferenceFlags {
  std::vector<std::string> paths;
  std::vector<corpus::InputForm> inputs;
  std::vector<std::string> fields;
};

// Sets the job's `against` and `against_fields`. `given` names all flags of the
// command line, in order. Throws InvalidArgument.
void set_references(const ReferenceFlags& flags,
                    const std::vector<std::string>& given,
                    corpus::DedupJob& job);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_REFERENCES_H_
