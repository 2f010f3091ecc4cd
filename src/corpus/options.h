// What follows from a job's options.

#ifndef TABSKETCH_SRC_CORPUS_OPTIONS_H_
#define TABSKETCH_SRC_CORPUS_OPTIONS_H_

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "tabsketch/corpus/job.h"

namespace tabsketch::corpus {

// How a job reads: the user's options, and what the job itself needs.
struct RecordOptions : ReadOptions {
  // These four are as in CorpusOptions.
  std::optional<std::string> score_field{};
  std::optional<std::string> new_field{};
  bool is_reference = false;
  bool pools_keys = false;
  std::string iconv_name{};  // Of `encoding`; empty for UTF-8.
};

inline std::vector<std::string> text_fields(const ReadOptions& options) {
  if (options.fields.empty()) return {options.no_header ? "1" : "text"};
  return options.fields;
}

inline bool is_column_number(std::string_view name) {
  return !name.empty() &&
         name.find_first_not_of("0123456789") == std::string_view::npos;
}

inline bool has_numbered_fields(const ReadOptions& options) {
  return std::ranges::all_of(text_fields(options), is_column_number);
}

// All that a job looks at in a JSON record.
inline std::vector<std::string> fields_used(const RecordOptions& options) {
  std::vector<std::string> fields = text_fields(options);
  for (const auto& field :
       {options.id_field, options.score_field, options.new_field}) {
    if (field) fields.push_back(*field);
  }
  return fields;
}

// What a hint calls these options: a reference has its own.
inline std::string field_flag(const RecordOptions& options) {
  return options.is_reference ? "--against-field" : "--field";
}
inline std::string input_flag(const RecordOptions& options) {
  return options.is_reference ? "--against-input" : "--input";
}

// Whether it matters which letters the bytes stand for. A line or a value that
// is one key stays distinct in any encoding.
inline bool needs_letters(const RecordOptions& options,
                          std::optional<InputForm> form) {
  return !options.whole && !(options.pools_keys && form == InputForm::kLines);
}

// Whether the options name a part of a record.
inline bool names_fields(const ReadOptions& options) {
  return !options.fields.empty() || options.id_field || options.whole;
}

inline bool is_raw(const std::optional<InputForm>& form) {
  return form == InputForm::kU32 || form == InputForm::kU64;
}

inline bool is_integers(const std::optional<InputForm>& form) {
  return form == InputForm::kInts || is_raw(form);
}

// Throws InvalidArgument if some contradict each other. `needs_fields` is as in
// CorpusOptions.
void check_options(const RecordOptions& options, bool needs_fields);

// Which options had a file to apply to.
struct FormsRead {
  bool tables = false;
  bool wrapped = false;  // By --records.
  bool any = false;      // Empty files could be either.

  void add(FormsRead other) {
    tables = tables || other.tables;
    wrapped = wrapped || other.wrapped;
    any = any || other.any;
  }
};

// Throws InvalidArgument if --quotes, --no-header or --records had none.
void check_options_were_used(const ReadOptions& options, FormsRead forms);

inline LshOptions lsh_options(const SearchOptions& search,
                              const LshOptions& usual = {}) {
  return {.threshold = search.threshold.value_or(usual.threshold),
          .recall = search.recall.value_or(usual.recall),
          .scheme = search.lsh.value_or(usual.scheme)};
}

// A pattern that matched no file must not pass for an empty corpus.
inline void require_paths(const std::vector<std::string>& paths) {
  if (paths.empty()) throw InvalidArgument("the job has no paths to read");
}

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_OPTIONS_H_
