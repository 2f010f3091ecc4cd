// A Python object as many sets of keys.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_SETS_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_SETS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "tools/python/input/key_list.h"
#include "tools/python/input/source.h"

namespace tabsketch::python {

// An iterable of what Keys takes, or an Arrow column of lists. A missing set is
// empty. The sets come a block at a time, so that their keys are still in the
// cache when they are sketched, and a generator is never held whole.
//
// Call next() with the GIL held; the block may be read without it.
class Sets {
 public:
  // A block ends once it has `sets` sets and `work` keys, where each set counts
  // for `set_cost` keys more.
  struct BlockSize {
    std::size_t sets;
    std::size_t work;
    std::size_t set_cost;
  };

  Sets(nb::handle source, const StringHasher& hasher, const BlockSize& block);

  // Reads the next block. False at the end. Throws as Keys does.
  bool next();

  // Set i of the block is the rows from offsets()[i] up to offsets()[i + 1].
  const Column& column() const { return column_; }
  std::span<const std::uint64_t> offsets() const { return offsets_; }

 private:
  bool is_full() const;
  void read_objects();
  void read_lists(const Column& lists);
  bool borrow_lists(const Column& lists);

  Source source_;
  BlockSize block_;
  KeyList list_;
  Column column_;
  std::vector<std::uint64_t> offsets_;
  bool ended_ = false;
  std::size_t rows_left_ = 0;  // Of the Arrow chunk.
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_SETS_H_
