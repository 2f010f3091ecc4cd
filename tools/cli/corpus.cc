#include "tools/cli/corpus.h"

#include <sys/stat.h>

#include <algorithm>

#include "sketches/batch.h"
#include "tools/cli/file_list.h"
#include "tools/cli/format.h"
#include "tools/cli/json_record.h"
#include "tools/cli/key_reader.h"
#include "tools/cli/messages.h"
#include "tools/cli/stored_file.h"
#include "tools/cli/text_reader.h"

namespace tabsketch::cli {
namespace {

// Enough to be worth the start of threads, and little enough to stay in cache.
constexpr std::size_t kBatchDocuments = 1024;
constexpr std::size_t kBatchBytes = std::size_t{4} << 20;

std::uint64_t size_on_disk(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? status.st_size : 0;
}

// One thread's means to sketch documents.
class DocumentSketcher {
 public:
  DocumentSketcher(const Options& options, const AlignedSketcher& sketcher)
      : options_(options),
        sketcher_(sketcher),
        shingler_(make_shingler(options)),
        field_(text_field(options)) {}

  void sketch_file(const std::string& path, Document& document) const {
    const InputForm form = form_of(path, options_);
    ByteReader bytes(path, is_raw(form));
    bytes.limit_to(options_.max_record);
    if (is_stored(bytes)) {
      throw FileError(bytes.name(), "a stored sketch or index, not a document");
    }
    AlignedStream stream = sketcher_.stream();
    read_keys(bytes, form, options_, [&](auto keys) {
      stream.add(keys);
      if (!options_.exact) return;
      document.keys.insert(document.keys.end(), keys.begin(), keys.end());
    });
    document.name.text = path;
    document.sketch = stream.sketch();
  }

  void sketch_record(const std::string& path, Document& document) {
    std::string_view text = trimmed(content_of(document.record));
    const bool is_json = options_.input != InputForm::kLines;
    if (is_json) {
      if (!json_) json_.emplace();
      json_->parse(text);
      text = json_->text(field_);
    }
    document.name = is_json && options_.id_field
                        ? json_->name(*options_.id_field)
                        : Name{path + ":" + std::to_string(document.line)};
    keys_.clear();
    shingler_.append_keys(text, keys_);
    document.sketch = sketcher_.sketch(keys_);
    if (options_.exact) document.keys = keys_;
  }

