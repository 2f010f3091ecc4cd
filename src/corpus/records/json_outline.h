// Finds one's way in JSON that is too large to parse, or not all at hand. It
// takes linear time for each level, and checks no syntax.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_JSON_OUTLINE_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_JSON_OUTLINE_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tabsketch::corpus {

// Moves the first key of a JSON pointer to `key`. Returns false at its end.
bool take_key(std::string_view& pointer, std::string& key);

// What a field stands for: the keys of a JSON pointer, or itself.
using KeyPath = std::vector<std::string>;
KeyPath keys_of(std::string_view field);

// The item of an array that a key stands for.
std::optional<std::size_t> index_named(std::string_view key);

// The members of an object, or the items of an array, one after another.
class JsonChildren {
 public:
  // Any other value at `at` has none.
  JsonChildren(std::string_view text, std::size_t at);

  // Returns false after the last, or if the text ends first.
  bool next();

  // The member's key, or the item's index.
  const std::string& key() const { return key_; }
  std::size_t start() const { return start_; }  // Of the key, or of the item.
  std::size_t value() const { return value_; }  // Where that starts.

 private:
  std::string_view text_;
  char bracket_;
  std::size_t count_ = 0;
  std::string key_;
  std::size_t start_ = 0;
  std::size_t value_;
};

// Where the value of a field starts, if that is within the text.
std::optional<std::size_t> find_value(std::string_view text,
                                      std::string_view field);

// Whether the value at `at` is an array that starts with an object.
bool is_list_of_objects(std::string_view text, std::size_t at);

// The pointer of the longest such list in the two outer levels of an object.
std::optional<std::string> find_list_of_objects(std::string_view text);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_JSON_OUTLINE_H_
