#include "src/corpus/records/table_header.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "src/corpus/codecs/encoding.h"
#include "src/corpus/codecs/legacy_encoding.h"
#include "src/corpus/errors.h"
#include "src/corpus/format.h"
#include "src/corpus/records/csv.h"

namespace tabsketch::corpus {
namespace {

using ColumnNames = std::vector<std::string>;

// The usual delimiters, or the one that a first line "sep=;" gives to Excel.
std::string delimiters_for(std::string_view start, const ReadOptions& options) {
  if (start.starts_with("sep=") && start.size() > 5 && is_line_end(start[5])) {
    return {start[4]};
  }
  return options.input == InputForm::kTsv ? "\t" : "\t,;|";
}

Dialect dialect_of(char delimiter, const ReadOptions& options) {
  return {delimiter, options.quotes.value_or(Quotes::kDouble)};
}

ColumnNames names_in(std::string_view row, char delimiter,
                     const ReadOptions& options) {
  std::string text(content_of(row));
  if (!options.encoding.empty()) erase_spellings(text);
  const Dialect dialect = dialect_of(delimiter, options);
  ColumnNames names;
  std::string unquoted;
  std::string composed;
  Cell cell;
  for (Cells cells(text, dialect); cells.next(cell);) {
    names.emplace_back(
        as_nfc(trimmed(cell.value(dialect.quotes, unquoted)), composed));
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
                      const std::string& option) {
  std::string list;
  for (const std::string& name : names) {
    if (list.size() > 200) break;
    list += (list.empty() ? "" : ", ") + json_string(name.substr(0, 60));
  }
  return "no column " + json_string(field) + " among {" + list + "}; " +
         option + " names another";
}

std::size_t column_of(const ColumnNames& names, const std::string& field,
                      const std::string& option) {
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

// The first rows that are whole and not blank, without their line ends.
std::vector<std::string_view> first_rows(std::string_view text, bool complete,
                                         Dialect dialect, std::size_t most) {
  std::vector<std::string_view> rows;
  LineEnds lines(text, complete);
  for (std::size_t at = 0; at < text.size() && rows.size() < most;) {
    const std::size_t end = row_end(text, at, dialect, lines, complete);
    if (end == kUnfinished) break;
    const std::string_view row = content_of(text.substr(at, end - at));
    if (!is_blank_row(row, dialect.delimiter)) rows.push_back(row);
    at = end;
  }
  return rows;
}

bool reads_better_by_backslash(std::string_view start, bool complete,
                               char delimiter) {
  if (start.find("\\\"") == std::string_view::npos) return false;
  const auto misquoted = [&](Quotes quotes) {
    constexpr std::size_t kRows = 1000;
    const Dialect dialect = {delimiter, quotes};
    std::size_t count = 0;
    for (const auto row : first_rows(start, complete, dialect, kRows)) {
      Cell cell;
      for (Cells cells(row, dialect); cells.next(cell);) {
        count += cell.is_misquoted();
      }
    }
    return count;
  };
  return misquoted(Quotes::kBackslash) < misquoted(Quotes::kDouble);
}

// Fills in what follows from the delimiter, the head and the names.
void place_columns(Layout& layout, std::string_view start, bool complete,
                   const RecordOptions& options) {
  const ColumnNames& names = layout.column_names;
  layout.form = layout.delimiter == '\t' || options.input == InputForm::kTsv
                    ? InputForm::kTsv
                    : InputForm::kCsv;
  layout.quotes = options.quotes.value_or(Quotes::kDouble);
  layout.may_escape_by_backslash =
      !options.quotes &&
      reads_better_by_backslash(start, complete, layout.delimiter);
  layout.head_lines = count_line_ends(layout.head);
  for (const std::string& field : text_fields(options)) {
    layout.text_columns.push_back(column_of(names, field, field_flag(options)));
  }
  if (options.id_field &&
      (!options.is_reference ||
       columns_named(names, *options.id_field).size() == 1)) {
    layout.id_column = column_of(names, *options.id_field, "--id-field");
  }
  if (options.score_field) {
    layout.score_column = column_of(names, *options.score_field, "--keep");
  }
  if (options.new_field && !columns_named(names, *options.new_field).empty()) {
    throw UnfitOptions("there is a column " + json_string(*options.new_field) +
                       " already; --annotate needs a new name");
  }
}

// What a row of data could be mistaken for.
std::string doubt_of_header(const Layout& layout, const ReadOptions& options) {
  const std::string_view head = trimmed(layout.head);
  const bool has_titles =
      head.size() > layout.header_row.size() && !head.starts_with("sep=");
  const std::string taken =
      "line " + std::to_string(layout.head_lines) + " is taken for the header";
  if (has_titles) return taken + ", and those above for titles";
  if (has_numbered_fields(options) &&
      !std::ranges::all_of(layout.column_names, [](const std::string& name) {
        return name.empty() || is_column_number(name);
      })) {
    return taken + "; if it is a record, give --no-header";
  }
  return {};
}

// How well a delimiter parts the rows of a table without a header.
struct Parting {
  char delimiter = kNoDelimiter;
  std::size_t columns = 1;
  double share = 0;  // Of the rows, that have so many.
};

Parting parting_by(char delimiter, std::string_view start, bool complete,
                   const ReadOptions& options) {
  constexpr std::size_t kRows = 100;
  const Dialect dialect = dialect_of(delimiter, options);
  auto rows = first_rows(start, complete, dialect, kRows);
  if (rows.empty()) rows.push_back(start);
  std::vector<std::size_t> counts;
  counts.reserve(rows.size());
  for (const auto row : rows) counts.push_back(count_cells(row, dialect));
  Parting best = {delimiter};
  for (const std::size_t columns : counts) {
    const double share =
        static_cast<double>(std::ranges::count(counts, columns)) /
        static_cast<double>(counts.size());
    if (columns > 1 &&
        std::pair(share, columns) > std::pair(best.share, best.columns)) {
      best = {delimiter, columns, share};
    }
  }
  return best;
}

}  // namespace

std::optional<TableStart> find_header(std::string_view start, bool complete,
                                      std::size_t most_rows,
                                      const RecordOptions& options) {
  const std::vector<std::string> fields = text_fields(options);
  const std::string delimiters = delimiters_for(start, options);
  // Any cell of data may be a number, or the word "text". So such a name marks
  // the header only in a row that is wider than those above.
  const bool is_weak = has_numbered_fields(options) ||
                       (!names_fields(options) && !options.input);
  std::vector<std::size_t> widest(delimiters.size());
  if (start.starts_with("sep=")) ++most_rows;
  LineEnds lines(start, complete);
  Layout layout;
  std::size_t at = 0;
  for (; at < start.size() && most_rows > 0; at = lines.after(at)) {
    const std::string_view rest = start.substr(at);
    if (trimmed(start.substr(at, lines.after(at) - at)).empty()) continue;
    --most_rows;
    // Of the delimiters that bring out the names, the one that gives the most.
    for (std::size_t i = 0; i < delimiters.size(); ++i) {
      const char delimiter = delimiters[i];
      LineEnds row_lines(rest, complete);
      const std::size_t end =
          row_end(rest, 0, dialect_of(delimiter, options), row_lines, complete);
      if (end == kUnfinished) continue;
      ColumnNames names = names_in(rest.substr(0, end), delimiter, options);
      const std::size_t filled = names.size() - std::ranges::count(names, "");
      if (is_weak && filled <= widest[i]) continue;
      if (!rest.starts_with("sep=")) widest[i] = std::max(widest[i], filled);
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
  place_columns(layout, start, complete, options);
  std::string doubt = doubt_of_header(layout, options);
  return TableStart{std::move(layout), std::move(doubt)};
}

TableStart number_columns(std::string_view start, bool complete, bool is_tsv,
                          const RecordOptions& options) {
  TableStart table;
  Layout& layout = table.layout;
  std::string delimiters = delimiters_for(start, options);
  if (start.starts_with("sep=") && delimiters == start.substr(4, 1)) {
    layout.head = start.substr(0, LineEnds(start, true).after(0));
    start.remove_prefix(layout.head.size());
  } else if (is_tsv && (start.find('\t') != std::string_view::npos ||
                        text_fields(options)[0] == "1")) {
    delimiters = "\t";
  }
  Parting best;
  for (const char delimiter : delimiters) {
    const Parting parting = parting_by(delimiter, start, complete, options);
    if (parting.share <= 0.5 && delimiters.size() > 1) continue;
    if (parting.share > best.share) {
      best = parting;
      table.assumption.clear();
    } else if (parting.share == best.share && best.columns > 1 &&
               best.delimiter != '\t') {
      table.assumption =
          "the delimiter is taken to be " + json_string({&best.delimiter, 1}) +
          ", though " + json_string({&delimiter, 1}) +
          " fits too; a first line sep=" + delimiter + " chooses that";
    }
  }
  if (options.fields.empty() && best.columns > 1) {
    throw UnfitOptions("the table has " + counted(best.columns, "column") +
                       "; --field gives the number of the one with the text");
  }
  layout.delimiter = best.delimiter;
  // A row of commas alone would take 32 times its size.
  constexpr std::size_t kMostColumns = 1 << 16;
  for (std::size_t i = 1; i <= std::min(best.columns, kMostColumns); ++i) {
    layout.column_names.push_back(std::to_string(i));
  }
  place_columns(layout, start, complete, options);
  return table;
}

// The header is most likely the first of the rows that have the most cells.
std::string missing_column(std::string_view start,
                           const RecordOptions& options) {
  constexpr int kRowsToTry = 4;
  ColumnNames names;
  LineEnds lines(start, true);
  std::size_t at = 0;
  for (int row = 0; row < kRowsToTry && names.size() < 2; ++row) {
    const std::string_view line = start.substr(at, lines.after(at) - at);
    at += line.size();
    if (line.starts_with("sep=") || trimmed(line).empty()) continue;
    for (const char delimiter : delimiters_for(start, options)) {
      ColumnNames found = names_in(line, delimiter, options);
      if (found.size() > names.size()) names = std::move(found);
    }
  }
  const std::vector<std::string> fields = text_fields(options);
  const std::string* missing = first_missing(names, fields);
  std::string problem = no_column(
      names, missing != nullptr ? *missing : fields[0], field_flag(options));
  if (options.is_reference) return problem;
  const bool is_undecoded =
      options.encoding.empty() && !is_utf8(start.substr(0, at));
  return problem + (is_undecoded ? ", and --encoding the file's code page"
                                 : ", or with --no-header gives its number");
}

}  // namespace tabsketch::corpus
