// What the jobs of the library tabsketch::corpus have in common.
//
// A job is a struct that says what to do with some files. run() does it, and
// returns a summary. Each is a command of the tabsketch program, and its
// options have the names of the flags: `id_field` is --id-field, which is also
// what messages call it. docs/input.md says how files are found and recognised,
// and docs/cli.md how they are written.
//
// run() throws InvalidArgument if the options are at fault, and another Error
// if a file is. An output file appears whole or not at all. A job prints
// nothing and handles no signal, and several may run at once.

#ifndef TABSKETCH_CORPUS_JOB_H_
#define TABSKETCH_CORPUS_JOB_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/error.h"
#include "tabsketch/hash_family.h"
#include "tabsketch/lsh_plan.h"
#include "tabsketch/stored.h"

namespace tabsketch::corpus {

enum class InputForm : std::uint8_t {
  kText,   // A file is one document.
  kLines,  // A line is one.
  kInts,   // A file is one set of decimal integers, one to a line.
  kU32,    // The same as raw little-endian integers.
  kU64,
  kJsonl,  // These four hold records with fields.
  kJson,
  kCsv,
  kTsv,
};

// By the name that --input gives it, such as "lines". Throws InvalidArgument.
InputForm input_form_named(std::string_view name);

// How a table's cells hold delimiters and line ends.
enum class Quotes : std::uint8_t {
  kDouble,     // RFC 4180: a quote within quotes is written twice.
  kBackslash,  // As Spark writes: it follows a backslash.
  kNone,       // They cannot: a quote is an ordinary character.
};

// How files become documents.
struct ReadOptions {
  std::optional<InputForm> input = {};  // Unset: by each file's content.
  // The keys, JSON pointers or columns that hold the text. Empty means "text".
  std::vector<std::string> fields = {};
  // The one that names a record. Unset: its name is path:line.
  std::optional<std::string> id_field = {};
  // For the jobs of sketch_job.h: a field's whole value is one key.
  bool whole = false;
  std::uint64_t max_record = std::uint64_t{256} << 20;  // In bytes.
  // Count malformed records and unreadable files, and go on. A fault of the
  // machine, or one that casts doubt on sound records, still ends the job.
  bool skip_bad = false;
  // A name that iconv knows, such as "shift_jis". Empty: by the content.
  std::string encoding = {};
  std::optional<Quotes> quotes = {};  // Unset: kDouble.
  // A table's first row is a record, and fields are column numbers, from 1.
  bool no_header = false;
  // The JSON pointer of the array that holds the records, such as "/data".
  std::optional<std::string> records = {};
};

using SketchKind = StoredKind;  // One of set_kinds().

// How documents become sketches. What is unset or false is taken from a stored
// sketch or index among the inputs, or else has the library's default. What is
// set must agree with them.
struct SketchSettings {
  std::optional<SketchKind> sketch = {};
  std::optional<std::size_t> size = {};
  std::optional<std::uint64_t> seed = {};
  std::optional<HashFamily> hash = {};
  // These four are ShingleOptions' width, unit, symbols and loose.
  std::optional<std::size_t> shingle = {};
  bool characters = false;
  bool symbols = false;
  bool loose = false;
};

// Which pairs are similar, and how they are found. The defaults are those of
// LshOptions, or of the index that a job adds to.
struct SearchOptions {
  std::optional<double> threshold = {};
  std::optional<double> recall = {};
  std::optional<LshScheme> lsh = {};
};

struct Progress {
  std::string_view step;  // Such as "sketching"; empty if a job has only one.
  std::optional<double> share;  // Of the step, from 0 to 1. Unknown for pipes.
  std::uint64_t documents = 0;
};

struct Message {
  std::string text;
  // Whether the result may be other than was meant. The rest tell what was read
  // and what was skipped.
  bool is_warning = false;
};

// How a job runs. None of this changes its result.
struct RunOptions {
  std::size_t threads = 0;    // 0 means available_threads().
  std::string temp_dir = {};  // For nameless temporary files. Empty: TMPDIR.
  // Called often, and only on the thread that called run(), unless that is
  // waiting for a pipe. To cancel the job, throw: run() then stops its threads,
  // removes its unfinished output, and throws the same.
  std::function<void(const Progress&)> progress = {};
  // Called on any of the job's threads, one call at a time.
  std::function<void(const Message&)> message = {};
};

struct ReadSummary {
  std::uint64_t documents = 0;
  std::uint64_t empty = 0;  // Those of them that have no words or keys.
  std::uint64_t bad = 0;    // The records and files that skip_bad passed over.
};

// The bytes that a size such as "4096", "0x1000", "512M" or "1.5 GiB" stands
// for, at most 2^64 - 1. K, M, G and T are powers of 1,024, in either case and
// with or without B or iB. Throws InvalidArgument.
std::uint64_t parse_size(std::string_view text);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_CORPUS_JOB_H_
