#include "tools/cli/program.h"

#include <exception>
#include <iostream>
#include <new>

#include "src/corpus/platform.h"
#include "tabsketch/cpu.h"
#include "tools/cli/arguments.h"
#include "tools/cli/messages.h"
#include "tools/cli/standard_output.h"

namespace tabsketch::cli {

int run_program(int argc, char** argv) {
  corpus::prepare_process();
  try {
    const StandardOutput output;
    Arguments arguments;
    report_to_stderr(arguments.running);
    int status = 0;
    if (const Command command = parse_arguments(argc, argv, arguments)) {
      active_target();  // Throws on a bad TABSKETCH_TARGET.
      status = command(arguments);
    }
    std::cout.flush();
    return status;
  } catch (const InvalidArgument& error) {
    say(error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    say("out of memory");
  } catch (const std::exception& error) {
    say(error.what());
  }
  return 1;
}

}  // namespace tabsketch::cli
