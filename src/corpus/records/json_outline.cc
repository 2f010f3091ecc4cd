#include "src/corpus/records/json_outline.h"

#include <simdjson.h>

#include <charconv>

#include "src/corpus/codecs/encoding.h"
#include "src/corpus/records/json_bounds.h"
#include "src/corpus/records/json_repair.h"

namespace tabsketch::corpus {
namespace {

std::string unquoted_key(std::string_view quoted) {
  const std::string_view text = quoted.substr(1, quoted.size() - 2);
  if (text.find('\\') == std::string_view::npos && is_utf8(text)) {
    return std::string(text);
  }
  simdjson::dom::parser parser;
  std::string_view key;
  const bool is_sound =
      parser.parse(repaired_json(quoted)).get(key) == simdjson::SUCCESS;
  return std::string(is_sound ? key : text);
}

std::string pointer_to(std::string_view key) {
  std::string pointer = "/";
  for (const char byte : key) {
    pointer += byte == '~' ? "~0" : byte == '/' ? "~1" : std::string(1, byte);
  }
  return pointer;
}

}  // namespace

bool take_key(std::string_view& pointer, std::string& key) {
  if (pointer.empty()) return false;
  key.clear();
  for (pointer.remove_prefix(1); !pointer.empty() && pointer[0] != '/';) {
    const bool is_escape =
        pointer.starts_with("~0") || pointer.starts_with("~1");
    key += is_escape && pointer[1] == '1' ? '/' : pointer[0];
    pointer.remove_prefix(is_escape ? 2 : 1);
  }
  return true;
}

KeyPath keys_of(std::string_view field) {
  if (!field.starts_with('/')) return {std::string(field)};
  KeyPath keys;
  for (std::string key; take_key(field, key);) keys.push_back(key);
  return keys;
}

std::optional<std::size_t> index_named(std::string_view key) {
  std::size_t index = 0;
  const char* end = key.data() + key.size();
  const auto [stop, error] = std::from_chars(key.data(), end, index);
  if (error != std::errc() || stop != end) return std::nullopt;
  return index;
}

JsonChildren::JsonChildren(std::string_view text, std::size_t at)
    : text_(text), bracket_(at < text.size() ? text[at] : '\0'), value_(at) {}

bool JsonChildren::next() {
  if (bracket_ != '{' && bracket_ != '[') return false;
  const auto take = [&](std::size_t at, char sign) {
    at = past_blanks(text_, at);
    return at < text_.size() && text_[at] == sign ? past_blanks(text_, at + 1)
                                                  : kUnfinished;
  };
  start_ = count_ == 0 ? take(value_, bracket_)
                       : take(json_value_end(text_, value_), ',');
  if (start_ >= text_.size() || text_[start_] == ']') return false;
  if (bracket_ == '[') {
    key_ = std::to_string(count_++);
    value_ = start_;
    return true;
  }
  if (text_[start_] != '"') return false;
  const std::size_t key_end = json_string_end(text_, start_);
  value_ = take(key_end, ':');
  if (value_ >= text_.size()) return false;
  key_ = unquoted_key(text_.substr(start_, key_end - start_));
  ++count_;
  return true;
}

std::optional<std::size_t> find_value(std::string_view text,
                                      std::string_view field) {
  std::size_t at = past_blanks(text, 0);
  for (const std::string& key : keys_of(field)) {
    JsonChildren children(text, at);
    do {
      if (!children.next()) return std::nullopt;
    } while (children.key() != key);
    at = children.value();
  }
  return at;
}

bool is_list_of_objects(std::string_view text, std::size_t at) {
  JsonChildren items(text, at);
  return text[at] == '[' && items.next() && text[items.value()] == '{';
}

std::optional<std::string> find_list_of_objects(std::string_view text) {
  std::optional<std::string> best;
  std::size_t longest = 0;
  const auto consider = [&](const JsonChildren& child,
                            const std::string& above) {
    if (!is_list_of_objects(text, child.value())) return;
    const std::size_t length =
        json_value_end(text, child.value()) - child.value();
    if (length <= longest) return;
    longest = length;
    best = above + pointer_to(child.key());
  };
  for (JsonChildren outer(text, past_blanks(text, 0)); outer.next();) {
    consider(outer, "");
    if (text[outer.value()] != '{') continue;
    const std::string above = pointer_to(outer.key());
    for (JsonChildren inner(text, outer.value()); inner.next();)
      consider(inner, above);
  }
  return best;
}

}  // namespace tabsketch::corpus
