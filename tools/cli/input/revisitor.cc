#include "tools/cli/input/revisitor.h"

#include "tools/cli/input/whole_file.h"

namespace tabsketch::cli {

std::string_view Revisitor::text(const Locator& at) {
  const Source& source = corpus_.source(at.source);
  const Options& options = corpus_.options();
  if (!source.layout) {
    ByteReader bytes(source.path, is_raw(options.input));
    source.check_unchanged(bytes.status());
    if (!is_raw(options.input)) bytes.decode_text();
    load_file(bytes, options, bytes_);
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

Name Revisitor::name(const Locator& at) {
  const Source& source = corpus_.source(at.source);
  if (!corpus_.options().id_field || !source.layout) {
    return name_by_place(source, at.line);
  }
  text(at);
  return parser_.id();
}

}  // namespace tabsketch::cli
