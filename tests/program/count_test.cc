#include <string>

#include "tabsketch/stored.h"
#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

using ProgramCount = ProgramTest;

TEST_F(ProgramCount, SaysWhenReadyMadeKeysCannotBeHashes) {
  succeed("seq 100000 > small; seq 1000000000000 1000000100000 > large");
  for (const std::string kind : {"hll", "ull", "bottomk"}) {
    const std::string options = " --input ints --sketch " + kind;
    for (const std::string file : {"small", "large"}) {
      expect_said(concat("count --hash ready-made ", file, options),
                  {"saturated"});
      EXPECT_FALSE(has(run(concat("count ", file, options)).err, "saturated"));
    }
    expect_said("sketch --hash ready-made -o a.tsk small" + options,
                {"saturated"});
    expect_said("count a.tsk", {"saturated"});
  }
  EXPECT_FALSE(
      has(run("count --hash ready-made --input lines small").err, "saturated"));
}

TEST_F(ProgramCount, StoresEveryKindThatTheLibraryOffersByName) {
  write("a", words(0, 100));
  for (const StoredKind kind : set_kinds()) {
    const std::string name(name_of(kind));
    run("sketch a -o a.tsk --sketch " + name);
    const std::string bytes = read("a.tsk");
    EXPECT_EQ(kind_of(load_sketch(
                          std::vector<std::uint8_t>(bytes.begin(), bytes.end()))
                          .sketch),
              kind);
  }
  expect_error("sketch a -o b.tsk --sketch window", 2, "must be one of fast");
}

TEST_F(ProgramCount, TakesTheNameOfAFamilyAsInfoPrintsIt) {
  write("a", words(0, 100));
  run("sketch a -o a.tsk --hash mixed-tabulation-16");
  run("compare a a.tsk --hash mixed16");
}

TEST_F(ProgramCount, RefusesOptionsThatContradictTheKeysOfStoredSketches) {
  write("a", words(0, 100));
  run("sketch a -o a.tsk");
  for (const std::string option : {"--characters", "--shingle 3", "--loose",
                                   "--input lines", "--input ints"}) {
    expect_error("compare a.tsk a.tsk " + option, 1,
                 "its keys are 5-word shingles");
  }
  run("compare a.tsk a.tsk --shingle 5");
  expect_said("compare a.tsk a.tsk --field body", {"no field is read"});
}

TEST_F(ProgramCount, RefusesOptionsForTablesWhereThereAreNone) {
  write("a.jsonl", json_lines());
  expect_error("count a.jsonl --quotes none", 2, "need a table");
}

}  // namespace
}  // namespace tabsketch::program
