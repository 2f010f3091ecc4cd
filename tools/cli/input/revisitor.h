#ifndef TABSKETCH_TOOLS_CLI_INPUT_REVISITOR_H_
#define TABSKETCH_TOOLS_CLI_INPUT_REVISITOR_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "tools/cli/input/corpus.h"
#include "tools/cli/input/record.h"
#include "tools/cli/input/record_parser.h"
#include "tools/cli/name.h"
#include "tools/cli/platform.h"

namespace tabsketch::cli {

// Finds records again, during or after Corpus::read(), if their chunk said that
// it can. One for each thread; the corpus must outlive it. A call costs one
// read and one parse. Throws FileError if the file has changed.
class Revisitor {
 public:
  explicit Revisitor(const Corpus& corpus)
      : corpus_(corpus), parser_(corpus.options()) {}

  // As Record::text. Valid until the next call.
  std::string_view text(const Locator& at);

  // Reads only with --id-field, and otherwise names any record.
  Name name(const Locator& at);

 private:
  const Corpus& corpus_;
  RecordParser parser_;
  std::optional<File> file_;  // The last that was read.
  std::uint32_t source_ = 0;
  std::string bytes_;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_REVISITOR_H_
