// The C interface, for C99 and for any language that can call C. It gives the
// same bits as the C++ library, whose headers state the costs and guarantees.
//
// A call that can fail returns a status, and no exception leaves it. After a
// failure, tabsketch_last_error() names the cause, and any handle that the call
// would have made is NULL. Handles never change, so threads may share them;
// only a tabsketch_grouped does. Each is released by its own _free() call,
// which accepts NULL. An array may be NULL if its count is 0.

#ifndef TABSKETCH_TABSKETCH_C_H_
#define TABSKETCH_TABSKETCH_C_H_

// NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C.

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Later versions may add values.
typedef enum tabsketch_status {
  TABSKETCH_OK = 0,
  // A value is out of range, a name is unknown, a pointer is NULL, or the
  // sketch is of a kind that cannot answer.
  TABSKETCH_INVALID_ARGUMENT = 1,
  // Two sketches differ in kind, parameters, seed, or what their keys stand
  // for.
  TABSKETCH_UNLIKE_SKETCHES = 2,
  // Stored bytes are damaged, cut short, or of a newer format version.
  TABSKETCH_FORMAT_ERROR = 3,
  TABSKETCH_OUT_OF_MEMORY = 4,
  TABSKETCH_OTHER_ERROR = 5
} tabsketch_status;

// The message of this thread's latest failure, or "" if there was none. It is
// valid until the thread's next failure.
const char* tabsketch_last_error(void);

// The library's version, such as "0.3.0".
const char* tabsketch_version(void);

// ---- Hash functions

typedef struct tabsketch_hash tabsketch_hash;

// A function from keys of `key_bits` bits, 32 or 64, to hashes of as many. The
// family is "simple", "twisted", "mixed", "double", "permutation", "tornado",
// "multiply-shift", "multiply-add-shift", "carter-wegman" or "polynomial", with
// its default options, or for 64 bits "aes".
tabsketch_status tabsketch_hash_new(const char* family, int key_bits,
                                    uint64_t seed, tabsketch_hash** hash);
void tabsketch_hash_free(tabsketch_hash* hash);

// Hashes `count` keys of the width that the function was made for. `hashes` may
// be the same array as `keys`.
tabsketch_status tabsketch_hash32(const tabsketch_hash* hash,
                                  const uint32_t* keys, size_t count,
                                  uint32_t* hashes);
tabsketch_status tabsketch_hash64(const tabsketch_hash* hash,
                                  const uint64_t* keys, size_t count,
                                  uint64_t* hashes);

// The key that stands for a string in a set, in every family but "aes-cmac".
// Pass the seed of the sketcher.
tabsketch_status tabsketch_string_key(const char* bytes, size_t length,
                                      uint64_t seed, uint64_t* key);

// AesCmac64 of `count` strings: their keys in the family "aes-cmac". Each call
// derives the AES key from the seed, so pass many strings at once.
tabsketch_status tabsketch_aes_cmac64(const char* const* strings,
                                      const size_t* lengths, size_t count,
                                      uint64_t seed, uint64_t* keys);

// ---- Sketches of sets

typedef struct tabsketch_sketcher tabsketch_sketcher;
typedef struct tabsketch_sketch tabsketch_sketch;

// A sketcher builds its tables once: make one and keep it.
//   kind  "fast", "minhash" or "oph" for similarity, "hll", "ull" or "pcsa" for
//         counts, or "bottomk" for both.
//   size  Slots or registers; 0 for the kind's default.
//   hash  "mixed", "mixed16", "aes", "aes-cmac" or "ready-made", or for
//         "bottomk" also "polynomial"; NULL for "mixed".
tabsketch_status tabsketch_sketcher_new(const char* kind, size_t size,
                                        uint64_t seed, const char* hash,
                                        tabsketch_sketcher** sketcher);
void tabsketch_sketcher_free(tabsketch_sketcher* sketcher);

// The sketch of a set. Order and repeats do not matter, and neither does the
// width in which a key is passed. To sketch a set in parts, merge their
// sketches.
tabsketch_status tabsketch_sketch_keys(const tabsketch_sketcher* sketcher,
                                       const uint64_t* keys, size_t count,
                                       tabsketch_sketch** sketch);
tabsketch_status tabsketch_sketch_keys32(const tabsketch_sketcher* sketcher,
                                         const uint32_t* keys, size_t count,
                                         tabsketch_sketch** sketch);

