#include "tools/cli/commands/dedup_screen.h"

#include <deque>
#include <utility>
#include <vector>

#include "tabsketch/containment.h"
#include "tools/cli/errors.h"
#include "tools/cli/format.h"
#include "tools/cli/input/stored_index.h"
#include "tools/cli/messages.h"
#include "tools/cli/platform.h"

namespace tabsketch::cli {
namespace {

class ContainmentScreen : public Screen {
 public:
  ContainmentScreen(ContainmentIndex index, std::deque<Name> names,
                    std::uint64_t name_bytes)
      : index_(std::move(index)),
        names_(std::move(names)),
        name_bytes_(name_bytes) {}

  std::optional<Match> find(
      std::span<const std::uint64_t> keys) const override {
    const std::optional<Contained> found = index_.find(keys);
    if (!found) return std::nullopt;
    return Match{found->id, found->share};
  }
  Name name_of(std::uint64_t id) const override { return names_[id]; }
  std::uint64_t size() const override { return names_.size(); }
  std::uint64_t memory_usage() const override {
    return index_.memory_usage() + name_bytes_;
  }

 private:
  ContainmentIndex index_;
  std::deque<Name> names_;
  std::uint64_t name_bytes_;
};

// The documents of several indexes are numbered through.
class IndexScreen : public Screen {
 public:
  IndexScreen(std::span<const std::string> paths, Options& options)
      : threshold_(options.lsh.threshold) {
    for (const std::string& path : paths) {
      if (!options.output.empty() &&
          status_of(options.output) == status_of(path)) {
        throw UsageError("the output would overwrite the index " +
                         printable(path));
      }
      parts_.push_back({path, open_index(path), size_});
      const DiskIndex& index = parts_.back().index;
      sketcher_.emplace(adopt_index(index, path, options));
      warn_if_below(index.plan(), threshold_);
      size_ += index.size();
    }
    if (size_ > UINT32_MAX)
      throw UsageError("--against has 2^32 documents or more");
  }

  std::optional<Match> find(
      std::span<const std::uint64_t> keys) const override {
    const AlignedSketch sketch = sketcher_->sketch(keys);
    std::optional<Match> best;
    for (const Part& part : parts_) {
      for (const Match& match :
           part.read([&] { return part.index.top_k(sketch, 1); })) {
        if (best ? match.jaccard > best->jaccard
                 : match.jaccard >= threshold_) {
          best = {part.first + match.id, match.jaccard};
        }
      }
    }
    return best;
  }

  Name name_of(std::uint64_t id) const override {
    auto part = parts_.rbegin();
    while (part->first > id) ++part;
    return part->read([&] { return name_in(part->index, id - part->first); });
  }

  std::uint64_t size() const override { return size_; }

 private:
  struct Part {
    std::string path;
    DiskIndex index;
    std::uint64_t first;

    // Names the file if the call finds damage.
    template <class Call>
    std::invoke_result_t<Call> read(const Call& call) const try {
      return call();
    } catch (const FormatError& error) {
      throw FileError(display_name(path), error.what());
    }
  };

  double threshold_;
  std::vector<Part> parts_;
  std::uint64_t size_ = 0;
  std::optional<AlignedSketcher> sketcher_;
};

}  // namespace

std::unique_ptr<Screen> containment_screen(Corpus& corpus,
                                           const KeyMaker& maker, double share,
                                           std::uint64_t memory) {
  std::vector<std::uint64_t> keys;
  std::vector<std::uint64_t> offsets = {0};
  std::deque<Name> names;
  std::uint64_t name_bytes = 0;
  std::uint64_t tiny = 0;
  corpus.read([&](Chunk& chunk) {
    std::vector<std::uint64_t> more;
    std::vector<std::pair<Name, std::size_t>> ends;
    while (const Record* record = chunk.next()) {
      maker.append_keys(record->text, more);
      ends.emplace_back(chunk.name(), more.size());
    }
    const std::size_t bytes = 8 * more.capacity() + 128 * ends.size();
    return Delivery{[&, more = std::move(more), ends = std::move(ends)] {
                      for (const auto& [name, end] : ends) {
                        if (keys.size() + end == offsets.back() + 1) ++tiny;
                        offsets.push_back(keys.size() + end);
                        names.push_back(name);
                        name_bytes += sizeof name + name.text.size() + 16;
                      }
                      keys.insert(keys.end(), more.begin(), more.end());
                      const double needed =
                          static_cast<double>(keys.size()) *
                              (16 + 24 * (1 - share)) +
                          static_cast<double>(name_bytes + 40 * names.size());
                      if (needed > static_cast<double>(memory) ||
                          names.size() > UINT32_MAX) {
                        throw UsageError(
                            "--containment holds the corpus of --against in "
                            "memory, and its first " +
                            counted(names.size(), "document") +
                            " do not fit; raise --memory");
                      }
                    },
                    bytes};
  });
  if (tiny != 0) {
    warn("--against has " + counted(tiny, "document") +
         " of one shingle. One that is shorter than a shingle is never found "
         "inside a longer document; a smaller --shingle finds it");
  }
  return std::make_unique<ContainmentScreen>(
      ContainmentIndex(std::move(keys), std::move(offsets), share),
      std::move(names), name_bytes);
}

std::unique_ptr<Screen> index_screen(std::span<const std::string> paths,
                                     Options& options) {
  return std::make_unique<IndexScreen>(paths, options);
}

}  // namespace tabsketch::cli
