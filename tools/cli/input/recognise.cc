#include "tools/cli/input/recognise.h"

#include <algorithm>
#include <utility>

#include "tools/cli/errors.h"
#include "tools/cli/format.h"
#include "tools/cli/input/json_bounds.h"
#include "tools/cli/input/json_record.h"
#include "tools/cli/input/stored_file.h"
#include "tools/cli/input/table_header.h"

namespace tabsketch::cli {
namespace {

constexpr std::size_t kStartBytes = 4096;

Layout layout_of(InputForm form, bool is_array = false) {
  Layout layout;
  layout.form = form;
  layout.is_array = is_array;
  return layout;
}

// What the start of a text shows, if it begins like JSON records.
struct JsonStart {
  bool is_array = false;
  bool is_sound = false;     // The first record is a JSON object.
  bool is_one_line = false;  // It has a line to itself.
  bool has_more = false;     // Another object follows it.
  std::string missing;       // The complaint if it lacks a field.

  Layout layout() const {
    const bool by_lines = !is_array && (is_one_line || !is_sound);
    return layout_of(by_lines ? InputForm::kJsonl : InputForm::kJson, is_array);
  }
};

std::optional<JsonStart> look_at_json(ByteReader& bytes,
                                      const Options& options) {
  std::string_view text = bytes.peek(kStartBytes);
  const auto holds = [&](std::size_t at, char byte) {
    return at < text.size() && text[at] == byte;
  };
  JsonStart start;
  std::size_t first = past_blanks(text, 0);
  start.is_array = holds(first, '[');
  if (start.is_array) first = past_blanks(text, first + 1);
  if (start.is_array && holds(first, ']')) return start;
  const std::size_t key = past_blanks(text, first + 1);
  if (!holds(first, '{') || !(holds(key, '"') || holds(key, '}'))) {
    return std::nullopt;
  }

  std::size_t end = json_value_end(text, first);
  while ((end == kUnfinished || text.size() - end < kStartBytes) &&
         text.size() / 2 <
             std::max<std::uint64_t>(options.max_record, kStartBytes)) {
    const std::size_t wanted = 2 * text.size();
    text = bytes.peek(wanted);
    end = json_value_end(text, first);
    if (text.size() < wanted) break;
  }
  if (end == kUnfinished) return start;
  const std::string_view record = text.substr(first, end - first);
  const std::size_t next = past_blanks(text, end);
  const std::size_t line_end = LineEnds(text, true).after(first);
  start.is_one_line = end <= line_end && next >= line_end;
  start.has_more = start.is_array || holds(next, '{');
  try {
    JsonRecord json;
    json.parse(record);
    start.is_sound = true;
    for (const std::string& field : text_fields(options)) json.require(field);
  } catch (const BadRecord& error) {
    start.missing = error.what();
  }
  return start;
}

// Behind a line of any kind, such as a Markdown fence, and any comments.
bool has_json_after_first_line(std::string_view start) {
  LineEnds lines(start, true);
  std::size_t at = lines.after(past_blanks(start, 0));
  while (at < start.size() && (start[at] == '#' || start[at] == '/'))
    at = lines.after(at);
  const std::string_view rest = start.substr(past_blanks(start, at));
  if (!rest.starts_with('[')) return rest.starts_with("{\"");
  const std::string_view item = rest.substr(past_blanks(rest, 1));
  return item.starts_with('{') &&
         item.substr(past_blanks(item, 1)).starts_with('"');
}

// A title line, and then a long line of letters alone.
std::optional<std::string> sequence_format(std::string_view start) {
  constexpr std::size_t kLeastLetters = 20;
  if (!start.starts_with('>') && !start.starts_with('@')) return std::nullopt;
  LineEnds lines(start, true);
  const std::size_t second = lines.after(0);
  const std::string_view line =
      trimmed(start.substr(second, lines.after(second) - second));
  const bool is_sequence = std::all_of(line.begin(), line.end(), [](char c) {
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '*' || c == '-';
  });
  if (!is_sequence || line.size() < kLeastLetters) return std::nullopt;
  return start[0] == '>' ? "FASTA" : "FASTQ";
}

class Recogniser {
 public:
  Recogniser(ByteReader& bytes, const std::string& path, bool in_folder,
             const Options& options)
      : bytes_(bytes),
        options_(options),
        named_(form_named(path)),
        is_stdin_(path == "-"),
        in_folder_(in_folder),
        asked_(names_fields(options)) {}

  Recognition run() && {
    const std::optional<InputForm> given = options_.input;
    if (is_stored(bytes_)) {
      result_.binary = {kStoredFormat, ""};
    } else if (given != InputForm::kText) {
      result_.binary = marked_format(bytes_.peek(kStartBytes), is_raw(given));
    }
    if (result_.binary || is_raw(given)) return std::move(result_);
    bytes_.decode_text();
    if (given == InputForm::kText) return std::move(result_);

    const std::string_view start = bytes_.peek(kStartBytes);
    if (looks_binary(start, bytes_.encoding().unit != 1) &&
        !start.starts_with("{\"")) {
      result_.binary = {"binary", ""};
    } else if (!given) {
      guess();
    } else if (given == InputForm::kCsv || given == InputForm::kTsv) {
      take_table(true);
    } else if (given == InputForm::kJson) {
      const auto json = look_at_json(bytes_, options_);
      const bool is_array = trimmed(bytes_.peek(kStartBytes)).starts_with('[');
      result_.layout =
          json && json->is_sound ? json->layout() : layout_of(*given, is_array);
    } else {
      result_.layout = layout_of(*given);
    }
    return std::move(result_);
  }

