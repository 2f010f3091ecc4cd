// simdjson takes 24 bytes for each number of an array, which may have taken 2.
// So a large record of many small values is checked piece by piece, and only
// the fields in use are parsed.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_JSON_PRUNING_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_JSON_PRUNING_H_

#include <string>
#include <string_view>
#include <vector>

#include "src/corpus/records/json_outline.h"

namespace tabsketch::corpus {

bool is_worth_pruning(std::string_view json);

// Throws BadSyntax unless it is one JSON value, as JsonRecord would take it.
void check_json(std::string_view json);

// Sound JSON with the same values at these paths, and little else. An object's
// first keys stay, so that a message can list them.
std::string pruned_json(std::string_view json,
                        const std::vector<KeyPath>& paths);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_JSON_PRUNING_H_
