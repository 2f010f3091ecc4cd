#include "src/corpus/input/revisitor.h"

#include "src/corpus/records/whole_file.h"

namespace tabsketch::corpus {

std::string_view Revisitor::text(const Locator& at) {
  const Source& source = corpus_.source(at.source);
  const ReadOptions& options = corpus_.options();
  if (!source.layout) {
    ByteReader bytes(source.path, is_raw(options.input));
    if (!is_raw(options.input)) bytes.decode_text();
    load_file(bytes, options, bytes_);
    source.check_unchanged(bytes.file()->status());
    return bytes_;
  }
  if (!file_ || source_ != at.source) {
    file_.emplace(File::open(source.path));
    source_ = at.source;
    source.check_unchanged(file_->status());
  }
  if (bytes_.size() < at.length + JsonRecord::kPadding) {
    bytes_.resize(at.length + JsonRecord::kPadding);
  }
  try {
    if (file_->read_at(at.offset, bytes_.data(), at.length) == at.length) {
      return parser_.parse({bytes_.data(), at.length}, *source.layout);
    }
  } catch (const BadRecord&) {  // It was good before.
  }
  throw source.changed();
}

}  // namespace tabsketch::corpus
