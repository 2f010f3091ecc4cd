#include "tabsketch/disk_index.h"

#include <algorithm>
#include <fstream>
#include <mutex>
#include <system_error>
#include <utility>

#include "dispatch/dispatch.h"
#include "src/lsh/crowd_caches.h"
#include "src/lsh/disk_index_format.h"
#include "src/store/stored_format.h"
#include "tabsketch/error.h"

namespace tabsketch {
namespace {

using internal::DiskIndexHeader;
using internal::StoredReader;
using DiskBytes = std::vector<std::uint8_t>;

template <class Word>
Word word_in(std::span<const std::uint8_t> bytes, std::size_t index) {
  return StoredReader::little_endian<Word>(&bytes[index * sizeof(Word)]);
}

// The piece without its checksum.
std::span<const std::uint8_t> checked_piece(std::span<const std::uint8_t> piece,
                                            std::uint64_t place) {
  const auto body = piece.first(piece.size() - internal::kPieceChecksumBytes);
  if (word_in<std::uint64_t>(piece.subspan(body.size()), 0) !=
      internal::piece_checksum(body, place)) {
    StoredReader::fail("the checksum of a part of the index does not match");
  }
  return body;
}

DiskIndex::ReadAt reader_of(const std::filesystem::path& path) {
  struct Shared {
    std::mutex mutex;
    std::ifstream file;
  };
  const auto shared = std::make_shared<Shared>();
  shared->file.rdbuf()->pubsetbuf(nullptr, 0);
  shared->file.open(path, std::ios::binary);
  return [shared, name = path.string()](std::uint64_t offset,
                                        std::span<std::uint8_t> out) {
    const std::lock_guard lock(shared->mutex);
    shared->file.clear();
    shared->file.seekg(static_cast<std::streamoff>(offset));
    if (!shared->file.read(reinterpret_cast<char*>(out.data()),
                           std::ssize(out))) {
      throw StorageError("cannot read " + name);
    }
  };
}

std::uint64_t length_of(const std::filesystem::path& path) {
  std::error_code error;
  const std::uint64_t length = std::filesystem::file_size(path, error);
  if (error) throw StorageError(path.string() + ": " + error.message());
  return length;
}

}  // namespace

class DiskIndex::Reader {
 public:
  struct Document {
    DocumentName name;
    std::vector<std::uint32_t> slots;
  };

  Reader(ReadAt read, DiskIndexHeader header)
      : read_(std::move(read)),
        header_(std::move(header)),
        sketches_(header_.plan.parameters().size) {}

  const DiskIndexHeader& header() const { return header_; }
  internal::CrowdSketches& crowd_sketches() const { return sketches_; }
  AlignedView sketch_of(const Document& document) const {
    return {header_.plan.parameters(), document.slots};
  }

  // Valid until `buffer` changes.
  std::span<const std::uint8_t> read(std::uint64_t offset, std::size_t count,
                                     DiskBytes& buffer) const {
    if (buffer.size() < count) buffer.resize(count);
    const auto out = std::span(buffer).first(count);
    read_(offset, out);
    return out;
  }

  // Calls visit(document) for the ids from `first` up to but excluding `end`.
  template <class Visit>
  void read_documents(std::uint64_t first, std::uint64_t end, DiskBytes& buffer,
                      Document& document, Visit visit) const {
    const auto raw =
        read(header_.offsets_at + 8 * first, 8 * (end - first + 1), buffer);
    std::vector<std::uint64_t> offsets(end - first + 1);
    const std::size_t slots = header_.plan.parameters().size;
    const std::size_t least = 4 * slots + 1 + internal::kPieceChecksumBytes;
    for (std::size_t i = 0; i < offsets.size(); ++i) {
      offsets[i] = word_in<std::uint64_t>(raw, i);
      if (offsets[i] > header_.offsets_at ||
          (i > 0 && offsets[i] < offsets[i - 1] + least)) {
        StoredReader::fail("the place of a document is impossible");
      }
    }
    const auto all = read(offsets[0], offsets.back() - offsets[0], buffer);
    document.slots.resize(slots);
    for (std::size_t i = 0; first + i < end; ++i) {
      const auto body = checked_piece(
          all.subspan(offsets[i] - offsets[0], offsets[i + 1] - offsets[i]),
          first + i);
      for (std::size_t j = 0; j < slots; ++j) {
        document.slots[j] = word_in<std::uint32_t>(body, j);
      }
      document.name.is_number = body[4 * slots] != 0;
      document.name.text.assign(body.begin() + 4 * slots + 1, body.end());
      visit(document);
    }
  }

