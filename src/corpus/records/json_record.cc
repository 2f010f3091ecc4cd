#include "src/corpus/records/json_record.h"

#include <simdjson.h>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "src/corpus/codecs/encoding.h"
#include "src/corpus/format.h"
#include "src/corpus/records/json_outline.h"
#include "src/corpus/records/json_pruning.h"
#include "src/corpus/records/json_repair.h"

namespace tabsketch::corpus {
namespace {

using JsonValue = simdjson::dom::element;

std::optional<JsonValue> child_of(JsonValue parent, std::string_view key) {
  std::optional<JsonValue> child;
  simdjson::dom::object object;
  simdjson::dom::array array;
  if (parent.get(object) == simdjson::SUCCESS) {
    for (const auto member : object) {
      if (member.key == key) child = member.value;
    }
  } else if (parent.get(array) == simdjson::SUCCESS) {
    const std::optional<std::size_t> index = index_named(key);
    JsonValue item;
    if (index && array.at(*index).get(item) == simdjson::SUCCESS) {
      child = item;
    }
  }
  return child;
}

// simdjson's own lookups take the first value of a repeated key.
std::optional<JsonValue> value_at(JsonValue record, std::string_view field) {
  if (!field.starts_with('/')) return child_of(record, field);
  std::optional<JsonValue> value = record;
  for (std::string key; value && take_key(field, key);) {
    value = child_of(*value, key);
  }
  return value;
}

[[noreturn]] void reject_missing(JsonValue record, const std::string& field,
                                 const std::string& option) {
  std::string keys;
  const simdjson::dom::object object = record.get_object();
  for (const auto member : object) {
    if (keys.size() > 200) break;
    keys += (keys.empty() ? "" : ", ") + json_string(member.key);
  }
  std::string pointer = "/" + field;
  std::replace(pointer.begin(), pointer.end(), '.', '/');
  throw BadRecord("no field " + json_string(field) + " among {" + keys + "}; " +
                  (value_at(record, pointer) ? "a nested field is " + option +
                                                   " " + printable(pointer)
                                             : option + " names another"));
}

// The keys that label a chat message or a part of one, and are not its text.
bool is_label(JsonValue message, std::string_view key) {
  if (key == "role") return child_of(message, "content").has_value();
  if (key == "from") return child_of(message, "value").has_value();
  return key == "type" && child_of(message, "text").has_value();
}

}  // namespace

// The DOM interface validates the whole record, and picks its SIMD kernel at
// run time; On Demand does neither. It rounds numbers, so a record whose
// numbers matter is parsed again, repaired.
struct JsonRecord::Parser {
  simdjson::dom::parser plain;
  simdjson::dom::parser second;
  std::string field_flag;
  std::string input_flag;
  std::vector<KeyPath> paths;
  std::string_view original;
  std::string pruned;
  std::string_view json;  // One of those two.
  JsonValue record;
  bool repaired = false;
  std::string joined;

  void repair() {
    const std::string text = repaired_json(json);
    if (const auto error = second.parse(text.data(), text.size()).get(record)) {
      throw BadSyntax(simdjson::error_message(error));
    }
    repaired = true;
  }

  JsonValue find(const std::string& field, std::string_view option) const {
    const std::optional<JsonValue> value = value_at(record, field);
    if (!value) reject_missing(record, field, std::string(option));
    return *value;
  }

  std::optional<std::string_view> string_in(JsonValue value) const {
    std::string_view text;
    if (value.get(text) != simdjson::SUCCESS) return std::nullopt;
    if (repaired && text.starts_with(kNumberMark)) return std::nullopt;
    return text;
  }

  // Of a number or a Boolean.
  static std::string spelling_of(JsonValue value) {
    std::string_view marked;
    return value.get(marked) == simdjson::SUCCESS
               ? std::string(marked.substr(kNumberMark.size()))
               : simdjson::minify(value);
  }

  // Appends each part of the value and a separator. Numbers in objects, such as
  // the time of a message, count only with `whole`. Returns false at a number
  // that was rounded.
  bool join(JsonValue value, bool whole, bool in_object) {
    simdjson::dom::object object;
    simdjson::dom::array array;
    if (value.get(object) == simdjson::SUCCESS) {
      return join_members(value, object, whole);
    }
    if (value.get(array) == simdjson::SUCCESS) {
      for (const JsonValue item : array) {
        if (!join(item, whole, in_object)) return false;
      }
    } else if (const auto text = string_in(value)) {
      joined.append(*text) += part_separator(whole);
    } else if (value.is_null()) {
      joined += part_separator(whole);
    } else if (whole || !in_object) {
      if (value.type() == simdjson::dom::element_type::DOUBLE) return false;
      joined.append(spelling_of(value)) += part_separator(whole);
    }
    return true;
  }