// The sketch of a set of strings, each through tabsketch_string_key(), or in
// the family "aes-cmac" through tabsketch_aes_cmac64().
tabsketch_status tabsketch_sketch_strings(const tabsketch_sketcher* sketcher,
                                          const char* const* strings,
                                          const size_t* lengths, size_t count,
                                          tabsketch_sketch** sketch);

// Fills `sketches` with `count` handles. Set i is the keys from offsets[i] up
// to offsets[i + 1], so there are count + 1 offsets. `threads` never changes
// the result; 0 means one per available core.
tabsketch_status tabsketch_sketch_batch(const tabsketch_sketcher* sketcher,
                                        const uint64_t* keys,
                                        const uint64_t* offsets, size_t count,
                                        size_t threads,
                                        tabsketch_sketch** sketches);

void tabsketch_sketch_free(tabsketch_sketch* sketch);

// ---- Columns; docs/columns.md says which key each value has

// A view of the caller's memory, which must outlive it.
typedef struct tabsketch_column tabsketch_column;

// In the three calls below, `validity` is NULL if every row has a value. If
// not, row i has one only if bit i % 8 of validity[i / 8] is set, as in Arrow.

// `type` is "int8", "int16", "int32", "int64", "uint8" and so on, "float16",
// "float32", "float64", or "bool" for a byte that is true unless it is 0.
tabsketch_status tabsketch_column_of_numbers(const char* type,
                                             const void* numbers, size_t count,
                                             const uint8_t* validity,
                                             tabsketch_column** column);

// String i is the bytes from offsets[i] up to offsets[i + 1], so there are
// count + 1 offsets. They are signed, and have `offset_bits` bits, 32 or 64.
tabsketch_status tabsketch_column_of_bytes(const char* bytes, size_t length,
                                           const void* offsets, int offset_bits,
                                           size_t count,
                                           const uint8_t* validity,
                                           tabsketch_column** column);

tabsketch_status tabsketch_column_of_strings(const char* const* strings,
                                             const size_t* lengths,
                                             size_t count,
                                             const uint8_t* validity,
                                             tabsketch_column** column);

// An array of Arrow's C data interface, which the caller still releases.
// arrow_abi.h defines the two structures.
struct ArrowArray;
struct ArrowSchema;
tabsketch_status tabsketch_column_of_arrow(const struct ArrowSchema* schema,
                                           const struct ArrowArray* array,
                                           tabsketch_column** column);

void tabsketch_column_free(tabsketch_column* column);

// Writes `count` hashes of the function's width: one for each row. The column
// holds numbers, and none is missing.
tabsketch_status tabsketch_hash_column(const tabsketch_hash* hash,
                                       const tabsketch_column* column,
                                       void* hashes, size_t count);

// The sketch of the column's values, less the missing ones.
tabsketch_status tabsketch_sketch_column(const tabsketch_sketcher* sketcher,
                                         const tabsketch_column* column,
                                         tabsketch_sketch** sketch);

// Writes `count` keys: one for each row of `width` columns.
tabsketch_status tabsketch_row_keys(tabsketch_column* const* columns,
                                    size_t width, uint64_t seed, uint64_t* keys,
                                    size_t count);

// ---- Sketches of texts

typedef struct tabsketch_text_sketcher tabsketch_text_sketcher;

// Flags, to be combined with |.
enum {
  TABSKETCH_CHARACTERS = 1,  // Shingles of characters, not of words.
  TABSKETCH_SYMBOLS = 2,     // Punctuation and emoji count too.
  TABSKETCH_LOOSE = 4        // Accents, vowel points and letter widths do not.
};

// Gives the sketches that the tabsketch program stores. `kind` is "fast" or
// "minhash", and `size` and `hash` are as above. `width` is the length of a
// shingle; 0 for 5.
tabsketch_status tabsketch_text_sketcher_new(
    const char* kind, size_t size, uint64_t seed, const char* hash,
    size_t width, unsigned flags, tabsketch_text_sketcher** sketcher);
void tabsketch_text_sketcher_free(tabsketch_text_sketcher* sketcher);

// The text is UTF-8, and need not end in a zero byte.
tabsketch_status tabsketch_sketch_text(const tabsketch_text_sketcher* sketcher,
                                       const char* text, size_t length,
                                       tabsketch_sketch** sketch);

