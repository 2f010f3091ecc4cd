// Corpus::write_kept(): the second reading, which copies records.

#include <algorithm>
#include <utility>

#include "tools/cli/format.h"
#include "tools/cli/input/corpus.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {
namespace {

// Writes records in one layout, or with none the names of files.
class KeptWriter {
 public:
  KeptWriter(const Layout* layout, OutputFile& output)
      : layout_(layout), output_(output) {
    if (layout == nullptr) return;
    if (layout->is_array) output.write("[");
    if (layout->had_mark) output.write(kByteOrderMark);
    if (layout->head.ends_with("\r\n")) line_end_ = "\r\n";
    if (!layout->head.empty()) add_line(layout->head);
  }

  // An empty file may lie among records.
  void add_file(const std::string& path) {
    if (layout_ == nullptr) output_.write(printable(path) + "\n");
  }

  // The bytes must last until flush().
  void add_record(std::string_view bytes, const Layout& from) {
    if (from.form != InputForm::kJson) return add_line(bytes);
    flush();
    if (from.is_array && std::exchange(has_items_, true)) output_.write(",");
    output_.write(from.is_array ? bytes : trimmed(bytes));
    if (!from.is_array) output_.write("\n");
  }

  void flush() { output_.write(std::exchange(run_, {})); }

  void finish() {
    flush();
    if (layout_ != nullptr && layout_->is_array) output_.write("\n]\n");
  }

 private:
  // Neighbours are written as one, and so are not copied to a buffer.
  void add_line(std::string_view line) {
    if (run_.data() + run_.size() != line.data()) flush();
    run_ = {line.data() - run_.size(), run_.size() + line.size()};
    if (is_line_end(line.back())) return;
    flush();
    output_.write(line_end_);
  }

  const Layout* layout_;
  OutputFile& output_;
  std::string_view line_end_ = "\n";
  std::string_view run_;
  bool has_items_ = false;
};

void warn_if_misnamed(const std::string& path, const Layout* layout) {
  const std::optional<InputForm> named = form_named(path);
  if (!named) return;
  if (layout == nullptr) {
    warn(printable(path), "holds the names of files, as each was one document");
  } else if (layout->is_table() != (named >= InputForm::kCsv) ||
             (layout->is_array && named == InputForm::kJsonl)) {
    if (layout->form == InputForm::kLines) return;
    warn(printable(path),
         "the records keep the form of the input, whatever this name says");
  }
}

}  // namespace

void Corpus::write_kept(const std::function<bool(std::uint64_t)>& keep,
                        OutputFile& output) {
  // Without records, a table still has its header and an array its brackets.
  for (const Source& source : sources_) {
    if (model_ == nullptr && source.layout) model_ = &source;
  }
  const Layout* layout = model_ != nullptr ? model_->layout.get() : nullptr;
  if (documents_ != 0) warn_if_misnamed(output.path(), layout);
  KeptWriter writer(layout, output);

  std::uint64_t number = 0;
  const auto copy = [&](const Source& source, const Cut& cut) {
    if (cut.error && !source.broke_off) std::rethrow_exception(cut.error);
    if (source.is_document && keep(number++)) writer.add_file(source.path);
    for (const Span& span : cut.spans) {
      if (std::binary_search(source.skipped.begin(), source.skipped.end(),
                             span.offset)) {
        continue;
      }
      if (number == documents_ || span.bytes.empty()) {
        throw Error("the input changed while it was in use");
      }
      if (keep(number++)) writer.add_record(span.bytes, *source.layout);
    }
    writer.flush();
    draw_progress(source, cut.is_first, cut.file_offset, number, "writing");
  };

  // A cut waits whole for its turn, and its memory then serves another.
  std::mutex mutex;
  std::vector<std::shared_ptr<Cut>> spare;
  Pipeline pass = pipeline(Reading::kAgain);
  pass.work = [&](std::size_t source, SourceReader& /*reader*/, Cut& cut,
                  std::size_t /*worker*/) {
    const std::lock_guard lock(mutex);
    if (spare.empty()) spare.push_back(std::make_shared<Cut>());
    const std::shared_ptr<Cut> held = std::move(spare.back());
    spare.pop_back();
    std::swap(*held, cut);
    const auto deliver = [&, source, held] {
      copy(sources_[source], *held);
      const std::lock_guard relock(mutex);
      spare.push_back(held);
    };
    return Delivery{deliver,
                    held->buffer.size() + held->spans.size() * sizeof(Span)};
  };
  pass.run();
  clear_progress();
  for (const Source& source : sources_) {
    if (source.layout && source.status && !source.copy) {
      source.check_unchanged(status_of(source.path));
    }
  }
  if (number != documents_)
    throw Error("the input changed while it was in use");
  writer.finish();
}

}  // namespace tabsketch::cli
