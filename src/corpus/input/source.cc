#include "src/corpus/input/source.h"

#include <algorithm>
#include <array>
#include <utility>

#include "src/corpus/errors.h"
#include "src/corpus/format.h"

namespace tabsketch::corpus {
namespace {

// A block, its keys and its parsed records fit in a core's cache.
constexpr std::size_t kBlockBytes = 256 << 10;

// What a job keeps of a record may be a hundred times as long as a blank line.
// The jobs that pool keys keep nothing, and are faster with longer cuts.
Splitter::Limits limits_for(const RecordOptions& options) {
  constexpr std::uint64_t kSearchToSkip = 16 << 20;
  return {.record = options.max_record,
          .search = options.skip_bad ? kSearchToSkip : 0,
          .spans = options.pools_keys ? 65536U : 2048U};
}

std::string description_of(InputForm form, const ByteReader& bytes) {
  constexpr std::array<const char*, 9> kNames = {"text", "lines", "integers",
                                                 "u32",  "u64",   "JSON Lines",
                                                 "JSON", "CSV",   "TSV"};
  std::string notes(name_of(bytes.compression()));
  if (bytes.encoding().unit != 1) {
    notes += notes.empty() ? "UTF-" : ", UTF-";
    notes += std::to_string(8 * bytes.encoding().unit);
  }
  if (!bytes.legacy_encoding().empty()) {
    notes += (notes.empty() ? "" : ", ") + bytes.legacy_encoding();
  }
  return kNames[static_cast<std::size_t>(form)] +
         (notes.empty() ? "" : " (" + notes + ")");
}

}  // namespace

FileError Source::changed() const { return file_changed(display_name(path)); }

// The files of /proc claim to be empty, and to be new each time. An empty file
// in a folder may be where the shell sends the output.
void Source::check_unchanged(const std::optional<FileStatus>& now) const {
  if (!status || status->kind != FileStatus::Kind::kFile || now == status)
    return;
  if (status->size == 0 && (in_folder || (now && now->size == 0))) return;
  throw changed();
}

std::shared_ptr<const Layout> LayoutPool::share(Layout layout) {
  constexpr std::size_t kMostKept = 16;
  const std::lock_guard lock(mutex_);
  for (const auto& known : latest_) {
    if (*known == layout) return known;
  }
  if (latest_.size() == kMostKept) latest_.pop_back();
  return latest_.emplace_front(std::make_shared<Layout>(std::move(layout)));
}

SourceReader::SourceReader(Source& source, const RecordOptions& options,
                           const First& first)
    : source_(source) {
  try {
    open(source, options, first);
    if (source.layout) start_records(options);
  } catch (...) {
    failure_to_open_ = std::current_exception();
  }
}

SourceReader::SourceReader(const Source& source, const RecordOptions& options)
    : source_(source) {
  if (!source.layout) return;
  try {
    if (source.pipe && source.pipe->copy) {
      bytes_ = std::make_unique<ByteReader>(source.path, source.pipe->copy);
    } else {
      source.check_unchanged(status_of(source.path));
      bytes_ = std::make_unique<ByteReader>(source.path);
    }
    bytes_->decode_text(source.layout->encoding);
    start_records(options);
  } catch (...) {
    failure_to_open_ = std::current_exception();
  }
}

void SourceReader::open(Source& source, const RecordOptions& options,
                        const First& first) {
  const bool is_pipe =
      source.path == "-" ||
      (source.status && source.status->kind == FileStatus::Kind::kOther);
  std::shared_ptr<File> copy;
  if (is_pipe && first.copy_folder != nullptr) {
    copy = std::make_shared<File>(File::temporary(*first.copy_folder));
    source.pipe = std::make_unique<Source::Pipe>(Source::Pipe{nullptr, copy});
  }
  bytes_ = source.pipe && source.pipe->opened
               ? std::move(source.pipe->opened)
               : std::make_unique<ByteReader>(source.path,
                                              is_raw(options.input), copy);
  bytes_->limit_decompressors(first.most_window);
  source.compression = bytes_->compression();
  recognition_ = recognise(*bytes_, source.path, source.in_folder, options);
  if (recognition_.binary) return;
  if (bytes_->status()) source.check_unchanged(bytes_->status());
  std::optional<Layout> layout = std::exchange(recognition_.layout, {});
  description_ = description_of(
      layout ? layout->form : options.input.value_or(InputForm::kText),
      *bytes_);
  is_document_ =
      !layout || (layout->form == InputForm::kInts && !options.pools_keys);
  can_revisit_ = is_document_
                     ? bytes_->status() && bytes_->legacy_encoding().empty()
                     : bytes_->is_direct();
  if (!is_document_) source.layout = first.layouts.share(std::move(*layout));
}

void SourceReader::start_records(const RecordOptions& options) {
  const std::size_t head = source_.layout->head.size();
  if (head != 0) bytes_->skip(std::min(head, bytes_->peek(head).size()));
  first_offset_ = bytes_->encoding().mark + head;
  splitter_.emplace(*source_.layout, bytes_->name(), limits_for(options),
                    first_offset_);
  if (!bytes_->is_direct()) return;
  file_ = bytes_->file();
  size_ = bytes_->status()->size;
  blocks_ = (size_ - first_offset_) / kBlockBytes + 1;
  bytes_.reset();  // With all that recognition has looked at.
}

SourceReader::Claim SourceReader::claim() {
  Claim claim = {claims_++, std::nullopt};
  if (failed_) return claim;
  if (next_block_ < blocks_ && !has_backlog_) claim.block = next_block_++;
  claim.has_next = next_block_ < blocks_;
  return claim;
}

bool SourceReader::take(const Claim& claim, Cut& cut) {
  cut.spans.clear();
  cut.tail.clear();
  cut.error = failure_to_open_;
  cut.is_first = claim.number == 0;
  cut.file_offset = UINT64_MAX;
  if (!splitter_) return true;
  return file_ ? take_from_disk(claim, cut) : take_from_stream(cut);
}

bool SourceReader::take_from_stream(Cut& cut) {
  using Then = Splitter::Then;
  std::size_t count = 0;
  char* const room = Splitter::room_in(cut, kBlockBytes);
  try {
    if (!splitter_->has_backlog()) {
      count = bytes_->read(room, kBlockBytes);
      if (count < kBlockBytes && bytes_->peek().empty()) then_ = Then::kEnd;
    }
  } catch (...) {
    error_ = std::current_exception();
    then_ = Then::kError;
  }
  cut.file_offset = bytes_->offset();
  try {
    splitter_->split(cut, count, then_);
    if (then_ == Then::kMore || splitter_->has_backlog()) return false;
  } catch (...) {
    if (!error_) error_ = std::current_exception();
  }
  cut.error = error_;
  is_cut_short_ = bytes_->is_cut_short();
  return true;
}

// Threads read side by side, and take turns only to split.
bool SourceReader::take_from_disk(const Claim& claim, Cut& cut) {
  std::size_t count = 0;
  try {
    const std::uint64_t begin =
        first_offset_ + claim.block.value_or(0) * kBlockBytes;
    if (claim.block)
      count = std::min<std::uint64_t>(kBlockBytes, size_ - begin);
    if (file_->read_at(begin, Splitter::room_in(cut, count), count) < count) {
      throw source_.changed();
    }
  } catch (...) {
    cut.error = std::current_exception();
  }
  std::unique_lock lock(mutex_);
  turn_passed_.wait(lock, [&] { return turn_ == claim.number; });
  if (claim.block) ++blocks_split_;
  cut.file_offset = first_offset_ + blocks_split_ * kBlockBytes;
  try {
    if (!failed_ && !cut.error) {
      splitter_->split(cut, count,
                       blocks_split_ == blocks_ ? Splitter::Then::kEnd
                                                : Splitter::Then::kMore);
    }
  } catch (...) {
    cut.error = std::current_exception();
  }
  if (failed_) cut.error = nullptr;
  if (cut.error) failed_ = true;
  has_backlog_ = splitter_->has_backlog();
  ++turn_;
  turn_passed_.notify_all();
  return !claim.has_next && (failed_ || !has_backlog_);
}

}  // namespace tabsketch::corpus
