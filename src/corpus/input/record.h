// One document of the input, and where to find it again.

#ifndef TABSKETCH_SRC_CORPUS_INPUT_RECORD_H_
#define TABSKETCH_SRC_CORPUS_INPUT_RECORD_H_

#include <cstdint>
#include <string_view>

#include "src/corpus/records/score.h"

namespace tabsketch::corpus {

// 24 plain bytes, which may be copied to disk and back.
struct Locator {
  std::uint64_t offset = 0;
  std::uint64_t line = 0;    // Where it starts, from 1; 0 for a whole file.
  std::uint32_t source = 0;  // The number of the file in its corpus.
  std::uint32_t length = 0;  // Of the record as it came; 0 for a whole file.
};

struct Record {
  // Of the chosen fields, the line or the file. Where the input is integers, it
  // is their bytes: KeyMaker takes either.
  std::string_view text;
  Locator at;
  Score score;  // If the corpus has a score_field.
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_INPUT_RECORD_H_
