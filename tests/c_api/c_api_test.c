// The C interface, from C99. Expected bits come from what release 0.1 stored.
//
// usage: c_api_test FOLDER_OF_RELEASE_0_1

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tabsketch/tabsketch_c.h"

enum { kKeys = 1000, kSeed = 42, kRoom = 1 << 16 };

static const char* release;
static int failures;
static uint64_t keys[2 * kKeys];

static void check(int holds, const char* what, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s (last error: %s)\n", line, what,
          tabsketch_last_error());
  ++failures;
}

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == TABSKETCH_OK)
#define FAILS(call, status, words) \
  CHECK((call) == (status) && strstr(tabsketch_last_error(), words) != NULL)
#define INVALID(call, words) FAILS(call, TABSKETCH_INVALID_ARGUMENT, words)

typedef struct {
  char bytes[kRoom];
  size_t length;
} Buffer;

static void read_file(const char* name, Buffer* buffer) {
  snprintf(buffer->bytes, kRoom, "%s/%s", release, name);
  FILE* file = fopen(buffer->bytes, "rb");
  if (file == NULL) {
    perror(buffer->bytes);
    exit(1);
  }
  buffer->length = fread(buffer->bytes, 1, kRoom, file);
  fclose(file);
}

static int is_stored_as(const tabsketch_sketch* sketch, const Buffer* stored) {
  static Buffer own;
  OK(tabsketch_to_bytes(sketch, own.bytes, kRoom, &own.length));
  return own.length == stored->length &&
         memcmp(own.bytes, stored->bytes, own.length) == 0;
}

// Frees `b`.
static int same(const tabsketch_sketch* a, tabsketch_sketch* b) {
  static Buffer stored;
  OK(tabsketch_to_bytes(b, stored.bytes, kRoom, &stored.length));
  tabsketch_sketch_free(b);
  return is_stored_as(a, &stored);
}

static tabsketch_sketcher* sketcher_of(const char* kind, size_t size) {
  tabsketch_sketcher* sketcher = NULL;
  OK(tabsketch_sketcher_new(kind, size, kSeed, NULL, &sketcher));
  return sketcher;
}

static tabsketch_sketch* sketch_of(const tabsketch_sketcher* sketcher,
                                   size_t begin, size_t end) {
  tabsketch_sketch* sketch = NULL;
  OK(tabsketch_sketch_keys(sketcher, keys + begin, end - begin, &sketch));
  return sketch;
}

// Also fills `keys` as that release's sketches had them.
static void test_hashes(void) {
  tabsketch_hash* hash = NULL;
  uint32_t narrow[2] = {7, 7};
  for (size_t i = 0; i < 2 * kKeys; ++i) keys[i] = i;
  OK(tabsketch_hash_new("mixed", 64, 1, &hash));
  OK(tabsketch_hash64(hash, keys, 2 * kKeys, keys));
  OK(tabsketch_hash64(hash, NULL, 0, NULL));
  INVALID(tabsketch_hash32(hash, narrow, 2, narrow), "32 bits");
  INVALID(tabsketch_hash64(hash, NULL, 1, keys), "keys is NULL");
  tabsketch_hash_free(hash);

  OK(tabsketch_hash_new("twisted", 32, kSeed, &hash));
  OK(tabsketch_hash32(hash, narrow, 2, narrow));
  CHECK(narrow[0] == narrow[1] && narrow[0] != 7);
  tabsketch_hash_free(hash);

  INVALID(tabsketch_hash_new("md5", 64, 0, &hash), "twisted");
  CHECK(hash == NULL);
  INVALID(tabsketch_hash_new("mixed", 16, 0, &hash), "key_bits");
  INVALID(tabsketch_hash_new(NULL, 64, 0, &hash), "family is NULL");
  INVALID(tabsketch_hash_new("mixed", 64, 0, NULL), "NULL");
}

