#include "src/corpus/jobs/stored_index.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "src/corpus/format.h"
#include "src/corpus/records/stored_file.h"

namespace tabsketch::corpus {

namespace {

std::optional<FileStatus> status_on_disk(const std::string& path) {
  const auto status = path == "-" ? std::nullopt : status_of(path);
  return status && status->kind == FileStatus::Kind::kFile ? status
                                                           : std::nullopt;
}

bool starts_like(const std::string& path, bool (*test)(ByteReader&)) try {
  if (!status_on_disk(path)) return false;
  ByteReader bytes(path);
  return test(bytes);
} catch (const BadInput&) {
  return false;  // Whoever reads it as other input will say what is wrong.
} catch (const DamagedFile&) {
  return false;
} catch (const FormatError&) {
  return false;
}

}  // namespace

// One that is missing, empty or damaged must get open_index()'s error. As other
// input it would be a document, or be skipped.
bool is_index(const std::string& path) {
  if (!without_compression_extension(path).ends_with(".tsk")) {
    return starts_like(path, is_stored);
  }
  const std::optional<FileStatus> status = status_of(path);
  return !status || status->kind != FileStatus::Kind::kFolder;
}

bool has_index_header(const std::string& path) {
  return starts_like(path, [](ByteReader& bytes) {
    return peek_header(bytes).kind == StoredKind::kLshIndex;
  });
}

DiskIndex open_index(ByteReader& bytes) try {
  if (bytes.peek().empty())
    throw FormatError("the file is empty, not an index");
  if (bytes.is_direct()) {
    const auto read = [file = bytes.file()](std::uint64_t offset, auto out) {
      char* const to = reinterpret_cast<char*>(out.data());
      if (file->read_at(offset, to, out.size()) < out.size()) {
        throw file_changed(file->name());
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

StoredIndex::StoredIndex(std::string path)
    : path_(std::move(path)),
      status_(status_on_disk(path_)),
      index_(std::make_unique<DiskIndex>(open_index(path_))),
      plan_(index_->plan()),
      size_(index_->size()) {}

void StoredIndex::close() {
  if (status_) index_.reset();
}

void StoredIndex::reopen() {
  if (index_) return;
  check_unchanged();
  index_ = std::make_unique<DiskIndex>(open_index(path_));
}

void StoredIndex::check_unchanged() const {
  if (status_ && status_ != status_of(path_)) {
    throw file_changed(display_name(path_));
  }
}

void StoredIndex::warn_if_below(double threshold, Run& run) const {
  if (threshold >= plan_.threshold()) return;
  run.warn("the index was made for threshold " +
           json_number(plan_.threshold()) + "; at " + json_number(threshold) +
           " its predicted recall is only " +
           fixed(plan_.recall(threshold), 3));
}

AlignedParameters StoredIndex::adopt(Settings& options) const {
  const AlignedParameters& parameters = plan_.parameters();
  const auto check = [&](const std::string& subject, const std::string& stored,
                         const std::string& given) {
    if (stored == given) return;
    throw FileError(
        display_name(path_),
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

void refuse_whole(const ReadOptions& reading) {
  if (reading.whole) {
    throw InvalidArgument("--whole is only for compare, count and sketch");
  }
}

}  // namespace tabsketch::corpus
