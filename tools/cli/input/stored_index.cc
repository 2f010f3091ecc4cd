#include "tools/cli/input/stored_index.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "tools/cli/format.h"
#include "tools/cli/input/key_maker.h"
#include "tools/cli/input/stored_file.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {

bool is_index(const std::string& path) {
  const std::optional<FileStatus> status = status_of(path);
  if (path == "-" || !status || status->kind != FileStatus::Kind::kFile) {
    return false;
  }
  try {
    ByteReader bytes(path);
    return peek_header(bytes).kind == StoredKind::kLshIndex;
  } catch (const Error&) {
    return false;  // Whoever reads it as other input will say what is wrong.
  }
}

DiskIndex open_index(ByteReader& bytes) try {
  if (bytes.is_direct()) {
    const auto read = [file = bytes.file()](std::uint64_t offset, auto out) {
      char* const to = reinterpret_cast<char*>(out.data());
      if (file->read_at(offset, to, out.size()) < out.size()) {
        throw FileError(file->name(), "the file shrank while it was in use");
      }
    };
    return {read, bytes.status()->size};
  }
  const auto all =
      std::make_shared<std::vector<std::uint8_t>>(read_stored_bytes(bytes));
  const auto read = [all](std::uint64_t offset, auto out) {
    std::copy_n(all->begin() + offset, out.size(), out.begin());
  };
  return {read, all->size()};
} catch (const FormatError& error) {
  throw FileError(bytes.name(), error.what());
}

DiskIndex open_index(const std::string& path) {
  ByteReader bytes(path);
  return open_index(bytes);
}

Name name_in(const DiskIndex& index, std::uint64_t id) {
  DocumentName name = index.name(id);
  return {std::move(name.text), name.is_number};
}

void warn_if_below(const LshPlan& plan, double threshold) {
  if (threshold >= plan.threshold()) return;
  warn("the index was made for threshold " + json_number(plan.threshold()) +
       "; at " + json_number(threshold) + " its predicted recall is only " +
       fixed(plan.recall(threshold), 3));
}

AlignedParameters adopt_index(const DiskIndex& index, const std::string& path,
                              Options& options) {
  AlignedParameters parameters = index.plan().parameters();
  const auto check = [&](const std::string& subject, const std::string& stored,
                         const std::string& given) {
    if (stored == given) return;
    throw FileError(
        display_name(path),
        "its " + subject + " " + stored + ", but the options ask for " + given);
  };
  const SketchKind kind = parameters.kind == AlignedKind::kFast
                              ? SketchKind::kFast
                              : SketchKind::kMinHash;
  options.sketch = options.sketch.value_or(kind);
  options.size = options.size.value_or(parameters.size);
  options.seed = options.seed.value_or(parameters.seed);
  options.hash = options.hash.value_or(parameters.hash);
  adopt_keys(parameters.keys, options);
  const AlignedParameters given = aligned_parameters(options);
  check("sketch is", std::string(name_of(parameters.kind)),
        std::string(name_of(given.kind)));
  check("size is", std::to_string(parameters.size), std::to_string(given.size));
  check("seed is", std::to_string(parameters.seed), std::to_string(given.seed));
  check("hash is", option_for(parameters.hash), option_for(given.hash));
  if (parameters.keys.stated()) {
    check("keys are", label_of(parameters.keys), label_of(given.keys));
  }
  return given;
}

}  // namespace tabsketch::cli