 private:
  const Options& options_;
  const AlignedSketcher& sketcher_;
  Shingler shingler_;
  std::string field_;
  std::optional<JsonRecord> json_;
  std::vector<std::uint64_t> keys_;
};

}  // namespace

AlignedParameters aligned_parameters(const Options& options) {
  const SketchKind kind = options.sketch.value_or(SketchKind::kFast);
  if (kind != SketchKind::kFast && kind != SketchKind::kMinHash) {
    throw UsageError("searching needs --sketch fast or --sketch minhash");
  }
  return {
      kind == SketchKind::kFast ? AlignedKind::kFast : AlignedKind::kMinHash,
      options.size.value_or(AlignedParameters().size),
      options.seed.value_or(0)};
}

std::string summary_of(const LshPlan& plan) {
  return counted(plan.bands(), "band") + " of " + counted(plan.rows(), "slot") +
         ", predicted candidate recall " + fixed(plan.recall(), 3) + " at " +
         json_number(plan.threshold());
}

Corpus::Corpus(const Options& options, const AlignedParameters& parameters)
    : options_(options), sketcher_(parameters) {
  options_.seed = parameters.seed;
  make_shingler(options_);  // Refuses a bad width even if there are no files.
  if (std::count(options.paths.begin(), options.paths.end(), "-") > 1) {
    throw UsageError("stdin can be read only once");
  }
  files_ = list_files(options.paths, [&](const auto& error) { reject(error); });
  if ((options.field || options.id_field) && !files_.empty() &&
      std::none_of(files_.begin(), files_.end(), [&](const auto& path) {
        return form_of(path, options) == InputForm::kJsonl;
      })) {
    throw UsageError("--field and --id-field need --input jsonl");
  }
  if (!shows_progress()) return;
  for (const std::string& path : files_) total_bytes_ += size_on_disk(path);
}

bool Corpus::has_records(const std::string& path) const {
  const InputForm form = form_of(path, options_);
  return form == InputForm::kLines || form == InputForm::kJsonl;
}

std::string Corpus::label() const {
  Options options = options_;
  if (options.input == InputForm::kLines) options.input = InputForm::kText;
  return keys_label(options);
}

std::string Corpus::summary() const {
  return counted(documents_, "document") + " (" + std::to_string(empty_) +
         " empty" +
         (options_.skip_bad ? "; " + std::to_string(skipped_) + " bad skipped)"
                            : ")");
}

void Corpus::read(const std::function<void(Document&)>& visit) {
  visit_ = visit;
  for (std::size_t file = 0; file < files_.size(); ++file) {
    const std::uint64_t before = bytes_read_;
    if (has_records(files_[file])) {
      read_records(file);
    } else {
      enqueue(file, 0);
    }
    if (total_bytes_ != 0) bytes_read_ = before + size_on_disk(files_[file]);
    if (batch_.size() >= kBatchDocuments) flush();
  }
  flush();
  clear_progress();
}

// An error waits in the batch for its turn, so that the first is the one shown.
void Corpus::read_records(std::size_t file) {
  const std::uint64_t before = bytes_read_;
  std::optional<ByteReader> bytes;
  std::optional<LineReader> lines;
  for (bool more = true; more;) {
    try {
      if (!lines)
        lines.emplace(bytes.emplace(files_[file]), options_.max_record);
      const auto line = lines->next();
      if (!line) return;
      if (options_.input == InputForm::kLines ||
          !trimmed(content_of(*line)).empty()) {
        enqueue(file, lines->number()).record = *line;
        batch_bytes_ += line->size();
      }
    } catch (const LongLine& error) {
      enqueue(file, 0).error = error;
      flush();
    } catch (const FileError& error) {
      enqueue(file, 0).error = error;
      more = false;
    }
    if (batch_.size() >= kBatchDocuments || batch_bytes_ >= kBatchBytes) {
      if (more) bytes_read_ = before + bytes->offset();
      flush();
    }
  }
}

Document& Corpus::enqueue(std::size_t file, std::uint64_t line) {
  Document& document = batch_.emplace_back();
  document.file = file;
  document.line = line;
  return document;
}

void Corpus::flush() {
  const std::size_t grain = batch_.size() / 64 + 1;
  internal::parallel_for(batch_.size(), grain, options_.threads,
                         [&](std::size_t begin, std::size_t end) {
                           sketch_all({&batch_[begin], end - begin});
                         });
  for (Document& document : batch_) {
    if (document.error) {
      reject(*document.error);
      continue;
    }
    ++documents_;
    if (document.sketch->empty()) ++empty_;
    visit_(document);
  }
  batch_.clear();
  batch_bytes_ = 0;
  show_progress(total_bytes_ == 0 ? -1
                                  : static_cast<double>(bytes_read_) /
                                        static_cast<double>(total_bytes_),
                documents_);
}

void Corpus::sketch_all(std::span<Document> documents) const {
  DocumentSketcher sketcher(options_, sketcher_);
  for (Document& document : documents) {
    if (document.error) continue;
    const std::string& path = files_[document.file];
    try {
      if (document.line == 0) {
        sketcher.sketch_file(path, document);
      } else {
        sketcher.sketch_record(path, document);
      }
    } catch (const BadRecord& error) {
      document.error.emplace(
          display_name(path) + ":" + std::to_string(document.line),
          error.what());
    } catch (const FileError& error) {
      document.error = error;
    }
    auto& keys = document.keys;
    std::sort(keys.begin(), keys.end());
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
    keys.shrink_to_fit();
  }
}

void Corpus::reject(const FileError& error) {
  constexpr std::uint64_t kMostShown = 20;
  if (!options_.skip_bad) {
    throw Error(error.what() + std::string(" (--skip-bad would go on)"));
  }
  if (++skipped_ <= kMostShown) say(std::string("skipped ") + error.what());
  if (skipped_ == kMostShown + 1) say("further bad input is only counted");
}

}  // namespace tabsketch::cli
