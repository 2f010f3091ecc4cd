#include <bit>
#include <concepts>
#include <deque>
#include <numeric>
#include <string>
#include <utility>

#include "src/lsh/disk_index_format.h"
#include "src/lsh/replacement_file.h"
#include "tabsketch/disk_index.h"
#include "tabsketch/error.h"

namespace tabsketch {

class DiskIndexWriter::State {
 public:
  State(const LshPlan& plan, WriteAt write)
      : header_{plan},
        write_(std::move(write)),
        written_(header_.to_bytes().size()),
        band_keys_(plan.bands()),
        keys_(plan.bands()) {}

  State(const LshPlan& plan, const std::filesystem::path& path)
      : State(plan, WriteAt([this](std::uint64_t offset, auto bytes) {
                file_->write(offset, bytes);
              })) {
    file_ = std::make_unique<internal::ReplacementFile>(path);
  }

  std::uint64_t size() const { return header_.documents; }

  void add(const DocumentName& name, AlignedView sketch) {
    header_.plan.band_keys(sketch, band_keys_);
    if (size() == kMaxDocuments) {
      throw InvalidArgument("the index is full: it holds " +
                            std::to_string(size()) + " documents");
    }
    const std::size_t start = buffer_.size();
    offsets_.push_back(written_ + start);
    put_all(sketch.slots());
    buffer_.push_back(name.is_number ? 1 : 0);
    buffer_.insert(buffer_.end(), name.text.begin(), name.text.end());
    end_piece(start, header_.documents++);

    is_empty_.push_back(sketch.empty());
    if (sketch.empty()) return;
    ++header_.entries;
    for (std::size_t band = 0; band < keys_.size(); ++band) {
      keys_[band].push_back(internal::short_key(band_keys_[band]));
    }
  }

  std::uint64_t finish() {
    header_.offsets_at = written_ + buffer_.size();
    offsets_.push_back(header_.offsets_at);
    for (; !offsets_.empty(); offsets_.pop_front()) {
      put(offsets_.front());
      flush_if_full();
    }
    for (std::size_t band = 0; band < keys_.size(); ++band) put_band(band);
    write_(written_, buffer_);
    write_(0, header_.to_bytes());
    if (file_) file_->commit();
    return header_.total_bytes();
  }

 private:
  // A counting sort, which leaves each bucket in the order of the ids.
  void put_band(std::size_t band) {
    const std::deque<std::uint32_t> keys = std::move(keys_[band]);
    std::vector<std::uint32_t> next(header_.buckets() + 1);
    for (const std::uint32_t key : keys) ++next[header_.bucket_of(key) + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    put_all<std::uint32_t>(next);

    std::vector<std::uint64_t> entries(keys.size());
    std::uint64_t id = 0;
    for (const std::uint32_t key : keys) {
      while (is_empty_[id]) ++id;
      entries[next[header_.bucket_of(key)]++] = id++ << 32 | key;
    }
    for (std::size_t bucket = 0, begin = 0; bucket < header_.buckets();
         ++bucket) {
      const std::size_t start = buffer_.size();
      put_all<std::uint64_t>({entries.data() + begin, next[bucket] - begin});
      end_piece(start, internal::bucket_place(band, bucket));
      begin = next[bucket];
    }
  }

  template <std::unsigned_integral Word>
  void put(Word word) {
    for (std::size_t i = 0; i < sizeof word; ++i) {
      buffer_.push_back(static_cast<std::uint8_t>(word >> 8 * i));
    }
  }

  template <std::unsigned_integral Word>
  void put_all(std::span<const Word> words) {
    if constexpr (std::endian::native == std::endian::little) {
      const auto* raw = reinterpret_cast<const std::uint8_t*>(words.data());
      buffer_.insert(buffer_.end(), raw, raw + words.size_bytes());
    } else {
      for (const Word word : words) put(word);
    }
  }

  void end_piece(std::size_t start, std::uint64_t place) {
    put(internal::piece_checksum(std::span(buffer_).subspan(start), place));
    flush_if_full();
  }

  void flush_if_full() {
    if (buffer_.size() < 256 << 10) return;
    write_(written_, buffer_);
    written_ += buffer_.size();
    buffer_.clear();
  }

  internal::DiskIndexHeader header_;
  std::unique_ptr<internal::ReplacementFile> file_;  // If given a path.
  WriteAt write_;
  std::uint64_t written_;  // Where the buffer goes.
  std::vector<std::uint8_t> buffer_;
  std::vector<std::uint64_t> band_keys_;

  // Deques grow without holding their contents twice.
  std::deque<std::uint64_t> offsets_;
  std::vector<std::deque<std::uint32_t>> keys_;  // By band, then by entry.
  std::vector<bool> is_empty_;
};

DiskIndexWriter::DiskIndexWriter(const LshPlan& plan,
                                 const std::filesystem::path& path)
    : state_(std::make_unique<State>(plan, path)) {}
DiskIndexWriter::DiskIndexWriter(const LshPlan& plan, WriteAt write)
    : state_(std::make_unique<State>(plan, std::move(write))) {}
DiskIndexWriter::DiskIndexWriter(DiskIndexWriter&& other) noexcept = default;
DiskIndexWriter& DiskIndexWriter::operator=(DiskIndexWriter&& other) noexcept =
    default;
DiskIndexWriter::~DiskIndexWriter() = default;

std::uint64_t DiskIndexWriter::size() const { return state_->size(); }

void DiskIndexWriter::add(const DocumentName& name, AlignedView sketch) {
  state_->add(name, sketch);
}

std::uint64_t DiskIndexWriter::finish() && {
  return std::exchange(state_, nullptr)->finish();
}

}  // namespace tabsketch
