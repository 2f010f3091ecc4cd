#ifndef TABSKETCH_SRC_CORPUS_RECORDS_RECORD_PARSER_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_RECORD_PARSER_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/corpus/options.h"
#include "src/corpus/records/csv.h"
#include "src/corpus/records/json_record.h"
#include "src/corpus/records/layout.h"
#include "src/corpus/records/score.h"
#include "tabsketch/disk_index.h"

namespace tabsketch::corpus {

// Takes the text, the id and the score out of one record after another. One for
// each thread. The options must outlive it.
class RecordParser {
 public:
  explicit RecordParser(const RecordOptions& options)
      : options_(options), fields_(text_fields(options)) {}

  // The text of a Span's bytes, valid while they are and until the next call.
  // For a line of `ints` it is the 8 bytes of the key. Throws BadRecord or
  // UnfitOptions.
  std::string_view parse(std::string_view bytes, const Layout& layout);

  // Of that record. The id is null if it has none.
  const DocumentName* id() const { return has_id_ ? &id_ : nullptr; }
  Score score() const { return score_; }

  // What was assumed about the records since the last call, to warn of.
  std::vector<std::string_view> take_assumptions();

 private:
  std::string_view decoded(std::string_view content, const Layout& layout);
  void note_stray_bytes(std::string_view content, const Layout& layout);
  std::string_view parse_json(std::string_view json, const Layout& layout);
  std::string_view parse_row(std::string_view row, const Layout& layout);
  std::size_t take_cells(std::string_view row, const Layout& layout);
  [[noreturn]] void reject_row(std::string_view row, const Layout& layout,
                               const std::string& problem) const;
  void assume(std::string_view assumption);

  const RecordOptions& options_;
  std::vector<std::string> fields_;
  std::optional<JsonRecord> json_;
  std::string decoded_;
  std::vector<Cell> cells_;
  std::string unquoted_;
  std::string joined_;
  std::uint64_t key_ = 0;
  DocumentName id_;
  bool has_id_ = false;
  Score score_;
  std::vector<std::string_view> assumptions_;
};

// A decimal integer, between blanks. Throws BadRecord.
std::uint64_t parse_key(std::string_view line);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_RECORD_PARSER_H_
