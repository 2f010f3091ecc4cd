#ifndef TABSKETCH_TOOLS_CLI_INPUT_JSON_RECORD_H_
#define TABSKETCH_TOOLS_CLI_INPUT_JSON_RECORD_H_

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "tabsketch/error.h"
#include "tools/cli/name.h"

namespace tabsketch::cli {

// What is wrong with a record. The caller knows where it is.
class BadRecord : public Error {
 public:
  using Error::Error;
};

// Parses one line of JSON Lines after another. A field is a key of the object
// or, if it starts with '/', a JSON pointer. Every call may throw BadRecord.
class JsonRecord {
 public:
  // Throws UsageError in a build without simdjson.
  JsonRecord();
  JsonRecord(const JsonRecord&) = delete;
  JsonRecord& operator=(const JsonRecord&) = delete;
  ~JsonRecord();

  // The line must be trimmed. With `padded`, kPadding more bytes can be read
  // after it, and it is not copied.
  static constexpr std::size_t kPadding = 64;
  void parse(std::string_view line, bool padded = false);

  // Valid until the next parse().
  std::string_view text(const std::string& field) const;
  Name name(const std::string& field) const;

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_JSON_RECORD_H_
