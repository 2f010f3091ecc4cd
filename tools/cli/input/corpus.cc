#include "tools/cli/input/corpus.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "tabsketch/threads.h"
#include "tools/cli/format.h"
#include "tools/cli/input/stored_file.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {
namespace {

std::uint64_t size_on_disk(const Source& source) {
  return source.status && source.status->kind == FileStatus::Kind::kFile
             ? source.status->size
             : 0;
}

// Whether their records can follow each other in one file.
bool share_form(const Layout* a, const Layout* b) {
  if (a == nullptr || b == nullptr) return a == b;
  if (a->is_table() || b->is_table()) {
    return a->delimiter == b->delimiter && a->column_names == b->column_names;
  }
  return a->is_array == b->is_array;
}

std::string refusal_of(const BinaryFormat& format) {
  if (format.name == kStoredFormat) {
    return "a stored sketch or index, not a document";
  }
  return "this is " + std::string(format.name) + " data, not text; " +
         std::string(format.advice.empty()
                         ? "--input text reads it as text anyway"
                         : format.advice);
}

}  // namespace

std::size_t thread_count(const Options& options) {
  constexpr std::size_t kMostThreads = 256;
  return std::min(options.threads != 0 ? options.threads : available_threads(),
                  kMostThreads);
}

UsageError no_fields_in_input() {
  return UsageError(
      "--field, --id-field and --whole need records, but the input is neither "
      "JSON nor a table with such a column; --input jsonl, json, csv or tsv "
      "says which it is");
}

Corpus::Corpus(const Options& options, const std::vector<std::string>& paths,
               const CorpusOptions& needs)
    : options_(options), needs_(needs), threads_(thread_count(options)) {
  if (std::count(paths.begin(), paths.end(), "-") > 1) {
    throw UsageError("stdin can be read only once");
  }
  if (names_fields(options) && options.input &&
      options.input < InputForm::kJsonl) {
    throw UsageError(
        "--field, --id-field and --whole need --input jsonl, json, csv or tsv, "
        "or no --input; --field NAME --whole counts a field's values");
  }
  FileList list = list_files(paths, options.input == InputForm::kText,
                             [&](const FileError& error) { reject(error); });
  hidden_ = list.hidden;
  repeats_ = list.repeats;
  sources_.resize(list.files.size());
  for (std::size_t i = 0; i < sources_.size(); ++i) {
    static_cast<ListedFile&>(sources_[i]) = std::move(list.files[i]);
    total_bytes_ += size_on_disk(sources_[i]);
  }
}

void Corpus::adopt(const std::string& path,
                   std::unique_ptr<ByteReader> opened) {
  const auto source = std::find_if(
      sources_.begin(), sources_.end(),
      [&](const Source& each) { return each.path == path && !each.opened; });
  if (source != sources_.end()) source->opened = std::move(opened);
}

void Corpus::refuse_to_overwrite(const std::string& output) const {
  const std::optional<FileStatus> out =
      output == "-" ? File::standard_output().status() : status_of(output);
  if (!out || out->kind != FileStatus::Kind::kFile) return;
  for (const Source& source : sources_) {
    const std::optional<FileStatus> in =
        source.path == "-" ? File::open("-").status() : source.status;
    if (in != out) continue;
    // The index of a folder may lie in it.
    if (source.in_folder && !needs_.will_write) {
      ByteReader bytes(source.path);
      if (is_stored(bytes)) continue;
    }
    throw UsageError("the output would overwrite the input " +
                     display_name(source.path));
  }
}

Pipeline Corpus::pipeline(Reading reading) {
  bytes_begun_ = 0;
  Pipeline pipeline;
  pipeline.sources = sources_.size();
  pipeline.threads = threads_;
  pipeline.read_ahead = needs_.read_ahead;
  pipeline.open = [this, reading](std::size_t number) {
    return std::make_shared<SourceReader>(sources_[number], options_, reading);
  };
  return pipeline;
}

void Corpus::read(const std::function<Delivery(Chunk&)>& work) {
  std::deque<Chunk::Workspace> workspaces;
  while (workspaces.size() < threads_) workspaces.emplace_back(options_);
  Pipeline pass = pipeline(needs_.will_write   ? Reading::kBeforeAnother
                           : needs_.pools_keys ? Reading::kKeys
                                               : Reading::kDocuments);
  pass.work = [&](std::size_t number, SourceReader& reader, Cut& cut,
                  std::size_t worker) {
    Source& source = sources_[number];
    Chunk chunk(options_, source, number, reader, cut, worker,
                workspaces[worker]);
    Delivery result;
    if (chunk.is_whole_file() || !cut.spans.empty()) result = work(chunk);
    Chunk::Findings findings = chunk.finish();
    std::optional<Opening> opening;
    if (cut.is_first) opening = {reader.recognition(), reader.description()};
    constexpr std::size_t kBytesOfError = 256;
    result.bytes += kBytesOfError * findings.bad_records.size();
    result.deliver =
        [this, &source, offset = cut.file_offset, opening = std::move(opening),
         findings = std::move(findings), deliver = std::move(result.deliver)] {
          if (opening) note_opening(source, *opening);
          if (findings.documents != 0 && !findings.is_empty_file)
            check_one_form(source);
          if (deliver) deliver();
          note_findings(source, findings);
          draw_progress(source, opening.has_value(), offset, documents_,
                        needs_.label);
        };
    return result;
  };
  pass.run();
  clear_progress();
  report();
  check_outcome();
}