  // In the order of their keys, since writers of JSON keep no order.
  bool join_members(JsonValue value, simdjson::dom::object object, bool whole) {
    std::vector<std::pair<std::string_view, JsonValue>> members;
    for (const auto member : object) {
      members.emplace_back(member.key, member.value);
    }
    std::stable_sort(
        members.begin(), members.end(),
        [](const auto& a, const auto& b) { return a.first < b.first; });
    for (std::size_t i = 0; i < members.size(); ++i) {
      const auto& [key, member] = members[i];
      if (i + 1 < members.size() && members[i + 1].first == key) continue;
      if (!whole && is_label(value, key)) continue;
      if (!join(member, whole, true)) return false;
    }
    return true;
  }
};

JsonRecord::JsonRecord(const RecordOptions& options)
    : parser_(std::make_unique<Parser>()) {
  parser_->field_flag = field_flag(options);
  parser_->input_flag = input_flag(options);
  for (const std::string& field : fields_used(options)) {
    parser_->paths.push_back(keys_of(field));
    if (field.starts_with('/'))
      parser_->paths.push_back({field});  // For has_key().
  }
}

void JsonRecord::parse(std::string_view json, bool padded) {
  if (json.starts_with('[')) {
    throw BadRecord("not a JSON object but an array; " + parser_->input_flag +
                    " json reads an array of "
                    "records");
  }
  if (!json.starts_with('{')) {
    throw BadRecord("not a JSON object: it starts with " +
                    json_string(json.substr(0, 20)));
  }
  static_assert(kPadding >= simdjson::SIMDJSON_PADDING);
  parser_->original = json;
  if (is_worth_pruning(json)) {
    check_json(json);
    json = parser_->pruned = pruned_json(json, parser_->paths);
    padded = false;
  }
  parser_->json = json;
  parser_->repaired = false;
  if (parser_->plain.parse(json.data(), json.size(), !padded)
          .get(parser_->record) != simdjson::SUCCESS) {
    parser_->repair();
  }
}

bool JsonRecord::had_stray_bytes() const {
  const bool was_pruned = parser_->json.data() != parser_->original.data();
  return (parser_->repaired || was_pruned) && !is_utf8(parser_->original);
}

bool JsonRecord::has_key(const std::string& key) const {
  return child_of(parser_->record, key).has_value();
}

void JsonRecord::require(const std::string& field) const {
  parser_->find(field, parser_->field_flag);
}

std::string_view JsonRecord::text(std::span<const std::string> fields,
                                  bool whole) {
  if (fields.size() == 1) {
    const JsonValue value = parser_->find(fields[0], parser_->field_flag);
    if (const auto text = parser_->string_in(value)) return *text;
    if (!whole && !value.is_null() && !value.is_array() && !value.is_object()) {
      throw BadRecord("field " + json_string(fields[0]) +
                      " is not a string or a list; to count its values, add "
                      "--whole");
    }
  }
  std::string& joined = parser_->joined;
  joined.clear();
  for (const std::string& field : fields) {
    if (parser_->join(parser_->find(field, parser_->field_flag), whole, false))
      continue;
    parser_->repair();
    return text(fields, whole);
  }
  if (!joined.empty()) joined.pop_back();
  return joined;
}

bool JsonRecord::has_name(const std::string& field) const {
  const std::optional<JsonValue> value = value_at(parser_->record, field);
  return value && (value->is_string() || value->is_number());
}

DocumentName JsonRecord::name(const std::string& field) {
  const JsonValue value = parser_->find(field, "--id-field");
  if (const auto text = parser_->string_in(value)) return {std::string(*text)};
  if (value.type() == simdjson::dom::element_type::DOUBLE) {
    parser_->repair();
    return name(field);
  }
  if (!value.is_number() && !value.is_string()) {
    throw BadRecord("field " + json_string(field) +
                    " is neither a string nor a number");
  }
  // Most readers of JSON would round an integer beyond 64 bits.
  std::string spelling = Parser::spelling_of(value);
  const bool is_number =
      value.is_number() || spelling.find_first_of(".eE") != std::string::npos;
  return {std::move(spelling), is_number};
}

Score JsonRecord::score(const std::string& field) const {
  const JsonValue value = parser_->find(field, "--keep");
  if (value.is_uint64()) return value.get_uint64().value_unsafe();
  if (value.is_int64()) return value.get_int64().value_unsafe();
  if (value.is_number()) return value.get_double().value_unsafe();
  if (value.is_string() && !parser_->string_in(value)) {
    if (const auto score = parse_score(Parser::spelling_of(value)))
      return *score;
  }
  throw BadRecord("field " + json_string(field) +
                  " is not a finite number, which --keep needs");
}

JsonRecord::~JsonRecord() = default;

}  // namespace tabsketch::corpus
