// Each format is written as one member, frame or stream, because some readers
// stop without a word after the first. The levels are the tools' defaults,
// where the memory allows.

#include "src/corpus/output/compressor.h"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <new>
#include <string>
#include <vector>

#include "src/corpus/codecs/compression_step.h"
#include "tabsketch/threads.h"

namespace tabsketch::corpus {

class CompressedStream::Codec {
 public:
  virtual ~Codec() = default;
  virtual void write(std::string_view bytes, bool last) = 0;
};

namespace {

// The settings of a codec, and what each thread takes with them.
struct Setting {
  std::uint64_t memory;
  // bzip2's level, or the logarithm of a window. 0 is the library's default,
  // which zstd and xz run on threads of their own.
  int size = 0;
};

// The best that fits, or else the smallest. The figures are measured peaks,
// rounded up, with the stream's own buffers.
Setting setting_for(Compression compression, std::uint64_t memory) {
  constexpr std::uint64_t kMib = 1 << 20;
  const auto best = [&](std::initializer_list<Setting> all) {
    return *std::find_if(all.begin(), all.end() - 1, [&](const Setting& each) {
      return each.memory <= memory;
    });
  };
  switch (compression) {
    case Compression::kGzip:
      return {2 * kMib};
    case Compression::kZstd:
      return best({{56 * kMib}, {4 * kMib, 21}, {2 * kMib, 18}});
    case Compression::kXz:
      return best({{170 * kMib},
                   {96 * kMib, 23},
                   {26 * kMib, 21},
                   {8 * kMib, 19},
                   {3 * kMib, 17}});
    case Compression::kBzip2:
      return best({{8 * kMib, 9}, {4 * kMib, 4}, {2 * kMib, 1}});
    case Compression::kNone:
      break;
  }
  return {kMib / 8};
}

// As pigz does it: blocks are deflated side by side, each primed with the end
// of the one before and ended on a byte boundary, so that they can be joined.
class GzipCompressor final : public CompressedStream::Codec {
 public:
  GzipCompressor(File& file, std::size_t threads)
      : file_(file), threads_(threads) {
    pending_.reserve((4 * threads + 2) * kBlockBytes);
  }

  void write(std::string_view bytes, bool last) override {
    pending_ += bytes;
    const std::size_t fresh = pending_.size() - history_;
    if (!last && fresh < 4 * threads_ * kBlockBytes) return;
    if (length_ == 0) file_.write({"\x1F\x8B\x08\0\0\0\0\0\0\x03", 10});
    const std::size_t taken = last ? fresh : fresh - fresh % kBlockBytes;
    std::vector<std::string> blocks((taken + kBlockBytes - 1) / kBlockBytes);
    parallel_for(blocks.size(), 1, threads_, [&](std::size_t i, std::size_t) {
      blocks[i] = deflated(history_ + i * kBlockBytes);
    });
    for (const std::string& block : blocks) file_.write(block);
    checksum_ = crc32_z(checksum_, byte_at(history_), taken);
    length_ += taken;
    if (last) return write_trailer();
    pending_.erase(0, history_ + taken - kWindowBytes);
    history_ = kWindowBytes;
  }

 private:
  static constexpr std::size_t kBlockBytes = 128 << 10;
  static constexpr std::size_t kWindowBytes = 32 << 10;

  const Bytef* byte_at(std::size_t at) const {
    return reinterpret_cast<const Bytef*>(pending_.data() + at);
  }

  std::string deflated(std::size_t begin) const {
    std::string_view in = std::string_view{pending_}.substr(begin, kBlockBytes);
    std::string block(2 * kBlockBytes, '\0');  // More than it can ever take.
    std::span<char> out = block;
    z_stream stream{};
    if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, -MAX_WBITS, 8,
                     Z_DEFAULT_STRATEGY) != Z_OK) {
      throw std::bad_alloc();
    }
    if (begin != 0) {
      deflateSetDictionary(&stream, byte_at(begin - kWindowBytes),
                           kWindowBytes);
    }
    step_stream(stream, in, out,
                [&] { return deflate(&stream, Z_SYNC_FLUSH); });
    deflateEnd(&stream);
    return block.substr(0, block.size() - out.size());
  }

