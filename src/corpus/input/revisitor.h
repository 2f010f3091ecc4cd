#ifndef TABSKETCH_SRC_CORPUS_INPUT_REVISITOR_H_
#define TABSKETCH_SRC_CORPUS_INPUT_REVISITOR_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "src/corpus/input/corpus.h"
#include "src/corpus/input/record.h"
#include "src/corpus/platform.h"
#include "src/corpus/records/record_parser.h"

namespace tabsketch::corpus {

// Finds records again, during or after Corpus::read(), if their chunk said that
// it can. One for each thread; the corpus must outlive it. A call costs one
// read and one parse. Throws FileError if the file has changed.
class Revisitor {
 public:
  explicit Revisitor(const Corpus& corpus)
      : corpus_(corpus), parser_(corpus.options()) {}

  // As Record::text. Valid until the next call.
  std::string_view text(const Locator& at);

 private:
  const Corpus& corpus_;
  RecordParser parser_;
  std::optional<File> file_;  // The last that was read.
  std::uint32_t source_ = 0;
  std::string bytes_;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_INPUT_REVISITOR_H_