 private:
  void guess() {
    const std::optional<JsonStart> json = look_at_json(bytes_, options_);
    const bool is_empty = bytes_.peek().empty();
    const bool named_json =
        named_ == InputForm::kJsonl ||
        (named_ == InputForm::kJson && (asked_ || is_empty));
    if (json && (named_json || holds_records(*json))) {
      result_.layout = json->layout();
    } else if (named_json || (is_stdin_ && is_empty)) {
      result_.layout = layout_of(InputForm::kJsonl);
    } else if (asked_ && !json) {
      take_table(is_named_table());
    }
    // The first line may be the bad one that --skip-bad is to skip.
    if (!result_.layout && asked_ && !in_folder_ && has_json_line()) {
      result_.layout = layout_of(InputForm::kJsonl);
    }
    if (!result_.layout && asked_ && is_stdin_) take_table(true);
    if (!result_.layout) explain_text(json);
  }

  bool holds_records(const JsonStart& json) const {
    if (!json.is_sound) return false;
    if (json.missing.empty()) {
      return asked_ || json.is_one_line || json.has_more;
    }
    return asked_ && (json.has_more || !in_folder_);
  }

  bool has_json_line() {
    const std::string_view start = bytes_.peek(kStartBytes);
    return start.starts_with("{\"") ||
           start.find("\n{\"") != std::string_view::npos;
  }

  bool is_named_table() const {
    return named_ == InputForm::kCsv || named_ == InputForm::kTsv;
  }

  void take_table(bool required) {
    constexpr std::size_t kHeadBytes = 256 << 10;
    constexpr std::size_t kMostTitleRows = 20;
    std::string_view start = bytes_.peek(kHeadBytes);
    const bool complete = start.size() < kHeadBytes;
    start = start.substr(0, kHeadBytes);
    if (required && complete && trimmed(start).empty()) {
      result_.layout = layout_of(InputForm::kJsonl);  // No records, no header.
      return;
    }
    try {
      result_.layout =
          find_header(start, complete,
                      required || !in_folder_ ? kMostTitleRows : 1, options_);
    } catch (const BadRecord& error) {
      throw FileError(bytes_.name(), error.what());
    }
    if (!result_.layout) {
      if (required)
        throw FileError(bytes_.name(), missing_column(start, options_));
      return;
    }
    Layout& layout = *result_.layout;
    layout.had_mark = bytes_.encoding().mark != 0;
    const std::string_view head = trimmed(layout.head);
    if (head.size() > layout.header_row.size() && !head.starts_with("sep=")) {
      result_.assumption =
          "line " + std::to_string(layout.head_lines) +
          " is taken for the header, and those above for titles";
    }
  }

  void explain_text(const std::optional<JsonStart>& json) {
    const std::string as_text = "read as one text, not as records";
    const std::string_view start = bytes_.peek(kStartBytes);
    std::string& assumption = result_.assumption;
    if (json && json->has_more) {
      assumption = as_text + "; the first " +
                   (json->is_sound ? "has " : "is ") + json->missing;
    } else if (is_named_table()) {
      assumption = as_text + "; --field NAME reads a column";
    } else if (has_json_after_first_line(start)) {
      assumption = as_text +
                   ", because of what comes before them; remove that, or give "
                   "--input jsonl --skip-bad";
    }
    result_.could_be_records = !assumption.empty();
    if (result_.could_be_records) return;
    if (named_ == InputForm::kJson) {
      assumption = as_text + "; --field NAME reads a field of it";
    } else if (const auto format = sequence_format(start)) {
      assumption =
          *format +
          " is read as words, a word to a line, so the same sequence wrapped "
          "otherwise is unlike; join its lines, and give --characters "
          "--shingle 21";
    }
  }

  ByteReader& bytes_;
  const Options& options_;
  std::optional<InputForm> named_;
  bool is_stdin_;
  bool in_folder_;
  bool asked_;
  Recognition result_;
};

}  // namespace

Recognition recognise(ByteReader& bytes, const std::string& path,
                      bool in_folder, const Options& options) {
  return Recogniser(bytes, path, in_folder, options).run();
}

std::optional<InputForm> form_named(std::string_view path) {
  path = without_compression_extension(path);
  if (has_extension(path, ".jsonl") || has_extension(path, ".ndjson")) {
    return InputForm::kJsonl;
  }
  if (has_extension(path, ".json")) return InputForm::kJson;
  if (has_extension(path, ".csv")) return InputForm::kCsv;
  if (has_extension(path, ".tsv")) return InputForm::kTsv;
  return std::nullopt;
}

}  // namespace tabsketch::cli
