// The C interface, from C99. Expected bits come from what release 0.1 stored.
//
// usage: c_api_test FOLDER_OF_RELEASE_0_1

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tabsketch/arrow_abi.h"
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

  OK(tabsketch_hash_new("aes", 64, kSeed, &hash));
  tabsketch_hash_free(hash);
  INVALID(tabsketch_hash_new("aes", 32, 0, &hash), "must be 64");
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
  INVALID(tabsketch_text_sketcher_new("fast", 0, 0, NULL, 0, 8, &sketcher),
          "flags");
  tabsketch_sketch_free(other);
  tabsketch_sketch_free(sketches[0]);
  tabsketch_sketch_free(sketches[1]);
}

static tabsketch_sketch* text_sketch(const char* hash, unsigned flags,
                                     const char* text) {
  tabsketch_text_sketcher* sketcher = NULL;
  tabsketch_sketch* sketch = NULL;
  OK(tabsketch_text_sketcher_new("fast", 0, kSeed, hash, 1, flags, &sketcher));
  OK(tabsketch_sketch_text(sketcher, text, strlen(text), &sketch));
  tabsketch_text_sketcher_free(sketcher);
  return sketch;
}

static void test_loose_text(void) {
  const char* accented = "caf\xC3\xA9 noir";
  for (unsigned flags = 0; flags <= TABSKETCH_LOOSE; flags += TABSKETCH_LOOSE) {
    tabsketch_sketch* plain = text_sketch("aes-cmac", flags, "cafe noir");
    CHECK(same(plain, text_sketch("aes-cmac", flags, accented)) ==
          (flags != 0));
    tabsketch_sketch_free(plain);
  }
}

static void test_families(void) {
  const char* names[] = {"mixed",
                         "mixed-tabulation",
                         "aes",
                         "mixed16",
                         "mixed-tabulation-16",
                         "ready-made",
                         "polynomial",
                         "aes-cmac"};
  const char* strings[] = {"", "item", "a string of more than one block"};
  const size_t lengths[] = {0, 4, 31};
  uint64_t tags[3];
  OK(tabsketch_aes_cmac64(strings, lengths, 3, kSeed, tags));
  INVALID(tabsketch_aes_cmac64(strings, lengths, 3, kSeed, NULL), "keys");
  for (size_t i = 0; i < 8; ++i) {
    tabsketch_sketcher* sketcher = NULL;
    tabsketch_sketch* sketch = NULL;
    tabsketch_sketch* of_tags = NULL;
    OK(tabsketch_sketcher_new("bottomk", 16, kSeed, names[i], &sketcher));
    OK(tabsketch_sketch_strings(sketcher, strings, lengths, 3, &sketch));
    OK(tabsketch_sketch_keys(sketcher, tags, 3, &of_tags));
    CHECK(same(sketch, of_tags) == (strcmp(names[i], "aes-cmac") == 0));
    tabsketch_sketch_free(sketch);
    tabsketch_sketcher_free(sketcher);
  }
}

static void keep_schema(struct ArrowSchema* schema) { (void)schema; }
static void keep_array(struct ArrowArray* array) { (void)array; }

// Checks that the column's sketch is that of two keys, and frees it.
static void check_column(const tabsketch_sketcher* sketcher,
                         tabsketch_column* column, const uint64_t* two) {
  tabsketch_sketch* sketch = NULL;
  tabsketch_sketch* expected = NULL;
  OK(tabsketch_sketch_column(sketcher, column, &sketch));
  OK(tabsketch_sketch_keys(sketcher, two, 2, &expected));
  CHECK(same(sketch, expected));
  tabsketch_sketch_free(sketch);
  tabsketch_column_free(column);
}

