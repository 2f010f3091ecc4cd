#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <numeric>
#include <set>
#include <utility>
#include <vector>

#include "src/corpus/format.h"
#include "src/corpus/output/kept_output.h"
#include "tabsketch/corpus/folder_draft.h"
#include "tabsketch/threads.h"

namespace tabsketch::corpus {
namespace {

// Two files clash if they have one name, or if one has that of the other's
// folder. With the slash as the least character, such names are neighbours.
void refuse_clashes(const Corpus& corpus, const std::string& folder) {
  const auto name = [&](std::uint32_t source) {
    return corpus.source(source).name();
  };
  const auto rank = [](char byte) { return byte == '/' ? -256 : byte; };
  std::vector<std::uint32_t> order(corpus.sources());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](std::uint32_t a, std::uint32_t b) {
    return std::ranges::lexicographical_compare(name(a), name(b), {}, rank,
                                                rank);
  });
  const auto clash =
      std::ranges::adjacent_find(order, [&](std::uint32_t a, std::uint32_t b) {
        return name(b).starts_with(name(a)) &&
               (name(b) == name(a) || name(b)[name(a).size()] == '/');
      });
  if (clash == order.end()) return;
  throw InvalidArgument(printable(corpus.source(clash[0]).path) + " and " +
                        printable(corpus.source(clash[1]).path) +
                        " would both need the name " +
                        printable(name(clash[0])) + " in " + printable(folder) +
                        "; name a folder that holds them both as the input");
}

class KeptFolder final : public KeptOutput {
 public:
  KeptFolder(std::string path, Corpus& corpus, CompressorLimits limits)
      : path_(std::move(path)), corpus_(corpus), limits_(std::move(limits)) {}

  void write(const Verdicts& verdicts) override {
    FolderDraft draft(path_);
    std::set<Compression> kinds = {Compression::kNone};
    std::size_t files = 0;
    for (std::size_t i = 0; i < corpus_.sources(); ++i) {
      const Source& source = corpus_.source(i);
      if (source.layout) kinds.insert(source.compression);
      if (source.layout || source.is_document) ++files;
    }
    // With few files, each compressor gets the threads that are left over.
    const std::size_t threads = std::clamp<std::uint64_t>(
        limits_.memory / compressor_memory(kinds, limits_.memory), 1,
        limits_.threads);
    const std::size_t writers = std::clamp<std::size_t>(files, 1, threads);
    CompressorLimits limits = limits_;
    limits.threads = threads / writers;
    limits.poll = [this] { poll(); };
    parallel_for(writers, 1, writers, [&](std::size_t, std::size_t) {
      take_files([&](std::size_t source) {
        write_file(source, draft, verdicts, limits);
      });
    });
    corpus_.run().poll();
    draft.commit();
  }

 private:
  struct Stopped {};  // Because another thread has failed.

  void poll() {
    if (failed_) throw Stopped();
    const std::uint64_t all = corpus_.documents();
    corpus_.run().advance(
        {"writing",
         all == 0 ? 1
                  : static_cast<double>(written_) / static_cast<double>(all),
         all});
  }

  // Returns only when all are written, since this may be the one thread that
  // can report progress and hear of a cancellation.
  void take_files(const std::function<void(std::size_t)>& write) try {
    for (std::size_t source = next_++; source < corpus_.sources();
         source = next_++) {
      write(source);
      poll();
      const std::lock_guard lock(mutex_);
      if (++finished_ == corpus_.sources()) all_finished_.notify_all();
    }
    for (;; poll()) {
      std::unique_lock lock(mutex_);
      if (all_finished_.wait_for(lock, std::chrono::milliseconds(50), [&] {
            return finished_ == corpus_.sources();
          })) {
        return;
      }
    }
  } catch (const Stopped&) {
    return;
  } catch (...) {
    failed_ = true;
    throw;
  }

  void write_file(std::size_t number, const FolderDraft& draft,
                  const Verdicts& verdicts, const CompressorLimits& limits) {
    const Source& source = corpus_.source(number);
    const auto create = [&] {
      return File::create(draft.place_for(std::string(source.name())));
    };
    if (source.is_document) {
      if (!verdicts.is_duplicate(source.first_document)) copy(source, create());
      ++written_;
    } else if (source.layout) {
      File file = create();
      CompressedStream stream(file, source.compression, limits);
      RecordWriter writer(source, verdicts, stream);
      corpus_.read_again(number, [&](const Reread& part) {
        writer.add(part);
        written_ += part.records.size();
        poll();
      });
      writer.finish();
      stream.finish();
    }
  }

  void copy(const Source& source, File to) {
    const std::shared_ptr<File> from =
        source.pipe ? source.pipe->copy
                    : std::make_shared<File>(File::open(source.path));
    std::vector<char> buffer(64 << 10);
    std::uint64_t offset = 0;
    while (const std::size_t count =
               from->read_at(offset, buffer.data(), buffer.size())) {
      to.write({buffer.data(), count});
      offset += count;
      poll();
    }
    if (!source.pipe) source.check_unchanged(from->status());
  }

  std::string path_;
  Corpus& corpus_;
  CompressorLimits limits_;
  std::atomic<std::size_t> next_ = 0;       // The source to take.
  std::atomic<std::uint64_t> written_ = 0;  // Documents.
  std::atomic<bool> failed_ = false;
  std::mutex mutex_;
  std::condition_variable all_finished_;
  std::size_t finished_ = 0;  // Sources.
};

}  // namespace

std::unique_ptr<KeptOutput> kept_folder(const std::string& path,
                                        std::span<const std::string> inputs,
                                        Corpus& corpus,
                                        const CompressorLimits& limits) {
  // Only a trial, so that nothing is left if the search is killed.
  const FolderDraft trial(path);
  for (const std::string& input : inputs) {
    if (input == "-" || input == "/dev/stdin") {
      throw InvalidArgument(
          "stdin has no name to be written under in a folder; give -o a file");
    }
    trial.refuse_inside(input);
  }
  refuse_clashes(corpus, path);
  return std::make_unique<KeptFolder>(path, corpus, limits);
}

}  // namespace tabsketch::corpus
