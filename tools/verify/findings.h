#ifndef TABSKETCH_TOOLS_VERIFY_FINDINGS_H_
#define TABSKETCH_TOOLS_VERIFY_FINDINGS_H_

#include <algorithm>
#include <cstddef>
#include <map>
#include <set>
#include <sstream>
#include <string>

#include "tools/verify/subject.h"

namespace tabsketch::verify {

struct Findings {
  std::size_t cases = 0;
  std::set<internal::Target> targets;  // Those that ran.
  std::set<std::string> variants;      // The same, with their strategies.
  // The first failure of each pair of kernel and variant.
  std::map<std::string, std::string> failures;
};

// Where and how two outputs first differ; empty if they are equal.
inline std::string difference(const Words& actual, const Words& expected) {
  if (actual == expected) return {};
  const auto [got, wanted] = std::ranges::mismatch(actual, expected);
  std::ostringstream text;
  text << "position " << got - actual.begin() << ": ";
  if (got == actual.end() || wanted == expected.end()) {
    text << actual.size() << " values, expected " << expected.size();
  } else {
    text << std::hex << std::showbase << *got << ", expected " << *wanted;
  }
  return text.str();
}

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_FINDINGS_H_
