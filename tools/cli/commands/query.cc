#include <iostream>

#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/matches.h"
#include "tools/cli/commands/named_index.h"
#include "tools/cli/format.h"
#include "tools/cli/input/corpus.h"
#include "tools/cli/input/key_reader.h"
#include "tools/cli/input/stored_file.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {

int run_query(const Options& options) {
  ByteReader bytes(options.index);
  const NamedIndex named = read_stored(bytes, NamedIndex::from_bytes);
  const LshPlan& plan = named.index.plan();
  const double threshold = options.min_similarity.value_or(plan.threshold());
  if (threshold > 1) throw UsageError("the threshold must be at most 1");
  if (threshold < plan.threshold()) {
    warn("the index was made for threshold " + json_number(plan.threshold()) +
         "; at " + json_number(threshold) + " its predicted recall is only " +
         fixed(plan.recall(threshold), 3));
  }

  Options like_index = options;
  adopt_label(named.label, like_index);
  Corpus corpus(like_index, plan.parameters());
  if (!named.label.empty() && named.label != corpus.label()) {
    throw FileError(bytes.name(), "its keys are " + printable(named.label) +
                                      ", but the options ask for " +
                                      corpus.label());
  }

  std::uint64_t matched = 0;
  corpus.read([&](const Document& document) {
    std::vector<Match> matches = named.index.top_k(
        *document.sketch, options.top == 0 ? SIZE_MAX : options.top);
    std::erase_if(
        matches, [&](const Match& match) { return match.jaccard < threshold; });
    if (!matches.empty()) ++matched;
    print_matches(options.json, "query", document.name, "matches", matches,
                  [&](std::uint64_t id) { return named.name_of(id); });
  });
  std::cout.flush();
  say(corpus.summary() + ": " + std::to_string(matched) + " with a match");
  return 0;
}

}  // namespace tabsketch::cli