// Fills `sketches` with `count` handles. `threads` is as above.
tabsketch_status tabsketch_sketch_texts(const tabsketch_text_sketcher* sketcher,
                                        const char* const* texts,
                                        const size_t* lengths, size_t count,
                                        size_t threads,
                                        tabsketch_sketch** sketches);

// ---- What sketches tell

// An estimate and its 95% confidence interval.
typedef struct tabsketch_estimate {
  double value;
  double low;
  double high;
} tabsketch_estimate;

tabsketch_status tabsketch_jaccard(const tabsketch_sketch* a,
                                   const tabsketch_sketch* b,
                                   tabsketch_estimate* estimate);

tabsketch_status tabsketch_distinct_count(const tabsketch_sketch* sketch,
                                          tabsketch_estimate* estimate);

// The sketch of the union.
tabsketch_status tabsketch_merge(const tabsketch_sketch* a,
                                 const tabsketch_sketch* b,
                                 tabsketch_sketch** merged);

// The `kind` is a name such as "fast", valid for as long as the sketch is. Any
// of the three results may be NULL.
tabsketch_status tabsketch_describe(const tabsketch_sketch* sketch,
                                    const char** kind, size_t* size,
                                    uint64_t* seed);

// The slots of a "fast" or "minhash" sketch, valid for as long as it is.
tabsketch_status tabsketch_slots(const tabsketch_sketch* sketch,
                                 const uint32_t** slots, size_t* count);

// ---- Stored bytes, which C++, Python and the program read and write too

// Sets `length` to the stored size, and writes the bytes unless `bytes` is
// NULL. It fails, having set `length`, if they exceed `capacity`.
tabsketch_status tabsketch_to_bytes(const tabsketch_sketch* sketch, void* bytes,
                                    size_t capacity, size_t* length);

// The same in a shorter form, for "hll", "ull" and "pcsa".
tabsketch_status tabsketch_to_compact_bytes(const tabsketch_sketch* sketch,
                                            void* bytes, size_t capacity,
                                            size_t* length);

// Reads either form.
tabsketch_status tabsketch_from_bytes(const void* bytes, size_t length,
                                      tabsketch_sketch** sketch);

// ---- A sketch for each group of a table's rows

// Adding and merging change it, and no other thread may use it meanwhile.
typedef struct tabsketch_grouped tabsketch_grouped;

// No groups yet. The sketcher's kind is "hll", "ull", "fast" or "minhash".
tabsketch_status tabsketch_grouped_new(const tabsketch_sketcher* sketcher,
                                       tabsketch_grouped** grouped);
void tabsketch_grouped_free(tabsketch_grouped* grouped);

// Adds the key of each row to the group with that row's number: an integer
// from 0 to 2^27 - 1. A missing key adds nothing, but its group exists.
tabsketch_status tabsketch_grouped_add(tabsketch_grouped* grouped,
                                       const tabsketch_column* groups,
                                       const tabsketch_column* keys);

// Adds the keys of each group i of `other` to group i, or unless `groups` is
// NULL, to the group in its row i.
tabsketch_status tabsketch_grouped_merge(tabsketch_grouped* grouped,
                                         const tabsketch_grouped* other,
                                         const tabsketch_column* groups);

// One more than the largest group number so far.
tabsketch_status tabsketch_grouped_size(const tabsketch_grouped* grouped,
                                        size_t* size);

// A copy of one group's sketch.
tabsketch_status tabsketch_grouped_sketch(const tabsketch_grouped* grouped,
                                          size_t group,
                                          tabsketch_sketch** sketch);

// For "hll" and "ull": writes `count` estimates, one for each group.
tabsketch_status tabsketch_grouped_distinct_counts(
    const tabsketch_grouped* grouped, double* counts, size_t count);

// As tabsketch_to_bytes() and tabsketch_from_bytes().
tabsketch_status tabsketch_grouped_to_bytes(const tabsketch_grouped* grouped,
                                            void* bytes, size_t capacity,
                                            size_t* length);
tabsketch_status tabsketch_grouped_from_bytes(const void* bytes, size_t length,
                                              tabsketch_grouped** grouped);

#ifdef __cplusplus
}  // extern "C"
#endif

// NOLINTEND(modernize-*, readability-identifier-naming)

#endif  // TABSKETCH_TABSKETCH_C_H_