static void test_stored_bytes(const char* kind, const char* file) {
  static Buffer stored;
  read_file(file, &stored);
  tabsketch_sketcher* sketcher = sketcher_of(kind, 64);
  tabsketch_sketch* sketch = sketch_of(sketcher, 0, 200);
  CHECK(is_stored_as(sketch, &stored));

  size_t length = 0;
  OK(tabsketch_to_bytes(sketch, NULL, 0, &length));
  CHECK(length == stored.length);
  INVALID(tabsketch_to_bytes(sketch, stored.bytes, length - 1, &length),
          "capacity");

  tabsketch_sketch* loaded = NULL;
  const char* its_kind = "";
  size_t size = 0;
  uint64_t seed = 0;
  OK(tabsketch_from_bytes(stored.bytes, stored.length, &loaded));
  OK(tabsketch_describe(loaded, &its_kind, &size, &seed));
  OK(tabsketch_describe(loaded, NULL, NULL, NULL));
  CHECK(strcmp(its_kind, kind) == 0 && size == 64 && seed == kSeed);
  CHECK(same(sketch, loaded));
  stored.bytes[stored.length / 2] ^= 1;
  FAILS(tabsketch_from_bytes(stored.bytes, stored.length, &loaded),
        TABSKETCH_FORMAT_ERROR, "checksum");
  CHECK(loaded == NULL);
  tabsketch_sketch_free(sketch);
  tabsketch_sketcher_free(sketcher);
}

static void test_ways_to_sketch(const char* kind) {
  tabsketch_sketcher* sketcher = sketcher_of(kind, 0);
  const uint64_t offsets[] = {0, kKeys, 2 * kKeys};
  tabsketch_sketch* halves[2];
  tabsketch_sketch* sketch = NULL;
  OK(tabsketch_sketch_batch(sketcher, keys, offsets, 2, 2, halves));
  CHECK(same(halves[1], sketch_of(sketcher, kKeys, 2 * kKeys)));
  OK(tabsketch_merge(halves[0], halves[1], &sketch));
  CHECK(same(sketch, sketch_of(sketcher, 0, 2 * kKeys)));
  tabsketch_sketch_free(sketch);
  tabsketch_sketch_free(halves[0]);
  tabsketch_sketch_free(halves[1]);

  const uint64_t backwards[] = {0, 5, 3};
  INVALID(tabsketch_sketch_batch(sketcher, keys, backwards, 2, 1, halves),
          "offset");
  CHECK(halves[0] == NULL && halves[1] == NULL);

  const uint32_t narrow = 5;
  uint64_t wide = narrow;
  tabsketch_sketch* other = NULL;
  OK(tabsketch_sketch_keys32(sketcher, &narrow, 1, &sketch));
  OK(tabsketch_sketch_keys(sketcher, &wide, 1, &other));
  CHECK(same(sketch, other));
  tabsketch_sketch_free(sketch);

  const char* string = "item";
  const size_t length = 4;
  OK(tabsketch_string_key(string, length, kSeed, &wide));
  OK(tabsketch_sketch_strings(sketcher, &string, &length, 1, &sketch));
  OK(tabsketch_sketch_keys(sketcher, &wide, 1, &other));
  CHECK(same(sketch, other));
  tabsketch_sketch_free(sketch);
  tabsketch_sketcher_free(sketcher);
}

