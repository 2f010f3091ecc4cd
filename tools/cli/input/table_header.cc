#include "tools/cli/input/table_header.h"

#include <algorithm>
#include <vector>

#include "tools/cli/errors.h"
#include "tools/cli/format.h"
#include "tools/cli/input/csv.h"
#include "tools/cli/input/encoding.h"

namespace tabsketch::cli {
namespace {

using ColumnNames = std::vector<std::string>;

// The usual delimiters, or the one that a first line "sep=;" gives to Excel.
std::string delimiters_for(std::string_view start, const Options& options) {
  if (start.starts_with("sep=") && start.size() > 5 && is_line_end(start[5])) {
    return {start[4]};
  }
  return options.input == InputForm::kTsv ? "\t" : "\t,;|";
}

ColumnNames names_in(std::string_view row, char delimiter) {
  std::vector<Cell> cells;
  split_row(content_of(row), delimiter, cells);
  ColumnNames names;
  std::string unquoted;
  std::string composed;
  for (const Cell& cell : cells) {
    names.emplace_back(as_nfc(trimmed(cell.value(unquoted)), composed));
  }
  return names;
}

// The columns of this very name or, if there is none, of it in another case.
std::vector<std::size_t> columns_named(const ColumnNames& names,
                                       std::string_view field) {
  std::string scratch;
  field = as_nfc(trimmed(field), scratch);
  const bool exact =
      std::find(names.begin(), names.end(), field) != names.end();
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (exact ? names[i] == field : equal_but_for_case(names[i], field)) {
      columns.push_back(i);
    }
  }
  return columns;
}

std::string no_column(const ColumnNames& names, const std::string& field,
                      const char* option) {
  std::string list;
  for (const std::string& name : names) {
    if (list.size() > 200) break;
    list += (list.empty() ? "" : ", ") + json_string(name.substr(0, 60));
  }
  return "no column " + json_string(field) + " among {" + list + "}; " +
         option + " names another";
}

std::size_t column_of(const ColumnNames& names, const std::string& field,
                      const char* option) {
  const std::vector<std::size_t> columns = columns_named(names, field);
  if (columns.empty()) throw BadRecord(no_column(names, field, option));
  if (columns.size() > 1) {
    throw BadRecord("several columns are named " + json_string(field));
  }
  return columns[0];
}

const std::string* first_missing(const ColumnNames& names,
                                 const std::vector<std::string>& fields) {
  for (const std::string& field : fields) {
    if (columns_named(names, field).empty()) return &field;
  }
  return nullptr;
}

}  // namespace

std::optional<Layout> find_header(std::string_view start, bool complete,
                                  std::size_t most_rows,
                                  const Options& options) {
  const std::vector<std::string> fields = text_fields(options);
  const std::string delimiters = delimiters_for(start, options);
  if (start.starts_with("sep=")) ++most_rows;
  LineEnds lines(start, complete);
  Layout layout;
  std::size_t at = 0;
  for (; at < start.size() && most_rows > 0; at = lines.after(at)) {
    const std::string_view rest = start.substr(at);
    if (trimmed(start.substr(at, lines.after(at) - at)).empty()) continue;
    --most_rows;
    // Of the delimiters that bring out the names, the one that gives the most.
    for (const char delimiter : delimiters) {
      LineEnds row_lines(rest, complete);
      const std::size_t end = row_end(rest, 0, delimiter, row_lines, complete);
      if (end == kUnfinished) continue;
      ColumnNames names = names_in(rest.substr(0, end), delimiter);
      if (names.size() <= layout.column_names.size() ||
          first_missing(names, fields) != nullptr) {
        continue;
      }
      layout.delimiter = names.size() == 1 ? kNoDelimiter : delimiter;
      layout.column_names = std::move(names);
      layout.head = start.substr(0, at + end);
      layout.header_row = content_of(rest.substr(0, end));
    }
    if (!layout.head.empty()) break;
  }
  if (layout.head.empty()) return std::nullopt;

  layout.form = layout.delimiter == '\t' || options.input == InputForm::kTsv
                    ? InputForm::kTsv
                    : InputForm::kCsv;
  LineEnds head_lines(layout.head, true);
  for (at = 0; at < layout.head.size(); at = head_lines.after(at)) {
    ++layout.head_lines;
  }
  for (const std::string& field : fields) {
    layout.text_columns.push_back(
        column_of(layout.column_names, field, "--field"));
  }
  if (options.id_field) {
    layout.id_column =
        column_of(layout.column_names, *options.id_field, "--id-field");
  }
  return layout;
}

// The header is most likely the first of the rows that have the most cells.
std::string missing_column(std::string_view start, const Options& options) {
  constexpr int kRowsToTry = 4;
  ColumnNames names;
  LineEnds lines(start, true);
  std::size_t at = 0;
  for (int row = 0; row < kRowsToTry && names.size() < 2; ++row) {
    const std::string_view line = start.substr(at, lines.after(at) - at);
    at += line.size();
    if (line.starts_with("sep=") || trimmed(line).empty()) continue;
    for (const char delimiter : delimiters_for(start, options)) {
      ColumnNames found = names_in(line, delimiter);
      if (found.size() > names.size()) names = std::move(found);
    }
  }
  const std::vector<std::string> fields = text_fields(options);
  const std::string* missing = first_missing(names, fields);
  return no_column(names, missing != nullptr ? *missing : fields[0], "--field");
}

}  // namespace tabsketch::cli
