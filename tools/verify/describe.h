// What `verify`, `cpu` and `report` all print.

#ifndef TABSKETCH_TOOLS_VERIFY_DESCRIBE_H_
#define TABSKETCH_TOOLS_VERIFY_DESCRIBE_H_

#include <ostream>
#include <string>
#include <vector>

namespace tabsketch::verify {

// The versions of the library, the compiler and Highway.
std::string build_name();

// The CPU, the build and the targets, a line each.
void describe_machine(std::ostream& out);

// Of text without control characters, which is all that these reports hold.
std::string json_string(const std::string& text);
std::string json_strings(const std::vector<std::string>& texts);

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_DESCRIBE_H_
