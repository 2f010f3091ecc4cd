#include <iostream>

#include "tools/cli/commands/commands.h"
#include "tools/cli/commands/matches.h"
#include "tools/cli/format.h"
#include "tools/cli/input/corpus.h"
#include "tools/cli/input/key_maker.h"
#include "tools/cli/input/stored_index.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {

int run_query(const Options& options) try {
  Options adopted = options;
  const DiskIndex index = open_index(adopted.index);
  const LshPlan& plan = index.plan();
  const double threshold = adopted.min_similarity.value_or(plan.threshold());
  if (threshold > 1) throw UsageError("the threshold must be at most 1");
  warn_if_below(plan, threshold);
  const DocumentSketcher sketcher(adopt_index(index, adopted.index, adopted));

  Corpus corpus(adopted, adopted.paths);
  std::uint64_t all_empty = 0;
  std::uint64_t all_matched = 0;
  corpus.read([&](Chunk& chunk) {
    std::string lines;
    MatchWriter writer(adopted.json, "query", "matches", lines);
    std::uint64_t empty = 0;
    std::uint64_t matched = 0;
    while (const Record* record = chunk.next()) {
      const AlignedSketch sketch = sketcher.sketch(record->text);
      std::vector<Match> matches =
          index.top_k(sketch, adopted.top == 0 ? SIZE_MAX : adopted.top);
      std::erase_if(matches, [&](const Match& match) {
        return match.jaccard < threshold;
      });
      if (sketch.empty()) ++empty;
      if (!matches.empty()) ++matched;
      writer.begin(chunk.name());
      for (const Match& match : matches) {
        writer.add(name_in(index, match.id), match.jaccard);
      }
      writer.end();
    }
    const std::size_t bytes = lines.size();
    auto deliver = [&, empty, matched, lines = std::move(lines)] {
      all_empty += empty;
      all_matched += matched;
      clear_progress();
      std::cout << lines;
    };
    return Delivery{std::move(deliver), bytes};
  });
  std::cout.flush();
  say(corpus.summary(all_empty) + ": " + std::to_string(all_matched) +
      " with a match");
  return 0;
} catch (const FormatError& error) {
  throw FileError(display_name(options.index), error.what());
}

}  // namespace tabsketch::cli
