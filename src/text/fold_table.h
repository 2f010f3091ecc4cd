// The table behind FoldKernel, which a Folder fills a page at a time.

#ifndef TABSKETCH_SRC_TEXT_FOLD_TABLE_H_
#define TABSKETCH_SRC_TEXT_FOLD_TABLE_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "kernels/text/fold.h"

namespace tabsketch::internal {

// There is one for each set of rules. It is safe to share among threads, and
// keeps its pages, of 4 MiB at most, until the process ends.
const FoldTable& fold_table(FoldRules rules);

// A *starter* is a character whose entry holds in every state and is not empty.
// Nothing before it affects how it or the rest folds, so text may be cut there.
// Nearly every character but a mark is one.

// Where the first starter of the text is, or else its size.
std::size_t first_starter(const FoldTable& table, std::string_view text);

// Where the last one is, or else 0.
std::size_t last_starter(const FoldTable& table, std::string_view text);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_TEXT_FOLD_TABLE_H_
