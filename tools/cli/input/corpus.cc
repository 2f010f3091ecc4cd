#include "tools/cli/input/corpus.h"

#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <optional>
#include <thread>
#include <utility>

#include "tabsketch/threads.h"
#include "tools/cli/format.h"
#include "tools/cli/input/file_list.h"
#include "tools/cli/input/key_reader.h"
#include "tools/cli/input/text_reader.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {
namespace {

// A batch is measured in units that fit a core's cache. One thread takes one
// at a time; several take more, to be worth the wait for each other's start.
constexpr std::size_t kUnitDocuments = 256;
constexpr std::size_t kUnitBytes = std::size_t{256} << 10;

std::size_t units_per_batch(std::size_t threads) {
  return threads == 1 ? 1 : std::min<std::size_t>(8 * threads, 256);
}

std::size_t thread_count(const Options& options) {
  constexpr std::size_t kMostThreads = 256;
  return std::clamp<std::size_t>(options.threads != 0
                                     ? options.threads
                                     : std::thread::hardware_concurrency(),
                                 1, kMostThreads);
}

std::uint64_t size_on_disk(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 ? status.st_size : 0;
}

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
  for (std::size_t i = thread_count(options); i > 0; --i) {
    workers_.emplace_back(options_, sketcher_);
  }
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
  for (const std::string& path : files_) {
    const std::uint64_t before = bytes_read_;
    if (has_records(path)) {
      read_records(path);
    } else {
      enqueue(path);
    }
    if (total_bytes_ != 0) bytes_read_ = before + size_on_disk(path);
  }
  advance();
  visit_all(sketched_);
  clear_progress();
}

// An error waits in the batch for its turn, so that the first is the one shown.
void Corpus::read_records(const std::string& path) {
  const std::uint64_t before = bytes_read_;
  std::optional<ByteReader> bytes;
  std::optional<LineReader> lines;
  for (bool more = true; more;) {
    std::optional<std::string_view> line;
    std::optional<FileError> problem;
    try {
      if (!lines) lines.emplace(bytes.emplace(path), options_.max_record);
      line = lines->next();
      more = line.has_value();
      bytes_read_ = before + bytes->offset();
    } catch (const LongLine& error) {
      problem = error;
    } catch (const FileError& error) {
      problem = error;
      more = false;
    }
    if (problem) {
      enqueue(path).error = std::move(problem);
      advance();  // At once, because a line that is too long may never end.
      visit_all(sketched_);
    } else if (line && (options_.input == InputForm::kLines ||
                        !trimmed(content_of(*line)).empty())) {
      enqueue(path, lines->number(), *line);
    }
  }
}

Document& Corpus::enqueue(const std::string& path, std::uint64_t line,
                          std::string_view record) {
  std::vector<char>& records = filling_.records;
  const std::size_t units = units_per_batch(workers_.size());
  const std::size_t needed = record.size() + JsonRecord::kPadding;
  if (filling_.documents.size() >= kUnitDocuments * units ||
      records.size() + needed > records.capacity()) {
    advance();
    records.reserve(std::max(needed, kUnitBytes * units));
  }
  const char* const copy = records.data() + records.size();
  records.insert(records.end(), record.begin(), record.end());
  records.resize(records.size() + JsonRecord::kPadding);
  Document& document = filling_.documents.emplace_back();
  document.path = &path;
  document.line = line;
  document.record = {copy, record.size()};
  return document;
}

// One worker visits the batch before, and then joins the others in sketching.
void Corpus::advance() {
  std::vector<Document>& documents = filling_.documents;
  std::atomic<std::size_t> next = 0;
  const auto work = [&](std::size_t worker, std::size_t /*end*/) {
    if (worker == 0) visit_all(sketched_);
    for (std::size_t i = next++; i < documents.size(); i = next++) {
      if (!documents[i].error) workers_[worker].sketch(documents[i]);
    }
  };
  parallel_for(std::min(workers_.size(), documents.size() + 1), 1,
               workers_.size(), work);
  std::swap(filling_, sketched_);
}

void Corpus::visit_all(Batch& batch) {
  for (Document& document : batch.documents) {
    if (document.error) {
      reject(*document.error);
      continue;
    }
    ++documents_;
    if (document.sketch->empty()) ++empty_;
    visit_(document);
  }
  batch.documents.clear();
  batch.records.clear();
  show_progress(total_bytes_ == 0 ? -1
                                  : static_cast<double>(bytes_read_) /
                                        static_cast<double>(total_bytes_),
                documents_);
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
