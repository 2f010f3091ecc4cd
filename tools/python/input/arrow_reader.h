// The chunks of any object that offers Arrow's PyCapsule interface: an array or
// a stream of pyarrow, Polars, pandas, DuckDB and others.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_ARROW_READER_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_ARROW_READER_H_

#include <cstddef>
#include <memory>

#include "tabsketch/arrow_abi.h"
#include "tabsketch/column.h"
#include "tools/python/input/item.h"

namespace tabsketch::python {

// Construct, advance and destroy with the GIL held.
class ArrowReader {
 public:
  // Null if the source does not offer the interface, or if its values are of a
  // type that only iterating over it can tell. Throws TypeError, which names
  // the type, for decimals and the like, and for several columns.
  static std::unique_ptr<ArrowReader> open(nb::handle source);

  ColumnKind kind() const { return kind_; }

  // The Python type that the values stand for, for messages.
  const char* value_name() const;

  // Whether its strings are binary, and so need not be UTF-8.
  bool holds_bytes() const { return holds_bytes_; }

  // Moves on to the next chunk that has rows, and lets go of the last. False at
  // the end. Throws Error with the producer's message if the stream fails.
  bool next();

  // The chunk that next() moved to.
  const Column& values() const { return values_; }

  // Shares the chunk's memory, which then outlasts next().
  std::shared_ptr<const void> share_chunk() const { return chunk_; }

  // Whether that chunk is the last one. It stays valid.
  bool at_last_chunk();

 private:
  struct Release {
    template <class Structure>
    void operator()(Structure* structure) const {
      if (structure->release != nullptr) structure->release(structure);
      delete structure;
    }
  };
  template <class Structure>
  using Owned = std::unique_ptr<Structure, Release>;

  template <class Structure>
  static Owned<Structure> take(nb::handle capsule, const char* name);
  void check(int status) const;

  Owned<ArrowArrayStream> stream_;
  Owned<ArrowSchema> schema_;
  ColumnKind kind_{};
  bool holds_bytes_ = false;
  std::shared_ptr<ArrowArray> chunk_;
  Owned<ArrowArray> upcoming_;
  Column values_;
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_ARROW_READER_H_
