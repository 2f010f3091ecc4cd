// Where --annotate puts its field into a record, and how it spells it.

#ifndef TABSKETCH_SRC_CORPUS_OUTPUT_ANNOTATION_H_
#define TABSKETCH_SRC_CORPUS_OUTPUT_ANNOTATION_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "src/corpus/records/layout.h"
#include "tabsketch/disk_index.h"

namespace tabsketch::corpus {

// Text that takes the place of the bytes from `begin` to `end`. Those are none,
// except where a table of one column needs its cell quoted.
struct Insertion {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::string text;
};

class Annotation {
 public:
  // The layout, of JSON or a table, must outlive it.
  Annotation(const std::string& field, const Layout& layout);

  // For the head of a table that has a header.
  Insertion in_head(std::string_view head) const;
  // For a Span's bytes. Throws Error if a table without quotes cannot hold it.
  Insertion in_record(std::string_view record,
                      const std::optional<DocumentName>& value) const;

 private:
  std::string cell(std::string_view text) const;
  std::string quoted(std::string_view text) const;
  Insertion in_row(std::string_view row, const std::string& cell) const;

  std::string field_;
  std::string json_key_;
  const Layout& layout_;
  char delimiter_;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_OUTPUT_ANNOTATION_H_
