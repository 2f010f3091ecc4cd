// The C interface, for C99 and for any language that can call C. It gives the
// same bits as the C++ library, whose headers state the costs and guarantees.
//
// A call that can fail returns a status, and no exception leaves it. After a
// failure, tabsketch_last_error() names the cause, and any handle that the call
// would have made is NULL. Handles never change, so threads may share them.
// Each is released by its own _free() call, which accepts NULL. An array may be
// NULL if its count is 0.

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

// The library's version, such as "0.2.0".
const char* tabsketch_version(void);

// ---- Hash functions

typedef struct tabsketch_hash tabsketch_hash;

// A function from keys of `key_bits` bits, 32 or 64, to hashes of as many. The
// family is "simple", "twisted", "mixed", "double", "permutation", "tornado",
// "multiply-shift", "multiply-add-shift", "carter-wegman" or "polynomial", with
// its default options.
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

// The key that stands for a string in a set. Pass the seed of the sketcher.
tabsketch_status tabsketch_string_key(const char* bytes, size_t length,
                                      uint64_t seed, uint64_t* key);

// ---- Sketches of sets

typedef struct tabsketch_sketcher tabsketch_sketcher;
typedef struct tabsketch_sketch tabsketch_sketch;

// A sketcher builds its tables once: make one and keep it.
//   kind  "fast", "minhash" or "oph" for similarity, "hll", "ull" or "pcsa" for
//         counts, or "bottomk" for both.
//   size  Slots or registers; 0 for the kind's default.
//   hash  "mixed", "mixed16", "aes" or "ready-made"; NULL for "mixed".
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

// The sketch of a set of strings, each through tabsketch_string_key().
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

// ---- Sketches of texts

typedef struct tabsketch_text_sketcher tabsketch_text_sketcher;

// Flags, to be combined with |.
enum {
  TABSKETCH_CHARACTERS = 1,  // Shingles of characters, not of words.
  TABSKETCH_SYMBOLS = 2      // Punctuation and emoji count too.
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

tabsketch_status tabsketch_from_bytes(const void* bytes, size_t length,
                                      tabsketch_sketch** sketch);

#ifdef __cplusplus
}  // extern "C"
#endif

// NOLINTEND(modernize-*, readability-identifier-naming)

#endif  // TABSKETCH_TABSKETCH_C_H_
