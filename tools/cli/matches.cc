#include "tools/cli/matches.h"

#include <iostream>
#include <string>
#include <utility>

#include "src/corpus/format.h"

namespace tabsketch::cli {
namespace {

// An id that was a number in JSON stays one.
std::string spelled(const DocumentName& name, bool json) {
  return json && !name.is_number ? corpus::json_string(name.text)
                                 : corpus::printable(name.text);
}

std::string spelled(double similarity, bool json) {
  return json ? corpus::json_number(similarity) : corpus::fixed(similarity, 3);
}

const char* mark(bool against, bool json) {
  return !against ? "" : json ? ", \"against\": true" : "\t(against)";
}

}  // namespace

void print_pair(const corpus::Duplicate& pair, bool json) {
  std::cout << (json ? "{\"a\": " : "") << spelled(pair.earlier.name, json)
            << (json ? ", \"b\": " : "\t") << spelled(pair.later.name, json)
            << (json ? ", \"jaccard\": " : "\t")
            << spelled(pair.similarity, json) << mark(pair.against, json)
            << (json ? "}\n" : "\n");
}

void MatchPrinter::begin(const DocumentName& document, bool against) {
  end();
  const std::string name = spelled(document, json_) + mark(against, json_);
  if (json_) {
    std::cout << "{\"" << document_key_ << "\": " << name << ", \""
              << matches_key_ << "\": [";
  } else {
    std::cout << name << '\n';
  }
  open_ = json_;
  has_matches_ = false;
}

void MatchPrinter::add(const DocumentName& match, double value,
                       std::string_view value_key) {
  if (json_) {
    std::cout << (std::exchange(has_matches_, true) ? ", " : "")
              << "{\"id\": " << spelled(match, true) << ", \"" << value_key
              << "\": " << spelled(value, true) << '}';
  } else {
    std::cout << '\t' << spelled(value, false) << '\t' << spelled(match, false)
              << '\n';
  }
}

void MatchPrinter::end() {
  if (std::exchange(open_, false)) std::cout << "]}\n";
}

}  // namespace tabsketch::cli
