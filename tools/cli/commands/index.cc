#include <utility>

#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/named_index.h"
#include "tools/cli/input/corpus.h"
#include "tools/cli/messages.h"
#include "tools/cli/output_file.h"

namespace tabsketch::cli {

int run_index(const Options& options) {
  const LshPlan plan(aligned_parameters(options), options.lsh);
  Corpus corpus(options, plan.parameters());
  refuse_to_overwrite(corpus.files(), options.output);
  OutputFile output(options.output);
  NamedIndex named{LshIndex(plan), corpus.label(), {}};
  corpus.read([&](const Document& document) {
    named.index.insert(named.names.size(), *document.sketch);
    named.names.push_back(document.name);
  });
  output.write(std::move(named).to_bytes());
  output.commit();
  say(corpus.summary() + " indexed; " + summary_of(plan));
  return 0;
}

}  // namespace tabsketch::cli
