// A Python object as many documents.

#ifndef TABSKETCH_TOOLS_PYTHON_INPUT_TEXTS_H_
#define TABSKETCH_TOOLS_PYTHON_INPUT_TEXTS_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "tools/python/input/source.h"

namespace tabsketch::python {

// Shingles read bytes as UTF-8 or Windows-1252, under which distinct texts in
// GBK, say, look alike. This warns if a text is plainly in such an encoding.
void warn_of_encoding(nb::handle text, std::string_view bytes);

// A column of str or bytes, or an iterable of Arrow arrays of them, a block at
// a time. A missing value, None or NaN is an empty text, so that every row
// keeps its number. Only a str that is not ASCII is copied.
//
// Call next() and destroy with the GIL held; the block may be read without it.
class Texts {
 public:
  // What keeps the texts of blocks alive.
  struct Owners {
    std::vector<Utf8> strings;
    std::vector<std::shared_ptr<const void>> chunks;
  };

  // What to do about a text in another encoding. A sketch of one keeps its
  // bits, but no text may be dropped for them.
  enum class OtherEncoding : std::uint8_t { kRefuse, kWarn, kPass };

  // A block is some milliseconds of work for so many threads, with sketches of
  // so many slots. Throws TypeError, here or in next(), for what is no text.
  explicit Texts(nb::handle source, std::size_t threads = 1,
                 std::size_t slots = 128,
                 OtherEncoding other = OtherEncoding::kRefuse);

  // Reads the next block. False at the end. Its texts are valid until the next
  // call, or if `owners` is given, for as long as that lives.
  bool next(Owners* owners = nullptr);

  std::span<const std::string_view> block() const { return texts_; }

  // The number of texts before the block.
  std::size_t first() const { return first_; }

 private:
  void add(std::string_view text, bool is_bytes = false);
  bool read_object(Owners& owners);
  bool read_arrow(ArrowReader& reader, Owners& owners);

  Source source_;
  std::unique_ptr<ArrowReader> inner_;  // An item that is an Arrow column.
  std::size_t threads_;
  std::size_t slots_;
  OtherEncoding other_;
  std::vector<std::string_view> texts_;
  Owners owners_;
  std::size_t bytes_ = 0;
  std::size_t first_ = 0;
  bool ended_ = false;
  std::size_t rows_left_ = 0;  // Of the Arrow chunk.
};

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_INPUT_TEXTS_H_