  Document document(std::uint64_t id) const {
    if (id >= header_.documents) {
      throw InvalidArgument("id " + std::to_string(id) +
                            " is not in the index");
    }
    DiskBytes buffer;
    Document document;
    read_documents(id, id + 1, buffer, document, [](const Document&) {});
    return document;
  }

  // Appends the ids of the first `limit` documents whose key in this band
  // begins like `key`. False if there are more.
  bool look_up(std::size_t band, std::uint32_t key, std::size_t limit,
               DiskBytes& buffer, std::vector<std::uint32_t>& ids) const {
    const std::uint64_t bucket = header_.bucket_of(key);
    const auto bounds =
        read(header_.directory_at(band) + 4 * bucket, 8, buffer);
    const std::size_t begin = word_in<std::uint32_t>(bounds, 0);
    const std::size_t end = word_in<std::uint32_t>(bounds, 1);
    if (begin > end || end > header_.entries) {
      StoredReader::fail("the place of a bucket is impossible");
    }
    const std::uint64_t place = internal::bucket_place(band, bucket);
    const auto read_all = [&] {
      return checked_piece(read(header_.bucket_at(band, bucket, begin),
                                internal::kBandEntryBytes * (end - begin) +
                                    internal::kPieceChecksumBytes,
                                buffer),
                           place);
    };
    std::shared_ptr<const DiskBytes> shortened;
    if ((end - begin) / 2 > std::max<std::size_t>(limit, 128)) {
      shortened = crowds_.get(place, limit, read_all);
    }
    const std::span<const std::uint8_t> entries =
        shortened ? *shortened : read_all();
    for (std::size_t i = 0; i < entries.size() / internal::kBandEntryBytes;
         ++i) {
      if (word_in<std::uint32_t>(entries, 2 * i) != key) continue;
      if (limit-- == 0) return false;
      ids.push_back(word_in<std::uint32_t>(entries, 2 * i + 1));
      if (ids.back() >= header_.documents) {
        StoredReader::fail("a band leads to no document");
      }
    }
    return true;
  }

