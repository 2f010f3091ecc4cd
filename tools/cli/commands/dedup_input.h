// Brings documents into a DedupEngine, and finds them again.

#ifndef TABSKETCH_TOOLS_CLI_COMMANDS_DEDUP_INPUT_H_
#define TABSKETCH_TOOLS_CLI_COMMANDS_DEDUP_INPUT_H_

#include <cstdint>
#include <deque>
#include <list>
#include <mutex>
#include <string_view>
#include <vector>

#include "tabsketch/dedup_engine.h"
#include "tools/cli/commands/dedup_screen.h"
#include "tools/cli/input/corpus.h"
#include "tools/cli/input/key_maker.h"
#include "tools/cli/input/revisitor.h"
#include "tools/cli/name.h"

namespace tabsketch::cli {

// A document that a Screen caught.
struct Caught {
  std::uint32_t document;
  std::uint32_t match;
  double value;
};

class DedupInput {
 public:
  DedupInput(const AlignedParameters& parameters, const DedupOptions& options,
             const KeyMaker& maker);

  // Adds a corpus, which must outlive this, and gives the number of its empty
  // documents. Those that the screen catches go in as if they were empty.
  std::uint64_t add(Corpus& corpus, const Screen* screen = nullptr);

  DedupEngine& engine() { return engine_; }
  // In order of document.
  std::deque<Caught>& caught() { return caught_; }
  Name name_of(std::uint64_t id) const;

 private:
  struct Part {
    const Corpus* corpus;
    std::uint64_t first;
    std::list<Revisitor> idle;
  };

  std::size_t part_of(std::uint64_t id) const;
  void fetch(std::uint64_t id, std::string_view label,
             std::vector<std::uint64_t>& keys);

  const KeyMaker& maker_;
  DedupEngine engine_;
  std::deque<Part> parts_;
  std::mutex mutex_;
  std::deque<Caught> caught_;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_COMMANDS_DEDUP_INPUT_H_