static void test_columns(void) {
  const uint8_t validity[] = {5};
  const int32_t ints[] = {-1, 99, 7};
  const double doubles[] = {-1, 0.5, 7};
  const uint64_t numbers[] = {UINT64_MAX, 7};
  tabsketch_sketcher* sketcher = NULL;
  tabsketch_column* column = NULL;
  OK(tabsketch_sketcher_new("bottomk", 16, kSeed, "aes-cmac", &sketcher));
  OK(tabsketch_column_of_numbers("int32", ints, 3, validity, &column));
  check_column(sketcher, column, numbers);
  OK(tabsketch_column_of_numbers("float64", doubles, 3, validity, &column));
  check_column(sketcher, column, numbers);
  INVALID(tabsketch_column_of_numbers("int", ints, 3, NULL, &column), "int32");
  INVALID(tabsketch_column_of_numbers("int8", NULL, 3, NULL, &column), "NULL");

  const char* strings[] = {"a", "cd", NULL, "cd"};
  const size_t lengths[] = {1, 2, 9, 2};
  const int32_t offsets[] = {0, 1, 2, 4};
  const int64_t long_offsets[] = {0, 1, 2, 4};
  const uint8_t all_but_third[] = {11};
  uint64_t tags[2];
  OK(tabsketch_aes_cmac64(strings, lengths, 2, kSeed, tags));
  OK(tabsketch_column_of_strings(strings, lengths, 4, all_but_third, &column));
  check_column(sketcher, column, tags);
  OK(tabsketch_column_of_bytes("abcd", 4, offsets, 32, 3, validity, &column));
  check_column(sketcher, column, tags);
  OK(tabsketch_column_of_bytes("abcd", 4, long_offsets, 64, 3, validity,
                               &column));
  check_column(sketcher, column, tags);
  INVALID(tabsketch_column_of_bytes("", 0, offsets, 4, 0, NULL, &column),
          "offset_bits");

  const void* buffers[] = {validity, offsets, "abcd"};
  struct ArrowSchema schema = {.format = "u", .release = keep_schema};
  const struct ArrowArray array = {.length = 3,
                                   .null_count = 1,
                                   .n_buffers = 3,
                                   .buffers = buffers,
                                   .release = keep_array};
  OK(tabsketch_column_of_arrow(&schema, &array, &column));
  check_column(sketcher, column, tags);
  schema.format = "d:9,2";
  INVALID(tabsketch_column_of_arrow(&schema, &array, &column), "decimals");
  tabsketch_sketcher_free(sketcher);
}

static void test_keys_of_columns(void) {
  const int8_t small[] = {5, -7};
  const uint64_t wide[] = {5, (uint64_t)-7};
  const int32_t offsets[] = {0, 1, 1};
  const uint8_t first[] = {1};
  tabsketch_column* columns[2];
  OK(tabsketch_column_of_numbers("int8", small, 2, NULL, &columns[0]));
  OK(tabsketch_column_of_bytes("a", 1, offsets, 32, 2, first, &columns[1]));

  uint64_t out[2];
  uint64_t expected[2];
  tabsketch_hash* hash = NULL;
  OK(tabsketch_hash_new("aes", 64, kSeed, &hash));
  OK(tabsketch_hash_column(hash, columns[0], out, 2));
  OK(tabsketch_hash64(hash, wide, 2, expected));
  CHECK(out[0] == expected[0] && out[1] == expected[1]);
  INVALID(tabsketch_hash_column(hash, columns[0], out, 1), "length");
  INVALID(tabsketch_hash_column(hash, columns[1], out, 2), "numbers");
  tabsketch_hash_free(hash);

  // The known answers of docs/specification-text.md.
  OK(tabsketch_row_keys(columns, 2, kSeed, out, 2));
  CHECK(out[0] == 0x28dc046d0c63e4b1 && out[1] == 0x3b09f45252443a7a);
  INVALID(tabsketch_row_keys(columns, 0, kSeed, out, 2), "needs a column");
  tabsketch_column_free(columns[0]);
  tabsketch_column_free(columns[1]);
}

// Checks that a group is the sketch of keys[begin] up to keys[end].
static void check_group(const tabsketch_sketcher* sketcher,
                        const tabsketch_grouped* grouped, size_t group,
                        size_t begin, size_t end) {
  tabsketch_sketch* sketch = NULL;
  OK(tabsketch_grouped_sketch(grouped, group, &sketch));
  CHECK(same(sketch, sketch_of(sketcher, begin, end)));
  tabsketch_sketch_free(sketch);
}

