// Writes records as they came, with what their form needs around them.

#ifndef TABSKETCH_SRC_CORPUS_OUTPUT_RECORD_WRITER_H_
#define TABSKETCH_SRC_CORPUS_OUTPUT_RECORD_WRITER_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "src/corpus/codecs/legacy_encoding.h"
#include "src/corpus/input/corpus.h"
#include "src/corpus/output/annotation.h"
#include "src/corpus/output/compressor.h"

namespace tabsketch::corpus {

// What the search decided, by the documents' numbers. Any threads may ask.
struct Verdicts {
  std::function<bool(std::uint64_t)> is_duplicate;
  // If given, a duplicate is written too, with the name of its original here.
  std::string annotate;
  std::function<DocumentName(std::uint64_t)> original_of;
};

class RecordWriter {
 public:
  // The output takes the header, the wrapper and the encoding of `model`, which
  // must hold records. All arguments must outlive this.
  RecordWriter(const Source& model, const Verdicts& verdicts,
               CompressedStream& output);

  // From any file of the same form.
  void add(const Reread& part);
  void finish();

 private:
  void add_record(std::string_view bytes, const Layout& from,
                  const Insertion& insertion);
  void add_line(std::string_view line, const Insertion& insertion);
  void put(std::string_view bytes, const Insertion& insertion);
  void put(std::string_view bytes);
  void flush();

  const Source& model_;
  const Layout& layout_;
  const Verdicts& verdicts_;
  CompressedStream& output_;
  std::optional<Encoder> encoder_;
  std::optional<Annotation> annotation_;
  std::string_view line_end_ = "\n";
  std::string_view run_;  // Neighbouring lines that wait to be written.
  bool has_items_ = false;
  std::string tail_;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_OUTPUT_RECORD_WRITER_H_
