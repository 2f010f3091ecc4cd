#include "tools/cli/input/key_reader.h"

#include <charconv>
#include <cstdlib>
#include <vector>

#include "src/store/stored_format.h"
#include "tabsketch/string_key.h"
#include "tools/cli/format.h"
#include "tools/cli/input/json_record.h"
#include "tools/cli/input/text_reader.h"

namespace tabsketch::cli {
namespace {

using Keys = std::vector<std::uint64_t>;

void read_text(ByteReader& bytes, const Options& options, const KeySink& sink) {
  TextReader text(bytes);
  ShingleStream shingles = make_shingler(options).stream();
  Keys keys;
  // The keys of a piece wait for the next, so that a short file is one call.
  for (auto piece = text.next(); !piece.empty(); piece = text.next()) {
    if (!keys.empty()) sink(keys);
    keys.clear();
    keys.reserve(piece.size() / 4);
    shingles.add(piece, keys);
  }
  shingles.finish(keys);
  sink(keys);
}

// Calls add(line, keys) on each line that is not blank.
template <class Add>
void read_lines(ByteReader& bytes, const Options& options, const KeySink& sink,
                Add add) {
  constexpr std::size_t kKeysPerPiece = 8192;
  LineReader lines(bytes, options.max_record);
  Keys keys;
  while (const auto line = lines.next()) {
    const std::string_view content = content_of(*line);
    if (trimmed(content).empty()) continue;
    try {
      add(content, keys);
    } catch (const BadRecord& error) {
      throw FileError(lines.place(), error.what());
    }
    if (keys.size() >= kKeysPerPiece) {
      sink(keys);
      keys.clear();
    }
  }
  sink(keys);
}

std::uint64_t parse_key(std::string_view line) {
  line = trimmed(line);
  const char* end = line.data() + line.size();
  std::uint64_t key = 0;
  const auto [stop, error] =
      std::from_chars(line.data() + (line.starts_with('+') ? 1 : 0), end, key);
  if (error != std::errc() || stop != end) {
    throw BadRecord(json_string(line.substr(0, 40)) +
                    " is not an integer from 0 to 2^64 - 1");
  }
  return key;
}

template <class Key>
void read_raw(ByteReader& bytes, const KeySink& sink) {
  Keys keys;
  for (auto piece = bytes.peek(sizeof(Key)); !piece.empty();
       piece = bytes.peek(sizeof(Key))) {
    if (piece.size() < sizeof(Key)) {
      throw FileError(bytes.name(), "the length is not a multiple of " +
                                        counted(sizeof(Key), "byte"));
    }
    const auto* raw = reinterpret_cast<const std::uint8_t*>(piece.data());
    keys.resize(piece.size() / sizeof(Key));
    for (std::size_t i = 0; i < keys.size(); ++i) {
      keys[i] =
          internal::StoredReader::little_endian<Key>(raw + i * sizeof(Key));
    }
    bytes.skip(keys.size() * sizeof(Key));
    sink(keys);
  }
}

}  // namespace

InputForm form_of(const std::string& path, const Options& options) {
  if (options.input) return *options.input;
  std::string_view name = path;
  if (has_extension(name, ".gz")) name.remove_suffix(3);
  const bool jsonl = has_extension(name, ".jsonl") ||
                     has_extension(name, ".ndjson") ||
                     ((name == "-" || has_extension(name, ".json")) &&
                      (options.field || options.id_field));
  return jsonl ? InputForm::kJsonl : InputForm::kText;
}

Shingler make_shingler(const Options& options) {
  return Shingler(
      {options.shingle.value_or(ShingleOptions().width),
       options.characters ? ShingleUnit::kCharacter : ShingleUnit::kWord,
       options.seed.value_or(0)});
}

std::string keys_label(const Options& options) {
  const InputForm form = options.input.value_or(InputForm::kText);
  if (form == InputForm::kLines) return "lines";
  if (form == InputForm::kInts || is_raw(form)) return "integers";
  return std::to_string(make_shingler(options).options().width) +
         (options.characters ? "-character shingles" : "-word shingles");
}

void adopt_label(const std::string& label, Options& options) {
  if (!options.input && label == "lines") options.input = InputForm::kLines;
  if (!options.input && label == "integers") options.input = InputForm::kInts;
  if (label.ends_with("-character shingles")) options.characters = true;
  if (!options.shingle && label.ends_with(" shingles")) {
    options.shingle = std::strtoull(label.c_str(), nullptr, 10);
  }
}

void read_keys(ByteReader& bytes, InputForm form, const Options& options,
               const KeySink& sink) {
  switch (form) {
    case InputForm::kText:
      return read_text(bytes, options, sink);
    case InputForm::kU32:
      return read_raw<std::uint32_t>(bytes, sink);
    case InputForm::kU64:
      return read_raw<std::uint64_t>(bytes, sink);
    case InputForm::kInts:
      return read_lines(bytes, options, sink, [](auto line, Keys& keys) {
        keys.push_back(parse_key(line));
      });
    case InputForm::kLines: {
      const std::uint64_t seed = options.seed.value_or(0);
      std::string scratch;
      return read_lines(bytes, options, sink, [&](auto line, Keys& keys) {
        line = line.substr(0, line.find_last_not_of(" \t") + 1);
        keys.push_back(string_key(as_nfc(line, scratch), seed));
      });
    }
    case InputForm::kJsonl: {
      const Shingler shingler = make_shingler(options);
      const std::string field = text_field(options);
      JsonRecord record;
      return read_lines(bytes, options, sink, [&](auto line, Keys& keys) {
        record.parse(trimmed(line));
        shingler.append_keys(record.text(field), keys);
      });
    }
  }
}

}  // namespace tabsketch::cli