void Corpus::note_opening(Source& source, const Opening& opening) {
  const Recognition& found = opening.recognition;
  if (found.binary) return note_binary(source, *found.binary);
  if (opening.description.empty()) return;  // It could not be opened.
  ++files_by_form_[opening.description];
  has_records_ = has_records_ || source.layout;
  const std::string name = display_name(source.path);
  if (!found.assumption.empty()) warn(name, found.assumption);
  if (!needs_.will_write || source.layout) return;
  // The name would take the place of the records.
  if (source.path == "-" || source.path == "/dev/stdin" ||
      (found.could_be_records && form_named(options_.output))) {
    throw UsageError(name +
                     " is one document, so -o would write only its name; "
                     "--field NAME or --input lines reads records from it");
  }
}

void Corpus::note_binary(const Source& source, const BinaryFormat& format) {
  const std::string name = display_name(source.path);
  if (!source.in_folder) return reject(FileError(name, refusal_of(format)));
  if (++skipped_by_format_[format.name] == 1 && !format.advice.empty()) {
    warn(name, "skipped: " + refusal_of(format));
  }
}

void Corpus::check_one_form(const Source& source) {
  if (!needs_.will_write || model_ == &source) return;
  if (model_ == nullptr) model_ = &source;
  if (share_form(model_->layout.get(), source.layout.get())) return;
  const std::string both =
      display_name(model_->path) + " and " + display_name(source.path);
  throw UsageError(
      model_->layout && source.layout
          ? "-o writes records of one form, with one header, but these "
            "differ: " +
                both
          : "-o writes either records or file names, but the input has both: " +
                both);
}

void Corpus::note_findings(Source& source, const Chunk::Findings& findings) {
  documents_ += findings.documents;
  source.is_document = !source.layout && findings.documents != 0;
  for (const std::string_view assumption : findings.assumptions) {
    warn(display_name(source.path), std::string(assumption));
  }
  for (const auto& [offset, error] : findings.bad_records) {
    reject(error);
    if (needs_.will_write) source.skipped.push_back(offset);
  }
  if (!findings.error) return;
  try {
    std::rethrow_exception(findings.error);
  } catch (const DamagedFile& error) {
    if (!options_.skip_bad) throw;
    throw Error(
        error.what() +
        std::string(" (--skip-bad cannot tell which records are sound)"));
  } catch (const FileError& error) {
    reject(error);
    source.broke_off = true;
  }
}

void Corpus::reject(const FileError& error) {
  constexpr std::uint64_t kMostShown = 20;
  if (!options_.skip_bad) {
    throw Error(error.what() + std::string(" (--skip-bad would go on)"));
  }
  if (++bad_ <= kMostShown) say(std::string("skipped ") + error.what());
  if (bad_ == kMostShown + 1) say("further bad input is only counted");
}

void Corpus::draw_progress(const Source& source, bool is_first,
                           std::uint64_t offset, std::uint64_t documents,
                           std::string_view label) {
  if (!shows_progress()) return;
  const std::uint64_t size = size_on_disk(source);
  if (is_first) bytes_begun_ += size;
  const auto done =
      static_cast<double>(bytes_begun_ - size + std::min(offset, size));
  show_progress(
      total_bytes_ == 0 ? -1 : done / static_cast<double>(total_bytes_),
      documents, label);
}

void Corpus::report() const {
  const auto add = [](std::string& list, const std::string& item) {
    list += (list.empty() ? "" : ", ") + item;
  };
  std::string forms;
  for (const auto& [form, files] : files_by_form_) {
    add(forms, counted(files, "file") + " as " + form);
  }
  std::string skipped;
  if (hidden_ != 0) add(skipped, counted(hidden_, "hidden name"));
  for (const auto& [format, files] : skipped_by_format_) {
    add(skipped, counted(files, (format == "binary" ? "" : "binary ") +
                                    std::string(format) + " file"));
  }
  if (repeats_ != 0) add(skipped, counted(repeats_, "repeated path"));
  // The commands that pool keys have no other summary, and need none if the
  // input was read as it was asked to be.
  if (needs_.pools_keys && bad_ != 0)
    add(skipped, std::to_string(bad_) + " bad");
  if (needs_.pools_keys && skipped.empty() && (options_.input || !has_records_))
    return;
  say("read " + (forms.empty() ? "no file" : forms) +
      (skipped.empty() ? "" : "; skipped " + skipped));
}

void Corpus::check_outcome() const {
  const bool would_mislead = needs_.pools_keys || !options_.output.empty();
  const bool left_out = !skipped_by_format_.empty() || hidden_ != 0;
  if (documents_ == 0 && (bad_ != 0 || (left_out && would_mislead))) {
    throw Error("all of the input was skipped, so there is no result");
  }
  if (needs_.needs_fields && names_fields(options_) && !has_records_ &&
      !files_by_form_.empty()) {
    throw no_fields_in_input();
  }
}

std::string Corpus::summary(std::uint64_t empty) const {
  return counted(documents_, "document") + " (" + std::to_string(empty) +
         " empty" +
         (options_.skip_bad ? "; " + std::to_string(bad_) + " bad skipped)"
                            : ")");
}

}  // namespace tabsketch::cli
