// One document of a corpus, and how it is sketched.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_DOCUMENT_H_
#define TABSKETCH_TOOLS_CLI_INPUT_DOCUMENT_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/aligned_sketcher.h"
#include "tabsketch/shingle.h"
#include "tools/cli/errors.h"
#include "tools/cli/input/json_record.h"
#include "tools/cli/name.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

// A whole file or, with `lines` and `jsonl` input, one line of it.
struct Document {
  const std::string* path = nullptr;
  std::uint64_t line = 0;  // From 1; 0 for a whole file.
  // The line as it was read, with its line end. JsonRecord's padding follows.
  std::string_view record;

  Name name;
  std::optional<AlignedSketch> sketch;
  std::vector<std::uint64_t> keys;  // With --exact: sorted and distinct.
  std::optional<FileError> error;   // In place of the three above.
};

// One thread's buffers and parser. Both arguments must outlive it.
class DocumentSketcher {
 public:
  DocumentSketcher(const Options& options, const AlignedSketcher& sketcher);

  // Fills in the second half of the document from the first.
  void sketch(Document& document);

 private:
  void sketch_file(Document& document) const;
  void sketch_record(Document& document);

  const Options& options_;
  const AlignedSketcher& sketcher_;
  Shingler shingler_;
  std::string field_;
  std::optional<JsonRecord> json_;
  std::vector<std::uint64_t> keys_;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_DOCUMENT_H_
