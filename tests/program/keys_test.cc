// The hash family and --loose reach every place that makes keys of strings.

#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "tabsketch/aes_cmac.h"
#include "tabsketch/hyperloglog.h"
#include "tabsketch/stored.h"
#include "tabsketch/text_sketcher.h"
#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

using ProgramKeys = ProgramTest;

std::string string_of(const std::vector<std::uint8_t>& bytes) {
  return {bytes.begin(), bytes.end()};
}

std::string record_of(const std::string& text) {
  return R"({"text": ")" + text + "\"}\n";
}

TEST_F(ProgramKeys, ShinglesAreThoseOfTheLibrary) {
  const std::string text = "Un café très serré " + words(0, 300);
  write("a", text);
  write("a.jsonl", record_of(text));
  const std::string expected = string_of(to_bytes(
      TextSketcher({.seed = 3, .hash = HashFamily::kAesCmac, .loose = true})
          .sketch(text)));
  for (const std::string input : {"a", "a.jsonl"}) {
    run("sketch --seed 3 --hash aes-cmac --loose -o a.tsk " + input);
    EXPECT_TRUE(read("a.tsk") == expected) << input;
    // The stored sketch alone says how to sketch the rest.
    EXPECT_TRUE(run("sketch a.tsk -o - " + input).out == expected) << input;
    EXPECT_EQ(run("compare a.tsk --json " + input).number("jaccard"), 1);
  }
  EXPECT_PRED2(has, run("info a.tsk").out,
               "hash: aes-cmac\nkeys: 5-word loose shingles\n");
  run("sketch a --seed 3 --hash aes-cmac -o strict.tsk");
  expect_error("compare strict.tsk a --loose", 1, "differ in their keys");
  expect_error("compare a.tsk a --hash aes", 1, "its hash is aes-cmac");
}

TEST_F(ProgramKeys, LinesAndValuesAreKeysOfTheFamily) {
  write("a", "x\ny\n");
  write("a.jsonl", record_of("x") + record_of("y"));
  const AesCmac64 key(3);
  const std::string expected = string_of(
      to_bytes(HyperLogLogSketcher({.seed = 3, .hash = HashFamily::kAesCmac})
                   .sketch(std::vector{key("x"), key("y")}),
               "lines"));
  for (const std::string input : {"--input lines a", "--whole a.jsonl"}) {
    run("sketch --sketch hll --seed 3 --hash aes-cmac -o a.tsk " + input);
    EXPECT_TRUE(read("a.tsk") == expected) << input;
    EXPECT_TRUE(run("sketch a.tsk -o - " + input).out == expected) << input;
    expect_error("count --loose " + input, 2, "the keys are lines");
  }
  expect_error("dedup a --input ints --loose", 2, "the keys are integers");
  for (const std::string option :
       {"--shingle 3", "--characters", "--symbols"}) {
    expect_error("count a --input lines " + option, 2,
                 "is for shingles of text");
  }
}

TEST_F(ProgramKeys, AnIndexSaysHowToSketch) {
  write("old.jsonl", record_of("Un café très serré à côté de la fenêtre"));
  write("new.jsonl", record_of("Un cafe tres serre a cote de la fenètre"));
  run("index old.jsonl --hash aes-cmac --loose -o a.tsk");
  EXPECT_PRED2(has, run("info a.tsk").out,
               "hash: aes-cmac\nkeys: 5-word loose shingles\n");
  EXPECT_EQ(run("query a.tsk new.jsonl --json").number("jaccard"), 1);
  expect_said("dedup new.jsonl --against a.tsk", {"0 kept, 1 duplicate"});
  EXPECT_TRUE(
      run("index a.tsk new.jsonl -o -").out ==
      run("index old.jsonl new.jsonl --hash aes-cmac --loose -o -").out);
  run("index old.jsonl -o strict.tsk");
  expect_error("query strict.tsk new.jsonl --loose", 1,
               "ask for 5-word loose shingles");
}

TEST_F(ProgramKeys, LooseJoinsTwoSpellings) {
  for (const auto& [one, other] :
       {std::pair{"Un café très serré", "Un cafe tres serre"},
        {"ذَهَبَ الطَّالِبُ", "ذهب الطـــالب"},
        {"ذهب الطالب", "ﺫﻫﺐ ﺍﻟﻄﺎﻟﺐ"},
        {"新型XR200は4月", "新型ＸＲ２００は４月"},
        {"山里的人家", "⼭⾥的⼈家"}}) {
    write("a.jsonl", record_of(one) + record_of(other));
    expect_said("dedup a.jsonl", {"2 kept"});
    expect_said("dedup a.jsonl --loose", {"1 kept"});
    expect_said("dedup a.jsonl --loose --hash aes-cmac", {"1 kept"});
  }
}

TEST_F(ProgramKeys, EveryNameOfAFamilyIsAccepted) {
  write("a", words(0, 20));
  for (const HashFamilyName& family : hash_family_names()) {
    for (const std::string_view name : {family.name, family.short_name}) {
      run("sketch a --sketch bottomk -o a.tsk --hash " + std::string(name));
      EXPECT_PRED2(has, run("info a.tsk").out,
                   "hash: " + std::string(family.name) + "\n");
    }
  }
  expect_error("count a --hash md5", 2, "--hash: there is no hash family");
}

}  // namespace
}  // namespace tabsketch::program
