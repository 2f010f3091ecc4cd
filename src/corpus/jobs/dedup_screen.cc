#include "src/corpus/jobs/dedup_screen.h"

#include <deque>
#include <utility>
#include <vector>

#include "src/corpus/errors.h"
#include "src/corpus/format.h"
#include "src/corpus/jobs/stored_index.h"
#include "src/dedup/original.h"
#include "tabsketch/containment.h"

namespace tabsketch::corpus {
namespace {

class ContainmentScreen : public Screen {
 public:
  ContainmentScreen(std::span<Corpus* const> corpora, const KeyMaker& maker,
                    double share, std::uint64_t memory, std::size_t crowd_limit)
      : share_(share), memory_(memory) {
    ContainmentSets sets;
    for (Corpus* const corpus : corpora) read(*corpus, maker, sets);
    const auto poll = [&] {
      if (!corpora.empty()) corpora[0]->run().poll();
    };
    if (sets.single_keys() != 0) {
      corpora[0]->run().warn(
          "--against has " + counted(sets.single_keys(), "document") +
          " of one shingle. One that is shorter than a shingle is never found "
          "inside a longer document; a smaller --shingle finds it");
    }
    const ContainmentIndex index = std::move(sets).index(share, poll);
    bytes_ += index.memory_usage();
    find_ = screen_of(index, crowd_limit);
  }

  DedupEngine::Screened find(
      std::span<const std::uint64_t> keys) const override {
    return find_(keys);
  }
  DocumentName name_of(std::uint64_t id) const override { return names_[id]; }
  std::uint64_t size() const override { return names_.size(); }
  std::uint64_t memory_usage() const override { return bytes_; }

 private:
  void read(Corpus& corpus, const KeyMaker& maker, ContainmentSets& sets) {
    corpus.read([&](Chunk& chunk) {
      std::vector<std::uint64_t> keys;
      std::vector<std::pair<DocumentName, std::size_t>> ends;
      while (const Record* record = chunk.next()) {
        maker.append_keys(record->text, keys);
        ends.emplace_back(chunk.name(), keys.size());
      }
      const std::size_t bytes = 8 * keys.capacity() + 128 * ends.size();
      auto deliver = [&, keys = std::move(keys), ends = std::move(ends)] {
        std::size_t begin = 0;
        for (const auto& [name, end] : ends) {
          add(name, std::span(keys).subspan(begin, end - begin), sets);
          begin = end;
        }
      };
      return Delivery{std::move(deliver), bytes};
    });
  }

  void add(const DocumentName& name, std::span<const std::uint64_t> keys,
           ContainmentSets& sets) {
    sets.add(keys);
    names_.push_back(name);
    bytes_ += sizeof name + name.text.size() + 16;
    if (bytes_ + sets.memory_needed(share_) > memory_) {
      throw InvalidArgument(
          "--containment holds the corpus of --against in memory, and its "
          "first " +
          counted(names_.size(), "document") + " do not fit; raise --memory");
    }
  }

  double share_;
  std::uint64_t memory_;
  std::deque<DocumentName> names_;
  std::uint64_t bytes_ = 0;
  DedupEngine::Screen find_;
};

// The documents of several indexes are numbered through.
class IndexScreen : public Screen {
 public:
  IndexScreen(std::span<const std::string> paths, double threshold,
              Settings& options, Run& run, std::size_t crowd_limit)
      : threshold_(threshold), limit_(DedupEngine::screen_limit(crowd_limit)) {
    for (const std::string& path : paths) {
      parts_.push_back({StoredIndex(path), size_});
      const StoredIndex& stored = parts_.back().stored;
      sketcher_.emplace(stored.adopt(options));
      stored.warn_if_below(threshold_, run);
      size_ += stored.size();
      if (stored.size() > limit_) bytes_ += DiskIndex::kMostCachedBytes;
    }
    run.warn(
        "against an index, the estimate decides: some documents a little below "
        "the threshold are dropped, and some at it are kept. Against the "
        "documents themselves, the true similarity decides");
  }

  DedupEngine::Screened find(
      std::span<const std::uint64_t> keys) const override {
    const AlignedSketch sketch = sketcher_->sketch(keys);
    internal::Original original(threshold_);
    bool cut_short = false;
    for (const Part& part : parts_) {
      const DiskIndex::Found found =
          part.stored.read([&](const DiskIndex& index) {
            return index.search(sketch, 1, limit_);
          });
      for (const Match& match : found.matches) {
        original.offer({part.first + match.id, match.jaccard});
      }
      cut_short |= found.cut_short;
    }
    return {original.found(), cut_short};
  }

  DocumentName name_of(std::uint64_t id) const override {
    auto part = parts_.rbegin();
    while (part->first > id) ++part;
    return part->stored.read(
        [&](const DiskIndex& index) { return index.name(id - part->first); });
  }

  std::uint64_t size() const override { return size_; }
  std::uint64_t memory_usage() const override { return bytes_; }

 private:
  struct Part {
    StoredIndex stored;
    std::uint64_t first;
  };

  double threshold_;
  std::size_t limit_;
  std::vector<Part> parts_;
  std::uint64_t size_ = 0;
  std::uint64_t bytes_ = 0;
  std::optional<AlignedSketcher> sketcher_;
};

}  // namespace

std::unique_ptr<Screen> containment_screen(std::span<Corpus* const> corpora,
                                           const KeyMaker& maker, double share,
                                           std::uint64_t memory,
                                           std::size_t crowd_limit) {
  return std::make_unique<ContainmentScreen>(corpora, maker, share, memory,
                                             crowd_limit);
}

std::unique_ptr<Screen> index_screen(std::span<const std::string> paths,
                                     double threshold, Settings& options,
                                     Run& run, std::size_t crowd_limit) {
  return std::make_unique<IndexScreen>(paths, threshold, options, run,
                                       crowd_limit);
}

}  // namespace tabsketch::corpus
