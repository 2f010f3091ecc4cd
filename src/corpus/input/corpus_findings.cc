// What Corpus::read() makes of each finding, in input order: a warning, a count
// of what is skipped, or an error.

#include <string>

#include "src/corpus/format.h"
#include "src/corpus/input/corpus.h"

namespace tabsketch::corpus {
namespace {

// Whether their records can follow each other in one file.
bool share_form(const Layout* a, const Layout* b) {
  if (a == nullptr || b == nullptr) return a == b;
  if (a->encoding != b->encoding) return false;
  if (a->is_table() || b->is_table()) {
    return a->delimiter == b->delimiter && a->column_names == b->column_names;
  }
  return a->is_array == b->is_array && a->is_wrapped() == b->is_wrapped();
}

bool is_named_stored(const Source& source) {
  return !source.in_folder &&
         has_extension(without_compression_extension(source.path), ".tsk");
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

InvalidArgument no_fields_in_input() {
  return InvalidArgument(
      "--field, --id-field and --whole need records, but the input is neither "
      "JSON nor a table with such a column; --input jsonl, json, csv or tsv "
      "says which it is");
}

void Corpus::note_opening(Source& source, const Opening& opening) {
  const Recognition& found = opening.recognition;
  source.first_document = documents_;
  may_be_records_ = found.could_be_records;
  if (found.binary) return note_binary(source, *found.binary);
  if (opening.description.empty()) return;  // It could not be opened.
  ++files_by_form_[opening.description];
  has_records_ = has_records_ || source.layout;
  if (const Layout* layout = source.layout.get()) {
    forms_.add({layout->is_table(), layout->is_wrapped()});
  }
  const std::string name = display_name(source.path);
  if (needs_.takes_stored && is_named_stored(source)) {
    throw FileError(
        name,
        "not a stored sketch or index: it is empty, or its start is damaged");
  }
  for (const std::string& assumption : found.assumptions)
    run_.warn(name, assumption);
  if (!needs_.one_form || source.layout) return;
  // The name would take the place of the records.
  if (source.path == "-" || source.path == "/dev/stdin" ||
      (found.could_be_records && form_named(needs_.output))) {
    throw InvalidArgument(
        name +
        " is one document, so -o would write only its name; "
        "--field NAME or --input lines reads records from it");
  }
}

void Corpus::note_binary(const Source& source, const BinaryFormat& format) {
  const std::string name = display_name(source.path);
  if (!source.in_folder) {
    if (needs_.takes_stored && format.name == kStoredFormat)
      throw FileError(name, refusal_of(format));
    if (needs_.takes_stored && format.name == "binary") {
      throw FileError(
          name,
          refusal_of(format) +
              ". If it was a stored sketch or index, its start is damaged");
    }
    return reject_file(source, BadInput(name, refusal_of(format)));
  }
  if (++skipped_by_format_[format.name] == 1 && !format.advice.empty()) {
    run_.warn(name, "skipped: " + refusal_of(format));
  }
}

// Whether the job can use the documents of this source.
void Corpus::check_fit(const Source& source) {
  forms_.any = true;
  if (!source.layout && (needs_.score_field || needs_.new_field)) {
    throw InvalidArgument(
        display_name(source.path) + " is one text, but " +
        (needs_.score_field ? "--keep max:FIELD" : "--annotate") +
        " needs records with fields, as JSON and tables have");
  }
  if (!needs_.one_form || model_ == &source) return;
  if (model_ == nullptr) model_ = &source;
  if (share_form(model_->layout.get(), source.layout.get())) return;
  const std::string both =
      display_name(model_->path) + " and " + display_name(source.path);
  throw InvalidArgument(
      model_->layout && source.layout
          ? "-o writes records of one form, with one header, but these "
            "differ: " +
                both
          : "-o writes either records or file names, but the input has both: " +
                both);
}

void Corpus::note_findings(std::size_t number,
                           const Chunk::Findings& findings) {
  Source& source = sources_[number];
  documents_ += findings.documents;
  source.documents += findings.documents;
  source.is_document = !source.layout && findings.documents != 0;
  for (const std::string_view assumption : findings.assumptions) {
    run_.warn(display_name(source.path), std::string(assumption));
  }
  // A file that is being rewritten can show any fault.
  if (source.status && (findings.error || !findings.bad_records.empty())) {
    source.check_unchanged(status_of(source.path));
  }
  for (const auto& [offset, error] : findings.bad_records) {
    reject(error, source.documents != 0);
    if (needs_.will_write) skipped_.emplace_back(number, offset);
  }
  if (!findings.error) return;
  try {
    std::rethrow_exception(findings.error);
  } catch (const DamagedFile& error) {
    if (!options_.skip_bad) throw;
    throw Error(
        error.what() +
        std::string(" (--skip-bad cannot tell which records are sound)"));
  } catch (const BadInput& error) {
    // The rest of the wrapper is lost, and could not be written.
    if (needs_.will_write && source.layout && source.layout->is_wrapped())
      throw;
    reject_file(source, error);
    source.broke_off = true;
  }
}

void Corpus::note_end(const Source& source) {
  if (source.layout && source.documents == 0 && bad_ > bad_before_ + 1) {
    run_.warn(display_name(source.path),
              "none of its records is good, so all of it is skipped");
  }
  bad_before_ = bad_;
}

void Corpus::reject_file(const Source& source, const BadInput& error) {
  if (needs_.takes_stored && is_named_stored(source)) throw FileError(error);
  if (may_be_records_ && options_.skip_bad) {
    throw Error(
        error.what() +
        std::string(
            " (--skip-bad leaves out no file that may hold sound records)"));
  }
  reject(error, source.documents != 0);
}

// Where nothing of a file is good, the options are more likely at fault, and to
// recommend --skip-bad would lose all of it.
void Corpus::reject(const BadInput& error, bool is_among_good) {
  constexpr std::uint64_t kMostShown = 20;
  if (!options_.skip_bad) {
    throw Error(error.what() +
                std::string(is_among_good ? " (--skip-bad would go on)" : ""));
  }
  if (++bad_ <= kMostShown) run_.note(std::string("skipped ") + error.what());
  if (bad_ == kMostShown + 1) run_.note("further bad input is only counted");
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
  if (needs_.is_reference) {
    if (!skipped.empty()) run_.note("--against: skipped " + skipped);
    return;
  }
  // The jobs that pool keys have no other summary, and need none if the
  // input was read as it was asked to be.
  if (needs_.pools_keys && bad_ != 0)
    add(skipped, std::to_string(bad_) + " bad");
  if (needs_.pools_keys && skipped.empty() && (options_.input || !has_records_))
    return;
  run_.note("read " + (forms.empty() ? "no file" : forms) +
            (skipped.empty() ? "" : "; skipped " + skipped));
}

void Corpus::check_outcome() const {
  const bool would_mislead = needs_.pools_keys || !needs_.output.empty();
  const bool left_out = !skipped_by_format_.empty() || hidden_ != 0;
  if (documents_ == 0 && (bad_ != 0 || (left_out && would_mislead))) {
    throw Error("all of the input was skipped, so there is no result");
  }
  if (needs_.needs_fields && names_fields(options_) && !has_records_ &&
      !files_by_form_.empty()) {
    throw no_fields_in_input();
  }
  if (needs_.needs_fields && !needs_.is_reference) {
    check_options_were_used(options_, forms_);
  }
}

}  // namespace tabsketch::corpus
