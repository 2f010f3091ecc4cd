#include "tools/cli/input/source.h"

#include <algorithm>
#include <array>
#include <utility>

#include "tools/cli/errors.h"
#include "tools/cli/format.h"

namespace tabsketch::cli {
namespace {

// A block, its keys and its parsed records fit in a core's cache.
constexpr std::size_t kBlockBytes = 256 << 10;

std::string description_of(InputForm form, const ByteReader& bytes) {
  constexpr std::array<const char*, 9> kNames = {"text", "lines", "integers",
                                                 "u32",  "u64",   "JSON Lines",
                                                 "JSON", "CSV",   "TSV"};
  std::string notes(name_of(bytes.compression()));
  if (bytes.encoding().unit != 1) {
    notes += notes.empty() ? "UTF-" : ", UTF-";
    notes += std::to_string(8 * bytes.encoding().unit);
  }
  return kNames[static_cast<std::size_t>(form)] +
         (notes.empty() ? "" : " (" + notes + ")");
}

}  // namespace

DamagedFile Source::changed() const {
  return {display_name(path), "the file changed while it was in use"};
}

SourceReader::SourceReader(Source& source, const Options& options,
                           Reading reading)
    : source_(source) {
  try {
    if (reading != Reading::kAgain) {
      open(options, reading);
    } else if (source.layout) {
      open_again();
    }
    if (source.layout) start_records(options);
  } catch (...) {
    failure_to_open_ = std::current_exception();
  }
}

void SourceReader::open(const Options& options, Reading reading) {
  const bool is_pipe =
      source_.path == "-" ||
      (source_.status && source_.status->kind == FileStatus::Kind::kOther);
  if (is_pipe && reading == Reading::kBeforeAnother) {
    try {
      source_.copy = std::make_shared<File>(File::temporary(options.temp_dir));
    } catch (const FileError& error) {
      throw Error(error.what());  // No fault of the input, and not to skip.
    }
  }
  bytes_ = source_.opened
               ? std::move(source_.opened)
               : std::make_unique<ByteReader>(
                     source_.path, is_raw(options.input), source_.copy);
  source_.status = bytes_->status();
  recognition_ = recognise(*bytes_, source_.path, source_.in_folder, options);
  if (recognition_.binary) return;
  const std::optional<Layout>& layout = recognition_.layout;
  description_ = description_of(
      layout ? layout->form : options.input.value_or(InputForm::kText),
      *bytes_);
  is_document_ = !layout || (layout->form == InputForm::kInts &&
                             reading != Reading::kKeys);
  can_revisit_ =
      is_document_ ? bytes_->status().has_value() : bytes_->is_direct();
  if (!is_document_) source_.layout = std::make_unique<Layout>(*layout);
}

void SourceReader::open_again() {
  if (source_.copy) {
    bytes_ = std::make_unique<ByteReader>(source_.path, source_.copy);
  } else {
    bytes_ = std::make_unique<ByteReader>(source_.path);
    source_.check_unchanged(bytes_->status());
  }
  bytes_->decode_text();
}

void SourceReader::start_records(const Options& options) {
  const std::size_t head = source_.layout->head.size();
  if (head != 0) bytes_->skip(std::min(head, bytes_->peek(head).size()));
  first_offset_ = bytes_->encoding().mark + head;
  splitter_.emplace(*source_.layout, bytes_->name(), options.max_record,
                    first_offset_);
  if (bytes_->is_direct()) {
    cuts_ = (bytes_->status()->size - first_offset_) / kBlockBytes + 1;
  }
}

bool SourceReader::take(std::uint64_t number, Cut& cut) {
  cut.spans.clear();
  cut.error = failure_to_open_;
  cut.is_first = number == 0;
  cut.file_offset = UINT64_MAX;
  if (!splitter_) return true;
  if (!cuts_) return take_from_stream(cut);
  take_from_disk(number, cut);
  return number + 1 == *cuts_;
}

bool SourceReader::take_from_stream(Cut& cut) {
  using Then = Splitter::Then;
  Then then = Then::kMore;
  std::size_t count = 0;
  char* const room = Splitter::room_in(cut, kBlockBytes);
  try {
    count = bytes_->read(room, kBlockBytes);
    if (count < kBlockBytes && bytes_->peek().empty()) then = Then::kEnd;
  } catch (...) {
    cut.error = std::current_exception();
    then = Then::kError;
  }
  cut.file_offset = bytes_->offset();
  try {
    splitter_->split(cut, count, then);
  } catch (...) {
    if (!cut.error) cut.error = std::current_exception();
  }
  return then == Then::kEnd || cut.error;
}

// Threads read side by side, and take turns only to split.
void SourceReader::take_from_disk(std::uint64_t number, Cut& cut) {
  const std::uint64_t begin = first_offset_ + number * kBlockBytes;
  const std::size_t count =
      std::min<std::uint64_t>(kBlockBytes, bytes_->status()->size - begin);
  cut.file_offset = begin + count;
  const bool is_last = count < kBlockBytes;
  try {
    const File& file = *bytes_->file();
    if (file.read_at(begin, Splitter::room_in(cut, count), count) < count) {
      throw source_.changed();
    }
  } catch (...) {
    cut.error = std::current_exception();
  }
  std::unique_lock lock(mutex_);
  turn_passed_.wait(lock, [&] { return turn_ == number; });
  try {
    if (!failed_ && !cut.error) {
      splitter_->split(cut, count,
                       is_last ? Splitter::Then::kEnd : Splitter::Then::kMore);
    }
  } catch (...) {
    cut.error = std::current_exception();
  }
  if (failed_) cut.error = nullptr;
  failed_ = failed_ || cut.error;
  ++turn_;
  turn_passed_.notify_all();
}

}  // namespace tabsketch::cli
