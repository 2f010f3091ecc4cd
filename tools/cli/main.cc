#include <exception>
#include <iostream>
#include <new>

#include "tabsketch/cpu.h"
#include "tools/cli/arguments.h"
#include "tools/cli/errors.h"
#include "tools/cli/messages.h"
#include "tools/cli/platform.h"
#include "tools/cli/standard_output.h"

int main(int argc, char** argv) {
  using namespace tabsketch::cli;  // NOLINT(google-build-using-namespace)
  prepare_process();
  try {
    const StandardOutput output;
    Options options;
    int status = 0;
    if (const Command command = parse_arguments(argc, argv, options)) {
      tabsketch::active_target();  // Throws on a bad TABSKETCH_TARGET.
      status = command(options);
    }
    std::cout.flush();
    return status;
  } catch (const UsageError& error) {
    say(error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    say("out of memory");
  } catch (const std::exception& error) {
    say(error.what());
  }
  return 1;
}
