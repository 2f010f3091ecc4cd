#include "src/corpus/output/annotation.h"

#include "src/corpus/format.h"
#include "src/corpus/records/csv.h"
#include "src/corpus/records/lines.h"

namespace tabsketch::corpus {
namespace {

// A table of one column gets the delimiter that its readers expect.
char delimiter_of(const Layout& layout) {
  if (layout.delimiter != kNoDelimiter) return layout.delimiter;
  if (layout.head.starts_with("sep=") && layout.head.size() > 5 &&
      is_line_end(layout.head[5])) {
    return layout.head[4];
  }
  return layout.form == InputForm::kTsv ? '\t' : ',';
}

// Whether a spreadsheet could run it, even from within quotes.
bool may_be_formula(std::string_view text) {
  return text.starts_with('\t') || text.starts_with('\r') ||
         trimmed(text).find_first_of("=+-@") == 0;
}

std::size_t end_of_content(std::string_view line) {
  const std::string_view content = content_of(line);
  return content.data() - line.data() + content.size();
}

}  // namespace

Annotation::Annotation(const std::string& field, const Layout& layout)
    : field_(field),
      json_key_(", " + json_string(field) + ": "),
      layout_(layout),
      delimiter_(delimiter_of(layout)) {}

Insertion Annotation::in_head(std::string_view head) const {
  const std::size_t end = end_of_content(head);
  return {end, end, delimiter_ + cell(field_)};
}

Insertion Annotation::in_record(
    std::string_view record, const std::optional<DocumentName>& value) const {
  if (layout_.is_table()) return in_row(record, value ? cell(value->text) : "");
  std::size_t at = record.rfind('}');
  while (is_blank(record[at - 1])) --at;
  return {at, at,
          json_key_ + (!value             ? "null"
                       : value->is_number ? value->text
                                          : json_string(value->text))};
}

// An empty id is quoted where it can be, to tell it from none.
std::string Annotation::cell(std::string_view text) const {
  std::string safe = may_be_formula(text) ? "'" : "";
  safe += text;
  const bool breaks_row =
      safe.find_first_of({delimiter_, '\n', '\r'}) != std::string::npos;
  if (layout_.quotes == Quotes::kNone) return breaks_row ? quoted(safe) : safe;
  const char* special = layout_.quotes == Quotes::kBackslash ? "\"\\" : "\"";
  const bool is_plain = !breaks_row && !safe.empty() && trimmed(safe) == safe &&
                        safe.find_first_of(special) == std::string::npos;
  return is_plain ? safe : quoted(safe);
}

std::string Annotation::quoted(std::string_view text) const {
  if (layout_.quotes == Quotes::kNone) {
    throw Error("--annotate cannot write " + json_string(text.substr(0, 60)) +
                " as one cell of a table with --quotes none");
  }
  const bool by_backslash = layout_.quotes == Quotes::kBackslash;
  std::string cell = "\"";
  for (const char byte : text) {
    if (byte == '"' || (by_backslash && byte == '\\')) {
      cell += by_backslash ? '\\' : '"';
    }
    cell += byte;
  }
  return cell + '"';
}

// The cell must come to stand under its header, though a row may lack its last
// cells, or have empty ones too many.
Insertion Annotation::in_row(std::string_view row,
                             const std::string& cell) const {
  const std::string_view content = content_of(row);
  std::size_t end = end_of_content(row);
  if (layout_.delimiter == kNoDelimiter) {
    if (count_cells(content, {delimiter_, layout_.quotes}) == 1) {
      return {end, end, delimiter_ + cell};
    }
    return {end - content.size(), end, quoted(content) + delimiter_ + cell};
  }
  const std::size_t columns = layout_.column_names.size();
  std::size_t cells = count_cells(content, layout_);
  for (; cells > columns; --cells) end = row.rfind(delimiter_, end - 1);
  return {end, end, std::string(columns - cells + 1, delimiter_) + cell};
}

}  // namespace tabsketch::corpus
