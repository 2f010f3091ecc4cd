// What the start of a text shows, if it begins like JSON.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_JSON_START_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_JSON_START_H_

#include <optional>
#include <string>

#include "src/corpus/codecs/byte_reader.h"
#include "src/corpus/options.h"
#include "src/corpus/records/layout.h"

namespace tabsketch::corpus {

struct JsonStart {
  bool is_array = false;
  bool is_sound = false;     // The first record is a JSON object.
  bool is_one_line = false;  // It has a line to itself.
  bool spans_lines = false;  // It has not, and not because it is broken.
  bool has_more = false;     // Another object follows it.
  std::string missing;       // The complaint if it lacks a field.
  // It is too long or bad, but all else speaks for a file of records.
  bool is_odd_one = false;
  // If it is alone and looks like many documents: what it is, and what to do.
  std::string shape;

  Layout layout() const;
};

// These two take none of the bytes, and look at the first record at most.

// Nothing unless the text starts with an object, or an array of them.
std::optional<JsonStart> look_at_json(ByteReader& bytes,
                                      const RecordOptions& options,
                                      bool in_folder);

// For --records. Nothing if the text is not JSON. Throws BadRecord if it has no
// such array, and UnfitOptions if it is too far in.
std::optional<Layout> find_records(ByteReader& bytes,
                                   const RecordOptions& options);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_JSON_START_H_