static void test_estimates(void) {
  tabsketch_sketcher* exact = sketcher_of("bottomk", 4096);
  tabsketch_sketcher* fast = sketcher_of("fast", 0);
  tabsketch_sketch* a = sketch_of(exact, 0, 750);
  tabsketch_sketch* b = sketch_of(exact, 250, 1000);
  tabsketch_sketch* c = sketch_of(fast, 0, 0);
  tabsketch_estimate estimate = {0, 0, 0};
  OK(tabsketch_jaccard(a, b, &estimate));
  CHECK(estimate.value == 0.5 && estimate.low <= 0.5 && estimate.high >= 0.5);
  OK(tabsketch_distinct_count(a, &estimate));
  CHECK(estimate.value == 750);

  const uint32_t* slots = NULL;
  size_t count = 0;
  OK(tabsketch_slots(c, &slots, &count));
  CHECK(count == 128 && slots[127] == UINT32_MAX);
  INVALID(tabsketch_slots(a, &slots, &count), "bottomk");
  INVALID(tabsketch_distinct_count(c, &estimate), "fast");
  INVALID(tabsketch_jaccard(a, NULL, &estimate), "b is NULL");
  FAILS(tabsketch_jaccard(a, c, &estimate), TABSKETCH_UNLIKE_SKETCHES, "kind");
  tabsketch_sketcher_free(fast);

  OK(tabsketch_sketcher_new("bottomk", 4096, kSeed, "ready-made", &fast));
  tabsketch_sketch* d = sketch_of(fast, 0, 10);
  FAILS(tabsketch_jaccard(a, d, &estimate), TABSKETCH_UNLIKE_SKETCHES, "hash");
  tabsketch_sketcher_free(fast);
  INVALID(tabsketch_sketcher_new("hll", 100, 0, NULL, &fast), "size");
  INVALID(tabsketch_sketcher_new("hll", 0, 0, "md5", &fast), "ready-made");
  tabsketch_sketch* made[] = {a, b, c, d, NULL};
  for (size_t i = 0; i < 5; ++i) tabsketch_sketch_free(made[i]);
  tabsketch_sketcher_free(exact);
}

static void test_text(void) {
  static Buffer text;
  static Buffer stored;
  read_file("inputs/a.txt", &text);
  tabsketch_text_sketcher* sketcher = NULL;
  tabsketch_sketch* sketches[2];
  const char* texts[] = {NULL, text.bytes};
  const size_t lengths[] = {0, text.length};
  OK(tabsketch_text_sketcher_new("fast", 0, kSeed, NULL, 0, 0, &sketcher));
  OK(tabsketch_sketch_texts(sketcher, texts, lengths, 2, 0, sketches));
  read_file("stored/program-fast.tsk", &stored);
  CHECK(is_stored_as(sketches[1], &stored));
  tabsketch_text_sketcher_free(sketcher);

  tabsketch_sketch* other = NULL;
  OK(tabsketch_text_sketcher_new("fast", 64, 0, "mixed", 7,
                                 TABSKETCH_CHARACTERS, &sketcher));
  OK(tabsketch_sketch_text(sketcher, text.bytes, text.length, &other));
  read_file("stored/program-characters.tsk", &stored);
  CHECK(is_stored_as(other, &stored));
  tabsketch_sketch_free(other);
  tabsketch_text_sketcher_free(sketcher);

  tabsketch_estimate estimate;
  OK(tabsketch_text_sketcher_new("fast", 0, kSeed, NULL, 0, TABSKETCH_SYMBOLS,
                                 &sketcher));
  OK(tabsketch_sketch_text(sketcher, text.bytes, text.length, &other));
  FAILS(tabsketch_jaccard(sketches[1], other, &estimate),
        TABSKETCH_UNLIKE_SKETCHES, "symbols");
  tabsketch_text_sketcher_free(sketcher);
  INVALID(tabsketch_text_sketcher_new("hll", 0, 0, NULL, 0, 0, &sketcher),
          "minhash");
  INVALID(tabsketch_text_sketcher_new("fast", 0, 0, NULL, 0, 4, &sketcher),
          "flags");
  tabsketch_sketch_free(other);
  tabsketch_sketch_free(sketches[0]);
  tabsketch_sketch_free(sketches[1]);
}

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  release = argv[1];
  CHECK(strcmp(tabsketch_last_error(), "") == 0);
  CHECK(strcmp(tabsketch_version(), TABSKETCH_VERSION) == 0);
  test_hashes();
  test_stored_bytes("fast", "stored/fast.tsk");
  test_stored_bytes("minhash", "stored/minhash.tsk");
  test_stored_bytes("oph", "stored/oph.tsk");
  test_stored_bytes("hll", "stored/hll.tsk");
  const char* kinds[] = {"fast", "minhash", "oph", "bottomk", "hll", "pcsa"};
  for (size_t i = 0; i < 6; ++i) test_ways_to_sketch(kinds[i]);
  test_estimates();
  test_text();
  return failures == 0 ? 0 : 1;
}
