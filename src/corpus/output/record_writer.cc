#include "src/corpus/output/record_writer.h"

#include <utility>

#include "src/corpus/records/lines.h"

namespace tabsketch::corpus {

RecordWriter::RecordWriter(const Source& model, const Verdicts& verdicts,
                           CompressedStream& output)
    : model_(model),
      layout_(*model.layout),
      verdicts_(verdicts),
      output_(output) {
  if (!layout_.encoding.empty()) encoder_.emplace(layout_.encoding);
  if (!verdicts.annotate.empty()) {
    annotation_.emplace(verdicts.annotate, layout_);
  }
  if (layout_.had_mark) put(kByteOrderMark);
  const std::string_view head = layout_.head;
  if (layout_.is_array) {
    put(head.empty() ? "[" : head);
  } else if (!head.empty()) {
    if (head.ends_with("\r\n")) line_end_ = "\r\n";
    add_line(head, annotation_ && !layout_.header_row.empty()
                       ? annotation_->in_head(head)
                       : Insertion());
  }
}

void RecordWriter::add(const Reread& part) {
  std::uint64_t number = part.first;
  const Insertion none;
  for (const Span& record : part.records) {
    const bool is_duplicate = verdicts_.is_duplicate(number);
    if (annotation_) {
      std::optional<DocumentName> original;
      if (is_duplicate) original = verdicts_.original_of(number);
      add_record(record.bytes, *part.source.layout,
                 annotation_->in_record(record.bytes, original));
    } else if (!is_duplicate) {
      add_record(record.bytes, *part.source.layout, none);
    }
    ++number;
  }
  flush();
  if (&part.source == &model_) tail_ += part.tail;
}

void RecordWriter::finish() {
  flush();
  if (layout_.is_array) put(tail_.empty() ? "\n]\n" : tail_);
  if (encoder_) output_.write(encoder_->encode({}, /*last=*/true));
}

void RecordWriter::add_record(std::string_view bytes, const Layout& from,
                              const Insertion& insertion) {
  if (from.form != InputForm::kJson) return add_line(bytes, insertion);
  flush();
  if (from.is_array) {
    if (std::exchange(has_items_, true)) put(",");
    return put(bytes, insertion);
  }
  // Values that follow each other lose the blanks between them.
  const std::string_view value = trimmed(bytes);
  const std::size_t start = value.data() - bytes.data();
  if (insertion.text.empty()) {
    put(value);
  } else {
    put(value,
        {insertion.begin - start, insertion.end - start, insertion.text});
  }
  put("\n");
}

// Neighbours are written as one, and so are not copied to a buffer.
void RecordWriter::add_line(std::string_view line, const Insertion& insertion) {
  if (!insertion.text.empty()) {
    flush();
    put(line, insertion);
  } else {
    if (run_.data() + run_.size() != line.data()) flush();
    run_ = {line.data() - run_.size(), run_.size() + line.size()};
  }
  if (is_line_end(line.back())) return;
  flush();
  put(line_end_);
}

void RecordWriter::put(std::string_view bytes, const Insertion& insertion) {
  put(bytes.substr(0, insertion.begin));
  put(insertion.text);
  put(bytes.substr(insertion.end));
}

void RecordWriter::put(std::string_view bytes) {
  if (bytes.empty()) return;
  output_.write(encoder_ ? encoder_->encode(bytes, /*last=*/false) : bytes);
}

void RecordWriter::flush() { put(std::exchange(run_, {})); }

}  // namespace tabsketch::corpus