 private:
  ReadAt read_;
  DiskIndexHeader header_;
  mutable internal::CrowdedBuckets crowds_;
  mutable internal::CrowdSketches sketches_;
};

DiskIndex::DiskIndex(const std::filesystem::path& path)
    : DiskIndex(reader_of(path), length_of(path)) {}

DiskIndex::DiskIndex(ReadAt read, std::uint64_t file_bytes) {
  DiskBytes start(
      std::min<std::uint64_t>(file_bytes, DiskIndexHeader::kMostBytes));
  read(0, start);
  const StoredHeader header = read_header(start);
  if (header.version == internal::kDiskIndexVersion) {
    reader_ = std::make_shared<Reader>(
        std::move(read), DiskIndexHeader::read(start, file_bytes));
    return;
  }
  const LshIndex loaded = [&] {
    DiskBytes all(file_bytes);
    read(0, all);
    return LshIndex::from_bytes(all);
  }();
  const auto image =
      std::make_shared<DiskBytes>(internal::disk_index_bytes(loaded));
  reader_ = std::make_shared<Reader>(
      [image](std::uint64_t offset, std::span<std::uint8_t> out) {
        std::copy_n(image->begin() + offset, out.size(), out.begin());
      },
      DiskIndexHeader::read(*image, image->size()));
}

const LshPlan& DiskIndex::plan() const { return reader_->header().plan; }
std::uint64_t DiskIndex::size() const { return reader_->header().documents; }

DocumentName DiskIndex::name(std::uint64_t id) const {
  return reader_->document(id).name;
}

AlignedSketch DiskIndex::sketch(std::uint64_t id) const {
  return {plan().parameters(), reader_->document(id).slots};
}

DiskIndex::Found DiskIndex::search(AlignedView sketch, std::size_t k,
                                   std::size_t limit) const {
  const std::vector<std::uint64_t> keys = plan().band_keys(sketch);
  Found found;
  if (sketch.empty() || k == 0) return found;
  DiskBytes buffer;
  std::vector<std::uint32_t> ids;
  for (std::size_t band = 0; band < keys.size(); ++band) {
    const auto earlier = std::ssize(ids);
    if (!reader_->look_up(band, internal::short_key(keys[band]), limit, buffer,
                          ids)) {
      found.cut_short = true;
    }
    if (!std::is_sorted(ids.begin() + earlier, ids.end())) {
      StoredReader::fail("a bucket is out of order");
    }
    std::inplace_merge(ids.begin(), ids.begin() + earlier, ids.end());
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  }

  std::vector<Match>& matches = found.matches;
  std::vector<std::uint32_t> equal_ids;
  const auto compare = [&](std::uint32_t id,
                           std::span<const std::uint32_t> slots) {
    if (!plan().are_candidates(sketch, {plan().parameters(), slots})) return;
    std::uint32_t equal = 0;
    internal::dispatch<internal::EqualSlotsKernel>(sketch.slots(), slots.data(),
                                                   sketch.size(), &equal);
    matches.push_back({id, equal / static_cast<double>(sketch.size())});
    if (equal != sketch.size()) return;
    equal_ids.insert(std::ranges::upper_bound(equal_ids, id), id);
  };
  if (found.cut_short)
    ids = reader_->crowd_sketches().visit_known(ids, compare);
  Reader::Document document;
  for (const std::uint32_t id : ids) {
    if (equal_ids.size() >= k && id > equal_ids[k - 1]) break;
    reader_->read_documents(id, std::uint64_t{id} + 1, buffer, document,
                            [](const auto&) {});
    compare(id, document.slots);
    if (found.cut_short) reader_->crowd_sketches().offer(id, document.slots);
  }
  // Nothing later beats an equal sketch. An earlier one has been found, since
  // it comes before that one in every band.
  if (equal_ids.size() >= k) found.cut_short = false;
  std::ranges::sort(matches, {}, [](const Match& match) {
    return std::pair(-match.jaccard, match.id);
  });
  if (matches.size() > k) matches.resize(k);
  return found;
}

std::vector<Match> DiskIndex::candidates(AlignedView sketch) const {
  return top_k(sketch, SIZE_MAX);
}

std::vector<Match> DiskIndex::query(AlignedView sketch) const {
  std::vector<Match> matches = candidates(sketch);
  while (!matches.empty() && matches.back().jaccard < plan().threshold()) {
    matches.pop_back();
  }
  return matches;
}

std::vector<Match> DiskIndex::top_k(AlignedView sketch, std::size_t k) const {
  return search(sketch, k, SIZE_MAX).matches;
}

void DiskIndex::for_each(
    const std::function<void(const DocumentName&, AlignedView)>& visit) const {
  const std::uint64_t step = (1 << 18) / plan().parameters().size + 1;
  DiskBytes buffer;
  Reader::Document document;
  for (std::uint64_t first = 0; first < size(); first += step) {
    reader_->read_documents(first, std::min(first + step, size()), buffer,
                            document, [&](const Reader::Document& each) {
                              visit(each.name, reader_->sketch_of(each));
                            });
  }
}

void DiskIndex::check(const std::function<void()>& poll) const {
  const std::uint64_t total = reader_->header().total_bytes();
  DiskBytes buffer;
  DiskIndexWriter writer(plan(), [&](std::uint64_t offset, auto bytes) {
    if (poll) poll();
    if (offset + bytes.size() > total ||
        !std::ranges::equal(bytes,
                            reader_->read(offset, bytes.size(), buffer))) {
      StoredReader::fail("the tables of the index do not match its documents");
    }
  });
  for_each([&](const DocumentName& name, AlignedView sketch) {
    writer.add(name, sketch);
  });
  std::move(writer).finish();
}

}  // namespace tabsketch
