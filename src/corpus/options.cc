#include "src/corpus/options.h"

#include <array>

#include "src/corpus/format.h"

namespace tabsketch::corpus {
namespace {

void refuse_if(bool is_wrong, const char* message) {
  if (is_wrong) throw InvalidArgument(message);
}

}  // namespace

InputForm input_form_named(std::string_view name) {
  constexpr std::array<std::string_view, 9> kNames = {
      "text", "lines", "ints", "u32", "u64", "jsonl", "json", "csv", "tsv"};
  std::string list;
  for (std::size_t i = 0; i < kNames.size(); ++i) {
    if (kNames[i] == name) return static_cast<InputForm>(i);
    list.append(i == 0 ? "" : ", ").append(kNames[i]);
  }
  throw InvalidArgument(json_string(name) +
                        " is not one of the forms of input: " + list);
}

void check_options(const RecordOptions& options, bool needs_fields) {
  refuse_if(options.whole && !options.pools_keys,
            "--whole is for compare, count and sketch");
  const std::optional<InputForm> form = options.input;
  const bool has_no_fields = form && form < InputForm::kJsonl;
  refuse_if(
      has_no_fields && names_fields(options) &&
          (needs_fields || !options.is_reference),
      "--field, --id-field and --whole need --input jsonl, json, csv or tsv, "
      "or no --input; --field NAME --whole counts a field's values");
  if (options.is_reference) return;
  refuse_if(has_no_fields && (options.score_field || options.new_field),
            "--keep max:FIELD and --annotate need --input jsonl, json, csv or "
            "tsv, or no --input");
  refuse_if(
      options.records && (options.quotes || options.no_header),
      "--records is for JSON, but --quotes and --no-header are for tables");
  refuse_if(
      form && form < InputForm::kCsv && (options.quotes || options.no_header),
      "--quotes and --no-header need --input csv or tsv, or no --input");
  refuse_if(form && form != InputForm::kJson && options.records,
            "--records needs --input json, or no --input");
  refuse_if(is_raw(form) && !options.encoding.empty(),
            "--encoding is for text, not for raw integers");
  refuse_if(options.no_header && !has_numbered_fields(options),
            "with --no-header, --field gives the number of a column, from 1");
}

void check_options_were_used(const ReadOptions& options, FormsRead forms) {
  if (!forms.any) return;
  refuse_if((options.quotes || options.no_header) && !forms.tables,
            "--quotes and --no-header need a table, but the input has none; "
            "--input csv or tsv says that it is one");
  refuse_if(options.records && !forms.wrapped,
            "--records needs JSON, but the input has none");
}

}  // namespace tabsketch::corpus
