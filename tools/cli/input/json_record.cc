#include "tools/cli/input/json_record.h"

#ifndef TABSKETCH_NO_JSONL
#include <simdjson.h>
#endif

#include "tools/cli/errors.h"
#include "tools/cli/format.h"
#include "tools/cli/input/json_repair.h"

namespace tabsketch::cli {

#ifdef TABSKETCH_NO_JSONL

struct JsonRecord::Parser {};

JsonRecord::JsonRecord() {
  throw UsageError("this static build of tabsketch cannot read JSON Lines");
}

// With no way to construct a JsonRecord, these are never called.
void JsonRecord::parse(std::string_view, bool) {}
std::string_view JsonRecord::text(const std::string&) const { return {}; }
Name JsonRecord::name(const std::string&) const { return {}; }

#else

// The DOM interface validates the whole record, and picks its SIMD kernel at
// run time; On Demand does neither.
struct JsonRecord::Parser {
  simdjson::dom::parser parser;
  simdjson::dom::object record;

  simdjson::dom::element find(const std::string& field,
                              const char* option) const {
    simdjson::dom::element value;
    auto found = field.starts_with('/') ? record.at_pointer(field)
                                        : record.at_key(field);
    if (found.get(value) == simdjson::SUCCESS) return value;
    std::string fields;
    for (const auto member : record) {
      if (fields.size() > 200) break;
      fields += (fields.empty() ? "" : ", ") + json_string(member.key);
    }
    throw BadRecord("no field " + json_string(field) + " among {" + fields +
                    "}; " + option + " names another");
  }
};

JsonRecord::JsonRecord() : parser_(std::make_unique<Parser>()) {}

void JsonRecord::parse(std::string_view line, bool padded) {
  if (line.starts_with('[')) {
    throw BadRecord(
        "not a JSON object but an array; `jq -c '.[]'` makes JSON Lines of "
        "one");
  }
  if (!line.starts_with('{')) {
    throw BadRecord("not a JSON object: it starts with " +
                    json_string(line.substr(0, 20)));
  }
  static_assert(kPadding >= simdjson::SIMDJSON_PADDING);
  simdjson::dom::parser& parser = parser_->parser;
  auto error =
      parser.parse(line.data(), line.size(), !padded).get(parser_->record);
  if (error != simdjson::SUCCESS) {
    const std::string repaired = repaired_json(line);
    error = parser.parse(repaired.data(), repaired.size()).get(parser_->record);
  }
  if (error != simdjson::SUCCESS) {
    throw BadRecord(std::string("not one JSON object on one line (") +
                    simdjson::error_message(error) + ")");
  }
}

std::string_view JsonRecord::text(const std::string& field) const {
  std::string_view text;
  if (parser_->find(field, "--field").get(text) != simdjson::SUCCESS) {
    throw BadRecord("field " + json_string(field) + " is not a string");
  }
  return text;
}

Name JsonRecord::name(const std::string& field) const {
  const simdjson::dom::element value = parser_->find(field, "--id-field");
  std::string_view text;
  if (value.get(text) == simdjson::SUCCESS) return {std::string(text)};
  if (value.is_number()) return {simdjson::minify(value), true};
  throw BadRecord("field " + json_string(field) +
                  " is neither a string nor a number");
}

#endif

JsonRecord::~JsonRecord() = default;

}  // namespace tabsketch::cli
