#include "src/corpus/input/corpus.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "src/corpus/codecs/legacy_encoding.h"
#include "src/corpus/format.h"
#include "src/corpus/records/stored_file.h"
#include "tabsketch/threads.h"

namespace tabsketch::corpus {
namespace {

std::uint64_t size_on_disk(const Source& source) {
  return source.status && source.status->kind == FileStatus::Kind::kFile
             ? source.status->size
             : 0;
}

}  // namespace

Corpus::Corpus(const ReadOptions& options,
               const std::vector<std::string>& paths, Run& run,
               const CorpusOptions& needs)
    : options_{options, needs.score_field, needs.new_field, needs.is_reference,
               needs.pools_keys},
      needs_(needs),
      run_(run) {
  check_options(options_, needs.needs_fields);
  if (!options.encoding.empty())
    options_.iconv_name = iconv_name(options.encoding);
  if (std::count(paths.begin(), paths.end(), "-") > 1) {
    throw InvalidArgument("stdin can be read only once");
  }
  FileList list =
      list_files(paths, options.input == InputForm::kText ? nullptr : is_hidden,
                 run, [&](const BadInput& error) { reject(error); });
  hidden_ = list.hidden;
  repeats_ = list.repeats;
  for (; !list.files.empty(); list.files.pop_front()) {
    Source& source = sources_.emplace_back();
    static_cast<ListedFile&>(source) = std::move(list.files.front());
    total_bytes_ += size_on_disk(source);
  }
}

void Corpus::adopt(const std::string& path,
                   std::unique_ptr<ByteReader> opened) {
  const auto source = std::find_if(
      sources_.begin(), sources_.end(),
      [&](const Source& each) { return each.path == path && !each.pipe; });
  if (source == sources_.end()) return;
  source->pipe = std::make_unique<Source::Pipe>();
  source->pipe->opened = std::move(opened);
}

// A path is on the heap. While its folder is listed, its name is too.
std::uint64_t Corpus::memory_usage() const {
  std::uint64_t bytes = 0;
  for (const Source& source : sources_) {
    bytes += sizeof source + source.path.size() + source.name().size() + 32;
  }
  return bytes;
}

// A file that is shorter than its window fills only a part of that.
std::uint64_t Corpus::decompressor_memory(std::string* widest) const {
  constexpr std::uint64_t kSmallFile = 64 << 10;
  constexpr std::uint64_t kMostTried = 12 << 20;
  std::uint64_t most = 0;
  for (const Source& source : sources_) {
    const std::uint64_t size = size_on_disk(source);
    if (size == 0 || (size < kSmallFile &&
                      compression_named(source.path) == Compression::kNone))
      continue;
    run_.poll();
    try {
      ByteReader bytes(source.path, is_raw(options_.input));
      std::uint64_t filled = kSmallFile;
      while (bytes.decompressor_memory() > most && filled < kMostTried &&
             !bytes.peek().empty()) {
        // bzip2 keeps four bytes for each.
        filled += bytes.peek().size() *
                  (bytes.compression() == Compression::kBzip2 ? 4 : 1);
        bytes.skip(bytes.peek().size());
      }
      const std::uint64_t window = bytes.decompressor_memory();
      const std::uint64_t need =
          filled < kMostTried ? std::min(window, filled) : window;
      if (need > most && widest != nullptr) *widest = bytes.name();
      most = std::max(most, need);
    } catch (const FileError&) {  // read() meets it in its turn.
    }
  }
  return most;
}

void Corpus::limit_memory(std::size_t read_ahead, std::uint64_t most_window) {
  needs_.read_ahead = read_ahead;
  most_window_ = most_window;
}

void Corpus::check_unchanged() const {
  constexpr std::size_t kFilesAtOnce = 256;
  parallel_for(sources_.size(), kFilesAtOnce, run_.threads(),
               [&](std::size_t begin, std::size_t end) {
                 run_.poll();
                 for (std::size_t i = begin; i < end; ++i) {
                   const Source& source = sources_[i];
                   if (source.status && (source.layout || source.is_document)) {
                     source.check_unchanged(status_of(source.path));
                   }
                 }
               });
}

void Corpus::refuse_to_overwrite() const {
  const std::string& output = needs_.output;
  const std::optional<FileStatus> out =
      output == "-" ? File::standard_output().status() : status_of(output);
  if (!out || out->kind != FileStatus::Kind::kFile) return;
  for (const Source& source : sources_) {
    const std::optional<FileStatus> in =
        source.path == "-" ? File::open("-").status() : source.status;
    if (in != out) continue;
    // The index of a folder may lie in it.
    if (source.in_folder && !needs_.will_write) {
      ByteReader bytes(source.path);
      if (is_stored(bytes)) continue;
    }
    throw InvalidArgument("the output would overwrite the input " +
                          display_name(source.path));
  }
}

void Corpus::read(const std::function<Delivery(Chunk&)>& work) {
  std::deque<Chunk::Workspace> workspaces;
  while (workspaces.size() < run_.threads()) workspaces.emplace_back(options_);
  Pipeline pass;
  pass.sources = sources_.size();
  pass.read_ahead = needs_.read_ahead;
  pass.open = [this](std::size_t number) {
    return std::make_shared<SourceReader>(
        sources_[number], options_,
        SourceReader::First{layouts_,
                            needs_.will_write ? &run_.temp_dir() : nullptr,
                            most_window_});
  };
  pass.work = [&](std::size_t number, SourceReader& reader, Cut& cut,
                  std::size_t worker) {
    Source& source = sources_[number];
    Chunk chunk(options_, source, number, reader, cut, worker,
                workspaces[worker]);
    Delivery result;
    if (chunk.is_whole_file() || !cut.spans.empty()) result = work(chunk);
    Chunk::Findings findings = chunk.finish();
    std::optional<Opening> opening;
    if (cut.is_first) opening = {reader.recognition(), reader.description()};
    constexpr std::size_t kBytesOfError = 256;
    result.bytes += kBytesOfError * findings.bad_records.size();
    result.deliver = [this, &source, number, is_last = cut.is_last,
                      offset = cut.file_offset, opening = std::move(opening),
                      findings = std::move(findings),
                      deliver = std::move(result.deliver)] {
      if (opening) note_opening(source, *opening);
      if (findings.documents != 0 && !findings.is_empty_file) {
        check_fit(source);
      }
      if (deliver) deliver();
      note_findings(number, findings);
      if (is_last) note_end(source);
      advance(source, opening.has_value(), offset, documents_, needs_.step);
    };
    return result;
  };
  pass.execute(run_);
  check_unchanged();
  report();
  check_outcome();
}

void Corpus::advance(const Source& source, bool is_first, std::uint64_t offset,
                     std::uint64_t documents, std::string_view step) {
  const std::uint64_t size = size_on_disk(source);
  if (is_first) bytes_begun_ += size;
  const auto done =
      static_cast<double>(bytes_begun_ - size + std::min(offset, size));
  Progress progress = {step, std::nullopt, documents};
  if (total_bytes_ != 0)
    progress.share = done / static_cast<double>(total_bytes_);
  run_.advance(progress);
}

}  // namespace tabsketch::corpus
