#include "tools/cli/input/document.h"

#include <algorithm>

#include "tools/cli/input/key_reader.h"
#include "tools/cli/input/stored_file.h"
#include "tools/cli/input/text_reader.h"

namespace tabsketch::cli {

DocumentSketcher::DocumentSketcher(const Options& options,
                                   const AlignedSketcher& sketcher)
    : options_(options),
      sketcher_(sketcher),
      shingler_(make_shingler(options)),
      field_(text_field(options)) {}

void DocumentSketcher::sketch(Document& document) {
  try {
    if (document.line == 0) {
      sketch_file(document);
    } else {
      sketch_record(document);
    }
  } catch (const BadRecord& error) {
    document.error.emplace(
        display_name(*document.path) + ":" + std::to_string(document.line),
        error.what());
  } catch (const FileError& error) {
    document.error = error;
  }
  auto& keys = document.keys;
  std::sort(keys.begin(), keys.end());
  keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
  keys.shrink_to_fit();
}

void DocumentSketcher::sketch_file(Document& document) const {
  const std::string& path = *document.path;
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

void DocumentSketcher::sketch_record(Document& document) {
  std::string_view text = trimmed(content_of(document.record));
  const bool is_json = options_.input != InputForm::kLines;
  if (is_json) {
    if (!json_) json_.emplace();
    json_->parse(text, /*padded=*/true);
    text = json_->text(field_);
  }
  document.name =
      is_json && options_.id_field
          ? json_->name(*options_.id_field)
          : Name{*document.path + ":" + std::to_string(document.line)};
  keys_.clear();
  shingler_.append_keys(text, keys_);
  document.sketch = sketcher_.sketch(keys_);
  if (options_.exact) document.keys = keys_;
}

}  // namespace tabsketch::cli