  void write_trailer() {
    std::string trailer = {3, 0};  // An empty last block.
    for (const std::uint64_t word : {checksum_, length_}) {
      for (int i = 0; i < 4; ++i) trailer += static_cast<char>(word >> 8 * i);
    }
    file_.write(trailer);
  }

  File& file_;
  std::size_t threads_;
  std::string pending_;
  std::size_t history_ = 0;  // This much of it has been written already.
  std::uint64_t checksum_ = 0;
  std::uint64_t length_ = 0;
};

// The other libraries take and give a buffer at a time.
class SteppingCompressor : public CompressedStream::Codec {
 public:
  SteppingCompressor(File& file, const CompressorLimits& limits)
      : file_(file), poll_(limits.poll) {}

  void write(std::string_view bytes, bool last) override {
    while (!bytes.empty()) step_and_write(bytes, false);
    for (bool ended = !last; !ended;) ended = step_and_write(bytes, true);
  }

 private:
  // Returns whether the stream has ended. With sound arguments, these libraries
  // fail only for lack of memory.
  virtual bool step(std::string_view& in, std::span<char>& out, bool last) = 0;

  bool step_and_write(std::string_view& in, bool last) {
    if (poll_) poll_();
    std::span<char> out = buffer_;
    const bool ended = step(in, out, last);
    file_.write({buffer_.data(), buffer_.size() - out.size()});
    return ended;
  }

  File& file_;
  std::function<void()> poll_;
  std::vector<char> buffer_ = std::vector<char>(128 << 10);
};

class ZstdCompressor final : public SteppingCompressor {
 public:
  ZstdCompressor(File& file, const CompressorLimits& limits, int window_log)
      : SteppingCompressor(file, limits) {
    if (stream_ == nullptr) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(stream_, ZSTD_c_checksumFlag, 1);
    ZSTD_CCtx_setParameter(stream_, ZSTD_c_windowLog, window_log);
    // A library that was built without threads ignores this.
    ZSTD_CCtx_setParameter(
        stream_, ZSTD_c_nbWorkers,
        window_log == 0 ? static_cast<int>(limits.threads) : 0);
  }
  ~ZstdCompressor() override { ZSTD_freeCCtx(stream_); }

 private:
  bool step(std::string_view& in, std::span<char>& out, bool last) override {
    ZSTD_inBuffer from = {in.data(), in.size(), 0};
    ZSTD_outBuffer to = {out.data(), out.size(), 0};
    const std::size_t left = ZSTD_compressStream2(
        stream_, &to, &from, last ? ZSTD_e_end : ZSTD_e_continue);
    if (ZSTD_isError(left) != 0) throw std::bad_alloc();
    in.remove_prefix(from.pos);
    out = out.subspan(to.pos);
    return left == 0;
  }

  ZSTD_CCtx* stream_ = ZSTD_createCCtx();
};

class XzCompressor final : public SteppingCompressor {
 public:
  XzCompressor(File& file, const CompressorLimits& limits, int window_log)
      : SteppingCompressor(file, limits) {
    const lzma_ret status =
        window_log == 0 ? start_threads(limits.threads) : start(window_log);
    if (status != LZMA_OK) throw std::bad_alloc();
  }
  ~XzCompressor() override { lzma_end(&stream_); }

 private:
  lzma_ret start_threads(std::size_t threads) {
    constexpr std::size_t kMostThreads = 8;
    lzma_mt settings{};
    settings.threads = std::min(threads, kMostThreads);
    settings.timeout = 100;  // In milliseconds, after which we poll.
    settings.preset = LZMA_PRESET_DEFAULT;
    settings.check = LZMA_CHECK_CRC64;
    return lzma_stream_encoder_mt(&stream_, &settings);
  }

