#include <csignal>
#include <exception>
#include <iostream>
#include <new>

#include "tabsketch/cpu.h"
#include "tools/cli/arguments.h"
#include "tools/cli/errors.h"
#include "tools/cli/messages.h"

int main(int argc, char** argv) {
  using namespace tabsketch::cli;  // NOLINT(google-build-using-namespace)
  // A file that grows past its limit is then an error like any other.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    Options options;
    const Command command = parse_arguments(argc, argv, options);
    if (command == nullptr) return 0;
    tabsketch::active_target();  // Throws on a bad TABSKETCH_TARGET.
    const int status = command(options);
    if (!std::cout.flush()) throw FileError("stdout", "cannot write");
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
