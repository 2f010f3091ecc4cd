#include "src/corpus/records/recognise.h"

#include <algorithm>
#include <utility>

#include "src/corpus/errors.h"
#include "src/corpus/format.h"
#include "src/corpus/records/json_bounds.h"
#include "src/corpus/records/json_start.h"
#include "src/corpus/records/stored_file.h"
#include "src/corpus/records/table_header.h"
#include "tabsketch/corpus/files.h"
#include "tabsketch/utf8.h"

namespace tabsketch::corpus {
namespace {

constexpr std::size_t kStartBytes = 4096;
constexpr std::size_t kHeadBytes = 256 << 10;

Layout layout_of(InputForm form, bool is_array = false) {
  Layout layout;
  layout.form = form;
  layout.is_array = is_array;
  return layout;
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

// Text that is valid UTF-8 beyond ASCII is hardly ever meant as anything else.
bool shows_utf8(std::string_view start) {
  start.remove_suffix(utf8::unfinished_suffix(start));
  return is_utf8(start) && !std::ranges::all_of(start, utf8::is_ascii);
}

class Recogniser {
 public:
  Recogniser(ByteReader& bytes, const std::string& path, bool in_folder,
             const RecordOptions& options)
      : bytes_(bytes),
        options_(options),
        named_(form_named(path)),
        is_stdin_(path == "-"),
        in_folder_(in_folder),
        asked_(names_fields(options) || options.score_field ||
               options.new_field) {}

  Recognition run() && try {
    const std::optional<InputForm> given = options_.input;
    if (is_stored(bytes_)) {
      result_.binary = {kStoredFormat, ""};
    } else if (given != InputForm::kText) {
      result_.binary = marked_format(bytes_.peek(kStartBytes), is_raw(given));
    }
    if (result_.binary || is_raw(given)) return std::move(result_);
    decode();
    if (given != InputForm::kText && is_binary())
      return {.binary = BinaryFormat{"binary", ""}};
    check_encoding();
    if (given != InputForm::kText && !take_wrapped())
      given ? take(*given) : guess();
    if (std::optional<Layout>& layout = result_.layout) {
      layout->encoding = bytes_.legacy_encoding();
      layout->had_mark = bytes_.encoding().mark != 0 &&
                         (layout->is_table() || !layout->encoding.empty());
    }
    return std::move(result_);
  } catch (const BadRecord& error) {
    throw BadInput(bytes_.name(), error.what());
  } catch (const UnfitOptions& error) {
    throw FileError(bytes_.name(), error.what());
  }

 private:
  std::string_view start() {
    return bytes_.peek(kStartBytes).substr(0, kStartBytes);
  }

  void assume(std::string assumption) {
    if (!assumption.empty())
      result_.assumptions.push_back(std::move(assumption));
  }

  void decode() {
    const std::string& named = options_.iconv_name;
    if (named.empty()) return bytes_.decode_text();
    const std::string_view raw = start();
    const bool is_unicode = shows_utf8(raw);
    // A reference is most often a download, whatever the corpus is in.
    if (options_.is_reference &&
        (is_unicode ||
         (is_utf8(raw) && raw.find('\0') == std::string_view::npos &&
          (raw.starts_with('{') || named.starts_with("UTF-"))))) {
      return bytes_.decode_text();
    }
    bytes_.decode_text(named);
    if (bytes_.legacy_encoding().empty()) {
      assume("its byte-order mark shows Unicode, so it is not read as " +
             named);
    } else if (is_unicode && !named.starts_with("UTF-")) {
      assume("it looks like UTF-8, but is read as " + named +
             ", which --encoding asks for");
    }
  }

  // A crash can leave zeros in place of the first lines of a shard.
  bool is_binary() {
    if (!looks_binary(start(), bytes_.encoding().unit != 1) ||
        start().starts_with("{\"")) {
      return false;
    }
    return named_ != InputForm::kJsonl ||
           bytes_.peek(kHeadBytes).substr(0, kHeadBytes).find("\n{\"") ==
               std::string_view::npos;
  }

  void check_encoding() {
    if (!options_.encoding.empty()) return;
    const std::string_view text = start();
    if (text.find("\x1B$B") != std::string_view::npos) {
      assume("it looks like ISO-2022-JP; --encoding iso-2022-jp reads that");
    }
    if (!needs_letters(options_, options_.input) ||
        !is_plainly_other_encoding(text))
      return;
    const bool is_one_document =
        options_.input ? options_.input == InputForm::kText
                       : !asked_ && !named_ && !text.starts_with('{');
    if (is_one_document) throw BadRecord(std::string(kOtherEncoding));
    throw UnfitOptions(std::string(kOtherEncoding));
  }

  bool take_wrapped() {
    if (!options_.records ||
        options_.input.value_or(InputForm::kJson) != InputForm::kJson)
      return false;
    try {
      result_.layout = find_records(bytes_, options_);
    } catch (const BadRecord&) {
      if (!options_.is_reference) throw;
    }
    return result_.layout.has_value();
  }

  void take(InputForm given) {
    if (given == InputForm::kCsv || given == InputForm::kTsv)
      return take_table(true);
    if (given == InputForm::kJson) {
      const auto json = look_at_json(bytes_, options_, in_folder_);
      if (json && json->is_sound) return take_json(*json);
    }
    result_.layout = layout_of(
        given, given == InputForm::kJson && trimmed(start()).starts_with('['));
  }

  void take_json(const JsonStart& json) {
    if (options_.no_header && !options_.is_reference) {
      throw InvalidArgument(bytes_.name() +
                            " is JSON, but --no-header is for tables");
    }
    result_.layout = json.layout();
    if (json.shape.empty()) return;
    if (!json.missing.empty())
      throw BadRecord(json.missing + ", or " + json.shape);
    if (!options_.whole) assume("read as one record, but " + json.shape);
  }

  void guess() {
    // Its first cell may hold JSON.
    if (options_.no_header && is_named_table()) return take_table(true);
    const std::optional<JsonStart> json =
        look_at_json(bytes_, options_, in_folder_);
    const bool is_empty = bytes_.peek().empty();
    const bool named_json =
        named_ == InputForm::kJsonl ||
        (named_ == InputForm::kJson && (asked_ || is_empty));
    const bool expects_table =
        asked_ ||
        (!options_.is_reference && (options_.quotes || options_.no_header));
    if (json && (named_json || holds_records(*json))) {
      take_json(*json);
    } else if (named_json || (is_stdin_ && is_empty)) {
      result_.layout = layout_of(InputForm::kJsonl);
    } else if (!json && (expects_table || (is_named_table() && !is_empty))) {
      take_table(expects_table && is_named_table());
    }
    // The first line may be the bad one that --skip-bad is to skip.
    if (!result_.layout && asked_ && !in_folder_ && has_json_line()) {
      result_.layout = layout_of(InputForm::kJsonl);
    }
    if (!result_.layout && expects_table && is_stdin_) take_table(true);
    if (!result_.layout) explain_text(json);
  }

  bool holds_records(const JsonStart& json) const {
    if (json.is_odd_one) return true;
    if (!json.is_sound) return false;
    if (json.missing.empty()) {
      return asked_ || json.is_one_line || json.has_more;
    }
    return asked_ && (json.has_more || !in_folder_);
  }

  bool has_json_line() {
    const std::string_view text = bytes_.peek(kStartBytes);
    return text.starts_with("{\"") ||
           text.find("\n{\"") != std::string_view::npos;
  }

  bool is_named_table() const {
    return named_ == InputForm::kCsv || named_ == InputForm::kTsv;
  }

  void take_table(bool required) {
    constexpr std::size_t kMostTitleRows = 20;
    std::string_view text = bytes_.peek(kHeadBytes);
    const bool complete = text.size() < kHeadBytes;
    text = text.substr(0, kHeadBytes);
    if (complete && trimmed(text).empty()) {
      if (required)
        result_.layout =
            layout_of(InputForm::kJsonl);  // No records, no header.
      return;
    }
    const bool is_likely = required || is_named_table() || !in_folder_;
    std::optional<TableStart> table;
    if (!options_.no_header || !has_numbered_fields(options_)) {
      table =
          find_header(text, complete, is_likely ? kMostTitleRows : 1, options_);
    } else if (options_.is_reference ? required : is_likely) {
      table = number_columns(text, complete,
                             named_ == InputForm::kTsv && !options_.input,
                             options_);
    }
    if (!table && required) throw BadRecord(missing_column(text, options_));
    if (!table) return;
    result_.layout = std::move(table->layout);
    assume(std::move(table->assumption));
  }

  void explain_text(const std::optional<JsonStart>& json) {
    const std::string as_text = "read as one text, not as records";
    const std::string_view text = bytes_.peek(kStartBytes);
    result_.could_be_records = true;
    if (json && json->has_more) {
      return assume(as_text + "; the first " +
                    (json->is_sound ? "has " : "is ") + json->missing);
    }
    const std::string by_field =
        as_text + "; " + field_flag(options_) + " NAME reads a ";
    if (is_named_table()) {
      return assume(by_field +
                    (options_.is_reference
                         ? "column"
                         : "column, as does --no-header --field NUMBER"));
    }
    if (json && !json->shape.empty())
      return assume(as_text + "; " + json->shape);
    if (has_json_after_first_line(text)) {
      return assume(
          as_text +
          ", because of what comes before them; remove that, or give " +
          input_flag(options_) + " jsonl --skip-bad");
    }
    result_.could_be_records = false;
    if (named_ == InputForm::kJson) {
      assume(by_field + "field of it");
    } else if (const auto format = sequence_format(text)) {
      assume(
          *format +
          " is read as words, a word to a line, so the same sequence wrapped "
          "otherwise is unlike; join its lines, and give --characters "
          "--shingle 21");
    }
  }

  ByteReader& bytes_;
  const RecordOptions& options_;
  std::optional<InputForm> named_;
  bool is_stdin_;
  bool in_folder_;
  bool asked_;
  Recognition result_;
};

}  // namespace

Recognition recognise(ByteReader& bytes, const std::string& path,
                      bool in_folder, const RecordOptions& options) {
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

}  // namespace tabsketch::corpus
