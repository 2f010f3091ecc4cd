#include "tools/cli/program.h"

int main(int argc, char** argv) {
  return tabsketch::cli::run_program(argc, argv);
}
