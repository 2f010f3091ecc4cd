#include "tools/cli/input/record_parser.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "tools/cli/errors.h"
#include "tools/cli/format.h"
#include "tools/cli/input/encoding.h"

namespace tabsketch::cli {
namespace {

// In TSV that quotes nothing, a quote that starts one row's cell and a quote
// that ends a later row's would make one cell of all between.
bool may_hold_rows(const Cell& cell, std::size_t columns) {
  if (!cell.quoted || cell.text.find('\t') == std::string_view::npos) {
    return false;
  }
  const auto count = [&](char byte) {
    return std::count(cell.text.begin(), cell.text.end(), byte);
  };
  return count('\t') == count('\n') * static_cast<std::ptrdiff_t>(columns - 1);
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
  const std::string_view content = content_of(bytes);
  if (layout.form == InputForm::kInts) {
    key_ = parse_key(content);
    return {reinterpret_cast<const char*>(&key_), sizeof key_};
  }
  if (layout.form == InputForm::kJsonl || layout.form == InputForm::kJson) {
    return parse_json(trimmed(content));
  }
  if (!is_utf8(content)) assume(kNotUtf8);
  return layout.is_table() ? parse_row(content, layout) : content;
}

std::string_view RecordParser::parse_json(std::string_view json) {
  if (!json_) json_.emplace();
  json_->parse(json, /*padded=*/true);
  if (json_->had_stray_bytes()) assume(kNotUtf8);
  const std::string_view text = json_->text(fields_, options_.whole);
  if (options_.id_field) id_ = json_->name(*options_.id_field);
  return text;
}

std::string_view RecordParser::parse_row(std::string_view row,
                                         const Layout& layout) {
  split_row(row, layout.delimiter, cells_);
  check_cells(layout);
  const auto value = [&](std::size_t column) {
    return cells_[column].value(unquoted_);
  };
  if (layout.id_column) id_.text = value(*layout.id_column);
  id_.is_number = false;
  if (layout.text_columns.size() == 1) return value(layout.text_columns[0]);
  joined_.clear();
  for (const std::size_t column : layout.text_columns) {
    joined_.append(value(column)) += part_separator(options_.whole);
  }
  joined_.pop_back();
  return joined_;
}

void RecordParser::check_cells(const Layout& layout) {
  const std::vector<std::string>& names = layout.column_names;
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    if (layout.form == InputForm::kCsv && cells_[i].is_unclosed()) {
      throw BadRecord("the quote that opens cell " + std::to_string(i + 1) +
                      " does not close it");
    }
    if (i >= names.size() && !cells_[i].text.empty()) {
      throw BadRecord("the row has " + counted(cells_.size(), "cell") +
                      ", but the header " + std::to_string(names.size()) +
                      "; a cell that holds a delimiter needs quotes");
    }
    if (layout.form == InputForm::kTsv &&
        may_hold_rows(cells_[i], names.size())) {
      assume(
          "lines that could be rows are read as one cell, because they are in "
          "quotes");
    }
  }
  const auto check_present = [&](std::size_t column) {
    if (column < cells_.size()) return;
    throw BadRecord("the row has " + counted(cells_.size(), "cell") + ", and " +
                    json_string(names[column]) + " is column " +
                    std::to_string(column + 1));
  };
  for (const std::size_t column : layout.text_columns) check_present(column);
  if (layout.id_column) check_present(*layout.id_column);
  if (cells_.size() < names.size() && !names[cells_.size()].empty()) {
    assume(
        "some rows have fewer cells than the header; their last are taken to "
        "be empty");
  }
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

}  // namespace tabsketch::cli
