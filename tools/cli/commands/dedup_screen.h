// The forms of `dedup --against` that judge each document as it is read.

#ifndef TABSKETCH_TOOLS_CLI_COMMANDS_DEDUP_SCREEN_H_
#define TABSKETCH_TOOLS_CLI_COMMANDS_DEDUP_SCREEN_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "tabsketch/lsh.h"
#include "tools/cli/input/corpus.h"
#include "tools/cli/input/key_maker.h"
#include "tools/cli/name.h"

namespace tabsketch::cli {

// Safe to share among threads.
class Screen {
 public:
  virtual ~Screen() = default;

  // Its best match for a document, if one is good enough. The id is below 2^32.
  virtual std::optional<Match> find(
      std::span<const std::uint64_t> keys) const = 0;
  virtual Name name_of(std::uint64_t id) const = 0;
  virtual std::uint64_t size() const = 0;
  virtual std::uint64_t memory_usage() const { return 0; }
};

// Reads the corpus. Throws UsageError if it needs more than `memory` bytes.
std::unique_ptr<Screen> containment_screen(Corpus& corpus,
                                           const KeyMaker& maker, double share,
                                           std::uint64_t memory);

// Sets the options so that documents are sketched as the indexes' own were.
std::unique_ptr<Screen> index_screen(std::span<const std::string> paths,
                                     Options& options);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_COMMANDS_DEDUP_SCREEN_H_
