#ifndef TABSKETCH_SRC_CORPUS_RECORDS_JSON_RECORD_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_JSON_RECORD_H_

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "src/corpus/errors.h"
#include "src/corpus/options.h"
#include "src/corpus/records/score.h"
#include "tabsketch/disk_index.h"

namespace tabsketch::corpus {

// A record that starts as an object, but is not JSON.
class BadSyntax : public BadRecord {
 public:
  explicit BadSyntax(const std::string& fault)
      : BadRecord("not one JSON object (" + fault + ")") {}
};

// What joins the parts of a text. With --whole it is one that text never holds,
// so that ("a", "b c") and ("a b", "c") stay apart.
inline char part_separator(bool whole) { return whole ? '\x1F' : '\n'; }

// Parses one JSON object after another. A field is a key of the object or, if
// it starts with '/', a JSON pointer. Of a repeated key, the last value counts.
// Every call may throw BadRecord.
class JsonRecord {
 public:
  // Later calls may ask only for the fields_used() of these.
  explicit JsonRecord(const RecordOptions& options);
  JsonRecord(const JsonRecord&) = delete;
  JsonRecord& operator=(const JsonRecord&) = delete;
  ~JsonRecord();

  // `json` must be trimmed, and last until the next call. With `padded`,
  // kPadding more bytes can be read after it, and it is not copied.
  static constexpr std::size_t kPadding = 64;
  void parse(std::string_view json, bool padded = false);

  // Whether it held bytes that are not UTF-8.
  bool had_stray_bytes() const;

  // Whether the object itself has this key.
  bool has_key(const std::string& key) const;
  // Throws unless the record has the field, whatever its value.
  void require(const std::string& field) const;

  // The strings in the fields and within their lists and objects, joined; null
  // gives none. Valid until the next parse().
  std::string_view text(std::span<const std::string> fields, bool whole);
  // Whether the field holds a string or a number, as name() needs.
  bool has_name(const std::string& field) const;
  DocumentName name(const std::string& field);
  Score score(const std::string& field) const;

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_JSON_RECORD_H_
