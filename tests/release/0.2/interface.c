// A C99 program written against release 0.2. It calls every function of the C
// interface. interface.txt is what it printed when linked with 0.2.0.
//
// usage: interface DIRECTORY [--record]

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tabsketch/tabsketch_c.h"

#define CHECK(holds) check(holds, __LINE__)
#define OK(call) CHECK((call) == TABSKETCH_OK)
#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { kSeed = 42, kKeys = 200, kCapacity = 1 << 16 };

static const char* directory;
static FILE* recorded;  // NULL while recording.
static uint64_t keys[kKeys];
static uint32_t keys32[kKeys];

static void check(int holds, int line) {
  if (holds) return;
  fprintf(stderr, "interface.c:%d: the check failed; last error: %s\n", line,
          tabsketch_last_error());
  exit(1);
}

static FILE* open_file(const char* name) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", directory, name);
  FILE* file = fopen(path, "rb");
  CHECK(file != NULL);
  return file;
}

static size_t read_file(const char* name, char* bytes) {
  FILE* file = open_file(name);
  const size_t length = fread(bytes, 1, kCapacity, file);
  fclose(file);
  return length;
}

// Prints a line of the transcript, or compares it with the recorded one.
static void note(const char* name, const char* what, uint64_t value) {
  char now[128];
  char then[128] = "";
  snprintf(now, sizeof now, "%s: %s %llu\n", name, what,
           (unsigned long long)value);
  if (recorded == NULL) {
    fputs(now, stdout);
  } else if (!fgets(then, sizeof then, recorded) || strcmp(then, now) != 0) {
    fprintf(stderr, "0.2 gave   %sthis gives %s", then, now);
    exit(1);
  }
}

// An interval's ends may be corrected, but must hold the value.
static uint64_t thousandths(tabsketch_estimate estimate) {
  CHECK(estimate.low <= estimate.value && estimate.value <= estimate.high);
  return (uint64_t)(estimate.value * 1000 + 0.5);
}

static uint64_t mix(uint64_t sum, uint64_t value) {
  return (sum ^ (sum >> 29) ^ value) * 0x9E3779B97F4A7C15;
}

// A digest of the stored bytes. Frees the sketch.
static uint64_t consume(tabsketch_sketch* sketch) {
  static unsigned char bytes[kCapacity];
  size_t needed = 0;
  size_t length = 0;
  OK(tabsketch_to_bytes(sketch, NULL, 0, &needed));
  OK(tabsketch_to_bytes(sketch, bytes, sizeof bytes, &length));
  CHECK(length == needed);
  tabsketch_sketch_free(sketch);
  uint64_t sum = length;
  for (size_t i = 0; i < length; ++i) sum = mix(sum, bytes[i]);
  return sum;
}

static void use_hash(const char* family) {
  uint32_t narrow[kKeys];
  uint64_t wide[kKeys];
  tabsketch_hash* hash = NULL;
  OK(tabsketch_hash_new(family, 32, kSeed, &hash));
  OK(tabsketch_hash32(hash, keys32, kKeys, narrow));
  tabsketch_hash_free(hash);
  OK(tabsketch_hash_new(family, 64, kSeed, &hash));
  OK(tabsketch_hash64(hash, keys, kKeys, wide));
  tabsketch_hash_free(hash);
  uint64_t sum = 0;
  for (int i = 0; i < kKeys; ++i) sum = mix(mix(sum, narrow[i]), wide[i]);
  note(family, "hashes", sum);
}

static void use_kind(const char* kind, int compares, int counts) {
  tabsketch_sketcher* sketcher = NULL;
  OK(tabsketch_sketcher_new(kind, 0, kSeed, NULL, &sketcher));
  const uint64_t offsets[] = {0, 120, kKeys};
  tabsketch_sketch* parts[2];
  tabsketch_sketch* all = NULL;
  OK(tabsketch_sketch_batch(sketcher, keys, offsets, 2, 2, parts));
  OK(tabsketch_merge(parts[0], parts[1], &all));

  const char* name = NULL;
  size_t size = 0;
  uint64_t seed = 0;
  OK(tabsketch_describe(all, &name, &size, &seed));
  CHECK(strcmp(name, kind) == 0 && seed == kSeed);
  note(kind, "size", size);
  tabsketch_estimate estimate = {0, 0, 0};
  if (compares) {
    OK(tabsketch_jaccard(parts[0], all, &estimate));
    note(kind, "jaccard", thousandths(estimate));
  }
  if (counts) {
    OK(tabsketch_distinct_count(all, &estimate));
    note(kind, "distinct", thousandths(estimate));
  }
  tabsketch_sketch_free(parts[0]);
  tabsketch_sketch_free(parts[1]);

  const uint64_t bytes = consume(all);
  note(kind, "bytes", bytes);
  OK(tabsketch_sketch_keys(sketcher, keys, kKeys, &all));
  CHECK(consume(all) == bytes);
  OK(tabsketch_sketch_keys32(sketcher, keys32, kKeys, &all));
  CHECK(consume(all) == bytes);
  tabsketch_sketcher_free(sketcher);
}

