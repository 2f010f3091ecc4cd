#ifndef TABSKETCH_TOOLS_CLI_INPUT_RECORD_PARSER_H_
#define TABSKETCH_TOOLS_CLI_INPUT_RECORD_PARSER_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/cli/input/csv.h"
#include "tools/cli/input/json_record.h"
#include "tools/cli/input/layout.h"
#include "tools/cli/name.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

// Takes the text and the id out of one record after another. One for each
// thread. The options must outlive it.
class RecordParser {
 public:
  explicit RecordParser(const Options& options)
      : options_(options), fields_(text_fields(options)) {}

  // The text of a Span's bytes, valid while they are and until the next call.
  // For a line of `ints` it is the 8 bytes of the key. Throws BadRecord.
  std::string_view parse(std::string_view bytes, const Layout& layout);

  // Of that record, if there is an --id-field.
  const Name& id() const { return id_; }

  // What was assumed about the records since the last call, to warn of.
  std::vector<std::string_view> take_assumptions();

 private:
  std::string_view parse_json(std::string_view json);
  std::string_view parse_row(std::string_view row, const Layout& layout);
  void check_cells(const Layout& layout);
  void assume(std::string_view assumption);

  const Options& options_;
  std::vector<std::string> fields_;
  std::optional<JsonRecord> json_;
  std::vector<Cell> cells_;
  std::string unquoted_;
  std::string joined_;
  std::uint64_t key_ = 0;
  Name id_;
  std::vector<std::string_view> assumptions_;
};

inline constexpr std::string_view kNotUtf8 =
    "bytes that are not UTF-8 are read as Windows-1252; for another code page, "
    "convert the file with iconv";

// A decimal integer, between blanks. Throws BadRecord.
std::uint64_t parse_key(std::string_view line);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_RECORD_PARSER_H_