  lzma_ret start(int window_log) {
    lzma_options_lzma options{};
    lzma_lzma_preset(&options, LZMA_PRESET_DEFAULT);
    options.dict_size = 1U << window_log;
    const std::array<lzma_filter, 2> filters = {
        {{LZMA_FILTER_LZMA2, &options}, {LZMA_VLI_UNKNOWN, nullptr}}};
    return lzma_stream_encoder(&stream_, filters.data(), LZMA_CHECK_CRC64);
  }

  bool step(std::string_view& in, std::span<char>& out, bool last) override {
    const lzma_ret status = step_stream(stream_, in, out, [&] {
      return lzma_code(&stream_, last ? LZMA_FINISH : LZMA_RUN);
    });
    if (status != LZMA_OK && status != LZMA_STREAM_END) throw std::bad_alloc();
    return status == LZMA_STREAM_END;
  }

  lzma_stream stream_{};
};

class Bzip2Compressor final : public SteppingCompressor {
 public:
  Bzip2Compressor(File& file, const CompressorLimits& limits, int level)
      : SteppingCompressor(file, limits) {
    if (BZ2_bzCompressInit(&stream_, level, 0, 0) != BZ_OK) {
      throw std::bad_alloc();
    }
  }
  ~Bzip2Compressor() override { BZ2_bzCompressEnd(&stream_); }

 private:
  bool step(std::string_view& in, std::span<char>& out, bool last) override {
    const int status = step_stream(stream_, in, out, [&] {
      return BZ2_bzCompress(&stream_, last ? BZ_FINISH : BZ_RUN);
    });
    if (status < 0) throw std::bad_alloc();
    return status == BZ_STREAM_END;
  }

  bz_stream stream_{};
};

class NoCompressor final : public CompressedStream::Codec {
 public:
  explicit NoCompressor(File& file) : file_(file) {}
  void write(std::string_view bytes, bool /*last*/) override {
    file_.write(bytes);
  }

 private:
  File& file_;
};

std::unique_ptr<CompressedStream::Codec> make_codec(File& file,
                                                    Compression compression,
                                                    CompressorLimits limits) {
  const Setting setting = setting_for(compression, limits.memory);
  limits.threads = std::clamp<std::uint64_t>(limits.memory / setting.memory, 1,
                                             limits.threads);
  switch (compression) {
    case Compression::kGzip:
      return std::make_unique<GzipCompressor>(file, limits.threads);
    case Compression::kZstd:
      return std::make_unique<ZstdCompressor>(file, limits, setting.size);
    case Compression::kXz:
      return std::make_unique<XzCompressor>(file, limits, setting.size);
    case Compression::kBzip2:
      return std::make_unique<Bzip2Compressor>(file, limits, setting.size);
    case Compression::kNone:
      break;
  }
  return std::make_unique<NoCompressor>(file);
}

}  // namespace

std::uint64_t compressor_memory(const std::set<Compression>& kinds,
                                std::uint64_t memory) {
  std::uint64_t most = 0;
  for (const Compression kind : kinds) {
    most = std::max(most, setting_for(kind, memory).memory);
  }
  return most;
}

CompressedStream::CompressedStream(File& file, Compression compression,
                                   const CompressorLimits& limits)
    : codec_(make_codec(file, compression, limits)) {}

CompressedStream::~CompressedStream() = default;

void CompressedStream::write(std::string_view bytes) {
  constexpr std::size_t kBufferBytes = 64 << 10;
  constexpr std::size_t kMostAtOnce = 128 << 10;
  if (buffer_.size() + bytes.size() > kBufferBytes) {
    codec_->write(buffer_, false);
    buffer_.clear();
  }
  while (bytes.size() > kBufferBytes) {
    const std::string_view part = bytes.substr(0, kMostAtOnce);
    codec_->write(part, false);
    bytes.remove_prefix(part.size());
  }
  buffer_ += bytes;
}

void CompressedStream::finish() { codec_->write(buffer_, true); }

}  // namespace tabsketch::corpus
