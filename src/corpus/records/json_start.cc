#include "src/corpus/records/json_start.h"

#include <algorithm>

#include "src/corpus/codecs/legacy_encoding.h"
#include "src/corpus/format.h"
#include "src/corpus/records/json_bounds.h"
#include "src/corpus/records/json_outline.h"
#include "src/corpus/records/json_record.h"

namespace tabsketch::corpus {
namespace {

constexpr std::size_t kFirstLook = 4096;

// The start of a text, of which more can be asked for.
class Look {
 public:
  Look(ByteReader& bytes, std::uint64_t max_record)
      : bytes_(bytes),
        text_(bytes.peek(kFirstLook)),
        limit_(std::max<std::uint64_t>(max_record, kFirstLook)) {}

  std::string_view text() const { return text_; }
  bool holds(std::size_t at, char byte) const {
    return at < text_.size() && text_[at] == byte;
  }
  bool is_at_limit() const { return text_.size() / 2 >= limit_; }

  // Doubles it, unless it is at its end or its limit.
  bool widen() {
    const std::size_t before = text_.size();
    if (!is_at_limit()) text_ = bytes_.peek(2 * before);
    return text_.size() > before;
  }

 private:
  ByteReader& bytes_;
  std::string_view text_;
  std::uint64_t limit_;
};

// Sets is_sound and missing.
void judge(std::string_view record, const RecordOptions& options,
           JsonStart& start) {
  std::string decoded;
  if (!options.iconv_name.empty()) {
    erase_spellings(decoded.assign(record));
    record = decoded;
  }
  try {
    JsonRecord json(options);
    json.parse(record);
    start.is_sound = true;
    for (const std::string& field : text_fields(options)) json.require(field);
  } catch (const BadRecord& error) {
    start.missing = error.what();
  }
}

// Whether one of the few lines after that of `first` is a good record.
bool has_good_line(std::string_view text, std::size_t first,
                   const RecordOptions& options) {
  LineEnds lines(text, true);
  std::size_t at = lines.after(first);
  for (int i = 0; i < 4 && at < text.size() && text[at] == '{'; ++i) {
    const std::string_view line = text.substr(at, lines.after(at) - at);
    JsonStart next;
    judge(trimmed(line), options, next);
    if (next.missing.empty()) return true;
    at = past_blanks(text, at + line.size());
  }
  return false;
}

std::string records_hint(std::string_view text) {
  const std::optional<std::string> pointer = find_list_of_objects(text);
  return pointer ? "--records " + printable(*pointer) +
                       " reads the records in that list"
                 : "";
}

std::size_t count_children(std::string_view text, std::size_t at) {
  std::size_t count = 0;
  for (JsonChildren children(text, at); children.next();) ++count;
  return count;
}

// Whether another member of the record has as many items or members.
bool has_twin(std::string_view record, std::size_t at) {
  const std::size_t count = count_children(record, at);
  for (JsonChildren members(record, 0); members.next();) {
    const std::size_t other = members.value();
    if (other != at && record[other] == record[at] &&
        count_children(record, other) == count)
      return true;
  }
  return false;
}

// A chat is one document, and in a folder a list of paragraphs is likely one.
std::string shape_of(std::string_view record, const std::string& field,
                     bool in_folder) {
  const std::optional<std::size_t> at = find_value(record, field);
  if (!at) return records_hint(record);
  JsonChildren children(record, *at);
  if (!children.next()) return {};
  const std::string_view item = record.substr(children.value());
  const bool is_numbered =
      record[*at] == '[' ? !in_folder : is_column_number(children.key());
  if (!children.next()) return {};
  const std::string name = json_string(field);
  if (is_list_of_objects(record, *at)) {
    if (find_value(item, "role") || find_value(item, "from")) return {};
    return name + " is a list of objects; --records " +
           (field.starts_with('/') ? "" : "/") + printable(field) +
           " reads each as a record";
  }
  if (!is_numbered && !has_twin(record, *at)) return {};
  return name +
         " looks like a whole column of a table; save the table as records, as "
         "pandas does with "
         "to_json(orient=\"records\", lines=True)";
}

}  // namespace

Layout JsonStart::layout() const {
  Layout layout;
  const bool by_lines = !is_array && !spans_lines;
  layout.form = by_lines ? InputForm::kJsonl : InputForm::kJson;
  layout.is_array = is_array;
  return layout;
}

std::optional<JsonStart> look_at_json(ByteReader& bytes,
                                      const RecordOptions& options,
                                      bool in_folder) {
  Look look(bytes, options.max_record);
  JsonStart start;
  std::size_t first = past_blanks(look.text(), 0);
  start.is_array = look.holds(first, '[');
  if (start.is_array) first = past_blanks(look.text(), first + 1);
  if (start.is_array && look.holds(first, ']')) return start;
  const std::size_t key = past_blanks(look.text(), first + 1);
  if (!look.holds(first, '{') ||
      !(look.holds(key, '"') || look.holds(key, '}'))) {
    return std::nullopt;
  }

  std::size_t end = json_value_end(look.text(), first);
  while (end == kUnfinished || look.text().size() - end < kFirstLook) {
    // A line that is cut short would not end before the file does.
    start.is_odd_one = end == kUnfinished && !start.is_array &&
                       has_good_line(look.text(), first, options);
    if (start.is_odd_one) return start;
    if (!look.widen()) break;
    end = json_value_end(look.text(), first);
  }
  const std::string_view text = look.text();
  const std::string_view record = text.substr(first, end - first);
  const std::size_t line_end = LineEnds(text, true).after(first);
  const std::string field = text_fields(options)[0];
  if (end == kUnfinished) {
    if (!look.is_at_limit()) return start;
    const bool has_field = find_value(record, field).has_value();
    if (!start.is_array && !has_field) start.shape = records_hint(record);
    start.spans_lines = line_end < text.size();
    // The jobs that pool keys can read a text of any length, and it may be one.
    const bool is_likely = start.is_array || !start.spans_lines;
    start.is_odd_one =
        options.pools_keys ? is_likely && has_field : is_likely || has_field;
    return start;
  }
  const std::size_t next = past_blanks(text, end);
  start.is_one_line = end <= line_end && next >= line_end;
  start.has_more = start.is_array || look.holds(next, '{');
  judge(record, options, start);
  start.spans_lines = start.is_sound && !start.is_one_line;
  start.is_odd_one = !start.missing.empty() && !start.is_array &&
                     has_good_line(text, first, options);
  if (start.is_sound && !start.has_more)
    start.shape = shape_of(record, field, in_folder);
  return start;
}

std::optional<Layout> find_records(ByteReader& bytes,
                                   const RecordOptions& options) {
  Look look(bytes, options.max_record);
  const std::size_t first = past_blanks(look.text(), 0);
  const std::size_t second = past_blanks(look.text(), first + 1);
  if (!(look.holds(first, '{') && look.holds(second, '"')) &&
      !(look.holds(first, '[') &&
        (look.holds(second, '{') || look.holds(second, '[')))) {
    return std::nullopt;
  }
  const std::string& pointer = *options.records;
  std::optional<std::size_t> at = find_value(look.text(), pointer);
  while (!at && json_value_end(look.text(), first) == kUnfinished) {
    if (look.is_at_limit()) {
      throw UnfitOptions("what comes before " + printable(pointer) + " is " +
                         too_long(options.max_record));
    }
    if (!look.widen()) break;
    at = find_value(look.text(), pointer);
  }
  if (!at || !look.holds(*at, '[')) {
    const std::string hint = records_hint(look.text());
    throw BadRecord(
        "there is no array at " + printable(pointer) + "; " +
        (hint.empty() ? "--records takes the JSON pointer of one" : hint));
  }
  Layout layout;
  layout.form = InputForm::kJson;
  layout.is_array = true;
  layout.head = look.text().substr(0, *at + 1);
  layout.head_lines = count_line_ends(layout.head);
  return layout;
}

}  // namespace tabsketch::corpus
