// What the reports of `verify` and `cpu` share.

#ifndef TABSKETCH_TOOLS_VERIFY_REPORT_H_
#define TABSKETCH_TOOLS_VERIFY_REPORT_H_

#include <ostream>
#include <string>
#include <vector>

namespace tabsketch::verify {

// The CPU, the build and the targets, a line each.
void describe_machine(std::ostream& out);

// Of text without control characters, which is all that these reports hold.
std::string json_string(const std::string& text);
std::string json_strings(const std::vector<std::string>& texts);

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_REPORT_H_
