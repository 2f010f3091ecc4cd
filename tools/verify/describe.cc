#include "tools/verify/describe.h"

#include <hwy/base.h>

#include <iomanip>
#include <sstream>

#ifndef HWY_MAJOR
#include <hwy/highway.h>
#endif

#include "tabsketch/cpu.h"

namespace tabsketch::verify {

std::string build_name() {
#ifdef __clang__
  constexpr const char* kCompiler = __VERSION__;
#else
  constexpr const char* kCompiler = "GCC " __VERSION__;
#endif
  std::ostringstream name;
  name << "tabsketch " << TABSKETCH_VERSION << ", " << kCompiler << ", Highway "
       << HWY_MAJOR << '.' << HWY_MINOR << '.' << HWY_PATCH;
  return name.str();
}

void describe_machine(std::ostream& out) {
  out << "cpu:      " << cpu_name() << "\nbuild:    " << build_name()
      << "\nusable:  ";
  for (const std::string& target : usable_targets()) out << ' ' << target;
  out << "\nactive:   " << active_target() << '\n';
}

std::string json_string(const std::string& text) {
  std::ostringstream quoted;
  quoted << std::quoted(text);
  return quoted.str();
}

std::string json_strings(const std::vector<std::string>& texts) {
  std::string list;
  for (const std::string& text : texts) {
    list += (list.empty() ? "" : ", ") + json_string(text);
  }
  return '[' + list + ']';
}

}  // namespace tabsketch::verify
