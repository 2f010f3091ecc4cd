#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <cstdint>
#include <new>

#include "src/corpus/codecs/compression.h"
#include "src/corpus/codecs/compression_step.h"

namespace tabsketch::corpus {
namespace {

Decompressor::Step step_from(bool out_of_memory, bool ended, bool sound) {
  using Step = Decompressor::Step;
  if (out_of_memory) return Step::kOutOfMemory;
  return ended ? Step::kEnded : sound ? Step::kGoesOn : Step::kDamaged;
}

class GzipDecompressor final : public Decompressor {
 public:
  GzipDecompressor() {
    if (inflateInit2(&stream_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  ~GzipDecompressor() override { inflateEnd(&stream_); }

  Step step(std::string_view& in, std::span<char>& out) override {
    const int status = step_stream(
        stream_, in, out, [&] { return inflate(&stream_, Z_NO_FLUSH); });
    return step_from(status == Z_MEM_ERROR, status == Z_STREAM_END,
                     status == Z_OK || status == Z_BUF_ERROR);
  }

  std::uint64_t memory() const override { return 48 << 10; }

 private:
  z_stream stream_{};
};

class ZstdDecompressor final : public Decompressor {
 public:
  ZstdDecompressor() {
    if (stream_ == nullptr) throw std::bad_alloc();
    // Large dumps are made with --long=31.
    ZSTD_DCtx_setParameter(
        stream_, ZSTD_d_windowLogMax,
        ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  }
  ~ZstdDecompressor() override { ZSTD_freeDCtx(stream_); }

  Step step(std::string_view& in, std::span<char>& out) override {
    ZSTD_inBuffer from = {in.data(), in.size(), 0};
    ZSTD_outBuffer to = {out.data(), out.size(), 0};
    const std::size_t status = ZSTD_decompressStream(stream_, &to, &from);
    in.remove_prefix(from.pos);
    out = out.subspan(to.pos);
    if (ZSTD_getErrorCode(status) == ZSTD_error_dictionary_wrong)
      return Step::kNeedsDictionary;
    return step_from(ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation,
                     status == 0, ZSTD_isError(status) == 0);
  }

  std::uint64_t memory() const override { return ZSTD_sizeof_DCtx(stream_); }

 private:
  ZSTD_DCtx* stream_ = ZSTD_createDCtx();
};

class XzDecompressor final : public Decompressor {
 public:
  XzDecompressor() {
    if (lzma_stream_decoder(&stream_, UINT64_MAX, 0) != LZMA_OK) {
      throw std::bad_alloc();
    }
  }
  ~XzDecompressor() override { lzma_end(&stream_); }

  Step step(std::string_view& in, std::span<char>& out) override {
    const lzma_ret status = step_stream(
        stream_, in, out, [&] { return lzma_code(&stream_, LZMA_RUN); });
    return step_from(status == LZMA_MEM_ERROR, status == LZMA_STREAM_END,
                     status == LZMA_OK || status == LZMA_BUF_ERROR);
  }

  std::uint64_t memory() const override { return lzma_memusage(&stream_); }

 private:
  lzma_stream stream_{};
};

class Bzip2Decompressor final : public Decompressor {
 public:
  Bzip2Decompressor() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }
  ~Bzip2Decompressor() override { BZ2_bzDecompressEnd(&stream_); }

  Step step(std::string_view& in, std::span<char>& out) override {
    const int status = step_stream(stream_, in, out,
                                   [&] { return BZ2_bzDecompress(&stream_); });
    return step_from(status == BZ_MEM_ERROR, status == BZ_STREAM_END,
                     status == BZ_OK);
  }

  // For the largest block, as the library's manual gives it.
  std::uint64_t memory() const override { return 3'700'000; }

 private:
  bz_stream stream_{};
};

}  // namespace

std::unique_ptr<Decompressor> Decompressor::make(Compression compression) {
  switch (compression) {
    case Compression::kGzip:
      return std::make_unique<GzipDecompressor>();
    case Compression::kZstd:
      return std::make_unique<ZstdDecompressor>();
    case Compression::kXz:
      return std::make_unique<XzDecompressor>();
    case Compression::kBzip2:
      return std::make_unique<Bzip2Decompressor>();
    case Compression::kNone:
      break;
  }
  return nullptr;
}

}  // namespace tabsketch::corpus