static void test_groups(const char* kind, int counts) {
  static Buffer stored;
  static uint8_t numbers[kKeys];
  memset(numbers + 3, 1, kKeys - 3);
  const int16_t both_to_two[] = {2, 2};
  tabsketch_sketcher* sketcher = sketcher_of(kind, 64);
  tabsketch_column* columns[3];
  OK(tabsketch_column_of_numbers("uint8", numbers, kKeys, NULL, &columns[0]));
  OK(tabsketch_column_of_numbers("uint64", keys, kKeys, NULL, &columns[1]));
  OK(tabsketch_column_of_numbers("int16", both_to_two, 2, NULL, &columns[2]));
  tabsketch_grouped* first = NULL;
  tabsketch_grouped* grouped = NULL;
  OK(tabsketch_grouped_new(sketcher, &first));
  OK(tabsketch_grouped_add(first, columns[0], columns[1]));
  INVALID(tabsketch_grouped_add(first, columns[2], columns[1]), "length");
  OK(tabsketch_grouped_to_bytes(first, stored.bytes, kRoom, &stored.length));
  OK(tabsketch_grouped_from_bytes(stored.bytes, stored.length, &grouped));
  OK(tabsketch_grouped_merge(grouped, first, NULL));
  OK(tabsketch_grouped_merge(grouped, first, columns[2]));

  size_t size = 0;
  OK(tabsketch_grouped_size(grouped, &size));
  CHECK(size == 3);
  check_group(sketcher, grouped, 0, 0, 3);
  check_group(sketcher, grouped, 1, 3, kKeys);
  check_group(sketcher, grouped, 2, 0, kKeys);
  tabsketch_sketch* sketch = NULL;
  INVALID(tabsketch_grouped_sketch(grouped, 3, &sketch), "no group 3");

  double estimates[3];
  sketch = sketch_of(sketcher, 0, kKeys);
  if (counts) {
    tabsketch_estimate estimate = {0, 0, 0};
    tabsketch_sketch* loaded = NULL;
    OK(tabsketch_grouped_distinct_counts(grouped, estimates, 3));
    OK(tabsketch_distinct_count(sketch, &estimate));
    CHECK(estimates[2] == estimate.value);
    OK(tabsketch_to_compact_bytes(sketch, stored.bytes, kRoom, &stored.length));
    CHECK(!is_stored_as(sketch, &stored));
    OK(tabsketch_from_bytes(stored.bytes, stored.length, &loaded));
    CHECK(same(sketch, loaded));
  } else {
    INVALID(tabsketch_grouped_distinct_counts(grouped, estimates, 3), "hll");
    INVALID(tabsketch_to_compact_bytes(sketch, NULL, 0, &size), "compact");
  }
  tabsketch_sketch_free(sketch);
  for (size_t i = 0; i < 3; ++i) tabsketch_column_free(columns[i]);
  tabsketch_grouped_free(first);
  tabsketch_grouped_free(grouped);
  tabsketch_sketcher_free(sketcher);
}

static void test_what_cannot_be_grouped(void) {
  static Buffer stored;
  tabsketch_sketcher* sketchers[] = {
      sketcher_of("hll", 0), sketcher_of("ull", 0), sketcher_of("oph", 0)};
  tabsketch_grouped* grouped[3];
  OK(tabsketch_grouped_new(sketchers[0], &grouped[0]));
  OK(tabsketch_grouped_new(sketchers[1], &grouped[1]));
  FAILS(tabsketch_grouped_merge(grouped[0], grouped[1], NULL),
        TABSKETCH_UNLIKE_SKETCHES, "kind");
  INVALID(tabsketch_grouped_new(sketchers[2], &grouped[2]), "minhash");
  read_file("stored/hll.tsk", &stored);
  FAILS(tabsketch_grouped_from_bytes(stored.bytes, stored.length, &grouped[2]),
        TABSKETCH_FORMAT_ERROR, "not a grouped sketch");
  for (size_t i = 0; i < 3; ++i) {
    tabsketch_grouped_free(grouped[i]);
    tabsketch_sketcher_free(sketchers[i]);
  }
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
  test_loose_text();
  test_families();
  test_columns();
  test_keys_of_columns();
  test_groups("hll", 1);
  test_groups("ull", 1);
  test_groups("fast", 0);
  test_groups("minhash", 0);
  test_what_cannot_be_grouped();
  return failures == 0 ? 0 : 1;
}
