#include "src/corpus/records/record_parser.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "src/corpus/codecs/encoding.h"
#include "src/corpus/codecs/legacy_encoding.h"
#include "src/corpus/errors.h"
#include "src/corpus/format.h"

namespace tabsketch::corpus {
namespace {

constexpr std::string_view kBackslashHint =
    "quotes seem to be escaped by a backslash, as Spark writes them; --quotes "
    "backslash reads that";

constexpr std::string_view kNoQuotesHint =
    "lines that could be rows are read as one cell, because they are in "
    "quotes; "
    "--quotes none reads them as rows";

bool has_escaped_quote(const Cell& cell) {
  return cell.is_misquoted() &&
         cell.text.find("\\\"") != std::string_view::npos;
}

}  // namespace

std::uint64_t parse_key(std::string_view line) {
  line = trimmed(line);
  const char* end = line.data() + line.size();
  std::uint64_t key = 0;
  const auto [stop, error] =
      std::from_chars(line.data() + (line.starts_with('+') ? 1 : 0), end, key);
  if (error != std::errc() || stop != end) {
    throw BadRecord(json_string(line.substr(0, 40)) +
                    " is not an integer from 0 to 2^64 - 1");
  }
  return key;
}

std::string_view RecordParser::parse(std::string_view bytes,
                                     const Layout& layout) {
  std::string_view content = content_of(bytes);
  if (!options_.encoding.empty()) content = decoded(content, layout);
  if (layout.form == InputForm::kInts) {
    key_ = parse_key(content);
    return {reinterpret_cast<const char*>(&key_), sizeof key_};
  }
  has_id_ = false;
  if (layout.form == InputForm::kJsonl || layout.form == InputForm::kJson) {
    return parse_json(trimmed(content), layout);
  }
  if (!is_utf8(content)) note_stray_bytes(content, layout);
  return layout.is_table() ? parse_row(content, layout) : content;
}

std::string_view RecordParser::decoded(std::string_view content,
                                       const Layout& layout) {
  if (is_utf8(content)) return content;
  decoded_ = content;
  if (!layout.encoding.empty()) erase_spellings(decoded_);
  if (!is_utf8(decoded_)) throw BadRecord(not_in(layout.encoding));
  const std::size_t size = decoded_.size();
  decoded_.append(JsonRecord::kPadding, '\0');
  return {decoded_.data(), size};
}

void RecordParser::note_stray_bytes(std::string_view content,
                                    const Layout& layout) {
  if (needs_letters(options_, layout.form) &&
      is_plainly_other_encoding(content)) {
    throw UnfitOptions(std::string(kOtherEncoding));
  }
  assume(kNotUtf8);
}

std::string_view RecordParser::parse_json(std::string_view json,
                                          const Layout& layout) {
  if (!json_) json_.emplace(options_);
  json_->parse(json, /*padded=*/true);
  if (json_->had_stray_bytes()) note_stray_bytes(json, layout);
  if (options_.new_field && json_->has_key(*options_.new_field)) {
    throw UnfitOptions("there is a field " + json_string(*options_.new_field) +
                       " already; --annotate needs a new name");
  }
  const std::string_view text = json_->text(fields_, options_.whole);
  has_id_ = options_.id_field &&
            (!options_.is_reference || json_->has_name(*options_.id_field));
  if (has_id_) id_ = json_->name(*options_.id_field);
  if (options_.score_field) score_ = json_->score(*options_.score_field);
  return text;
}

std::string_view RecordParser::parse_row(std::string_view row,
                                         const Layout& layout) {
  const std::size_t cells = take_cells(row, layout);
  const auto value = [&](std::size_t column) {
    if (column >= cells) {
      reject_row(row, layout,
                 "the row has " + counted(cells, "cell") + ", and " +
                     json_string(layout.column_names[column]) + " is column " +
                     std::to_string(column + 1));
    }
    return cells_[column].value(layout.quotes, unquoted_);
  };
  has_id_ = layout.id_column.has_value();
  if (has_id_) id_.text = value(*layout.id_column);
  id_.is_number = false;
  if (layout.score_column) {
    const std::string_view cell = value(*layout.score_column);
    const std::optional<Score> score = parse_score(cell);
    if (!score) {
      throw BadRecord("column " + json_string(*options_.score_field) +
                      " holds " + json_string(cell.substr(0, 40)) +
                      ", but --keep needs a number");
    }
    score_ = *score;
  }
  std::string_view text = value(layout.text_columns[0]);
  if (layout.text_columns.size() > 1) {
    joined_.clear();
    for (const std::size_t column : layout.text_columns) {
      joined_.append(value(column)) += part_separator(options_.whole);
    }
    joined_.pop_back();
    text = joined_;
  }
  if (cells < layout.column_names.size() &&
      !layout.column_names[cells].empty()) {
    assume(layout.header_row.empty() ? "some rows have fewer cells than most; "
                                       "their last are taken to be empty"
                                     : "some rows have fewer cells than the "
                                       "header; their last are taken to "
                                       "be empty");
  }
  return text;
}

std::size_t RecordParser::take_cells(std::string_view row,
                                     const Layout& layout) {
  const std::size_t columns = layout.column_names.size();
  const bool is_csv = layout.form == InputForm::kCsv;
  // The cells beyond the header's all go to one more place.
  cells_.resize(columns + 1);
  std::size_t count = 0;
  for (Cells cells(row, layout); cells.next(cells_[count]);) {
    const Cell& cell = cells_[count];
    if (cell.is_misquoted()) {
      if (is_csv && cell.is_unclosed(layout.quotes)) {
        reject_row(row, layout,
                   "the quote that opens cell " + std::to_string(count + 1) +
                       " does not close it; with --quotes none it is an "
                       "ordinary character");
      }
      if (!options_.quotes && has_escaped_quote(cell)) assume(kBackslashHint);
    } else if (cell.quoted && !is_csv && !options_.quotes &&
               cell.may_hold_rows(layout.delimiter, columns)) {
      assume(kNoQuotesHint);
    }
    if (count < columns) {
      ++count;
    } else if (!cell.text.empty()) {
      reject_row(row, layout,
                 "the row has " + counted(count_cells(row, layout), "cell") +
                     (layout.header_row.empty() ? ", but most have "
                                                : ", but the header ") +
                     std::to_string(columns) +
                     "; a cell that holds a delimiter needs quotes");
    }
  }
  return count;
}

// To skip a row that the wrong --quotes has spoilt would lose sound data.
void RecordParser::reject_row(std::string_view row, const Layout& layout,
                              const std::string& problem) const {
  if (options_.quotes) throw BadRecord(problem);
  bool is_backslashed = layout.may_escape_by_backslash;
  Cell cell;
  for (Cells cells(row, layout); cells.next(cell);) {
    is_backslashed = is_backslashed || has_escaped_quote(cell);
  }
  if (is_backslashed) {
    throw UnfitOptions("the row's cells cannot be told apart: " +
                       std::string(kBackslashHint));
  }
  if (may_hold_rows(row, layout, layout.column_names.size())) {
    throw UnfitOptions(problem + "; " + std::string(kNoQuotesHint));
  }
  throw BadRecord(problem);
}

void RecordParser::assume(std::string_view assumption) {
  if (std::find(assumptions_.begin(), assumptions_.end(), assumption) ==
      assumptions_.end()) {
    assumptions_.push_back(assumption);
  }
}

std::vector<std::string_view> RecordParser::take_assumptions() {
  return std::exchange(assumptions_, {});
}

}  // namespace tabsketch::corpus