static void use_family(const char* hash) {
  const char* const strings[] = {"ferry", "f\xC3\xA6rge"};
  const size_t lengths[] = {5, 6};
  tabsketch_sketcher* sketcher = NULL;
  tabsketch_sketch* sketch = NULL;
  OK(tabsketch_sketcher_new("fast", 64, kSeed, hash, &sketcher));
  OK(tabsketch_sketch_strings(sketcher, strings, lengths, 2, &sketch));
  const uint32_t* slots = NULL;
  size_t count = 0;
  OK(tabsketch_slots(sketch, &slots, &count));
  CHECK(count == 64);
  note(hash, "last slot", slots[63]);
  note(hash, "bytes", consume(sketch));
  tabsketch_sketcher_free(sketcher);
}

// The sketcher must give what the C++ library stored. Frees the sketcher.
static void use_text(tabsketch_text_sketcher* sketcher, const char* stored) {
  static char text[kCapacity];
  static char bytes[kCapacity];
  tabsketch_sketch* sketch = NULL;
  OK(tabsketch_from_bytes(bytes, read_file(stored, bytes), &sketch));
  const uint64_t then = consume(sketch);
  const char* const texts[] = {text};
  const size_t length = read_file("inputs/scripts.txt", text);
  OK(tabsketch_sketch_text(sketcher, text, length, &sketch));
  CHECK(consume(sketch) == then);
  OK(tabsketch_sketch_texts(sketcher, texts, &length, 1, 0, &sketch));
  CHECK(consume(sketch) == then);
  tabsketch_text_sketcher_free(sketcher);
}

int main(int argc, char** argv) {
  CHECK(argc >= 2);
  directory = argv[1];
  if (argc < 3 || strcmp(argv[2], "--record") != 0) {
    recorded = open_file("interface.txt");
  }
  for (uint32_t i = 0; i < kKeys; ++i) keys[i] = keys32[i] = i * 0x9E3779B9U;

  // Other languages spell these numbers out.
  const tabsketch_status statuses[] = {TABSKETCH_OK,
                                       TABSKETCH_INVALID_ARGUMENT,
                                       TABSKETCH_UNLIKE_SKETCHES,
                                       TABSKETCH_FORMAT_ERROR,
                                       TABSKETCH_OUT_OF_MEMORY,
                                       TABSKETCH_OTHER_ERROR};
  for (size_t i = 0; i < COUNT(statuses); ++i) CHECK((size_t)statuses[i] == i);
  CHECK(TABSKETCH_CHARACTERS == 1 && TABSKETCH_SYMBOLS == 2);
  const tabsketch_estimate ordered = {2, 1, 3};
  CHECK(ordered.value == 2 && ordered.low == 1 && ordered.high == 3);
  CHECK(tabsketch_version()[0] != '\0' && tabsketch_last_error()[0] == '\0');

  const char* const functions[] = {
      "simple",        "twisted",   "mixed",          "double",
      "permutation",   "tornado",   "multiply-shift", "multiply-add-shift",
      "carter-wegman", "polynomial"};
  for (size_t i = 0; i < COUNT(functions); ++i) use_hash(functions[i]);
  uint64_t key = 0;
  OK(tabsketch_string_key("ferry", 5, kSeed, &key));
  note("ferry", "key", key);

  use_kind("fast", 1, 0);
  use_kind("minhash", 1, 0);
  use_kind("oph", 1, 0);
  use_kind("bottomk", 1, 1);
  use_kind("hll", 0, 1);
  use_kind("ull", 0, 1);
  use_kind("pcsa", 0, 1);
  use_family("mixed");
  use_family("mixed16");
  use_family("aes");
  use_family("ready-made");

  tabsketch_text_sketcher* sketcher = NULL;
  OK(tabsketch_text_sketcher_new("fast", 0, 0, NULL, 0, 0, &sketcher));
  use_text(sketcher, "stored/text-default.tsk");
  OK(tabsketch_text_sketcher_new("minhash", 64, kSeed, NULL, 2,
                                 TABSKETCH_SYMBOLS, &sketcher));
  use_text(sketcher, "stored/text-words.tsk");
  OK(tabsketch_text_sketcher_new("fast", 64, kSeed, "aes", 3,
                                 TABSKETCH_CHARACTERS | TABSKETCH_SYMBOLS,
                                 &sketcher));
  use_text(sketcher, "stored/text-characters.tsk");

  if (recorded != NULL) {
    CHECK(fgetc(recorded) == EOF);
    fclose(recorded);
  }
  return 0;
}
