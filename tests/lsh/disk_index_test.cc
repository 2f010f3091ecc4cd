#include "tabsketch/disk_index.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <stdexcept>
#include <string>
#include <vector>

#include "tabsketch/fast_sketch.h"
#include "tests/helpers.h"
#include "tests/lsh/similar_sets.h"

namespace tabsketch {
namespace {

using IndexFile = std::vector<std::uint8_t>;

DocumentName name_of_row(std::uint64_t row) {
  return {std::string(row % 3, 'n') + std::to_string(row), row % 3 == 0};
}

DiskIndexWriter writer_into(IndexFile& file, const LshPlan& plan) {
  return {
      plan, [&file](std::uint64_t offset, std::span<const std::uint8_t> bytes) {
        file.resize(std::max<std::size_t>(file.size(), offset + bytes.size()));
        std::copy(bytes.begin(), bytes.end(), file.begin() + offset);
      }};
}

IndexFile index_file_of(const LshPlan& plan, const AlignedBatch& sketches) {
  IndexFile file;
  DiskIndexWriter writer = writer_into(file, plan);
  for (std::size_t i = 0; i < sketches.size(); ++i)
    writer.add(name_of_row(i), sketches[i]);
  const std::uint64_t length = std::move(writer).finish();
  EXPECT_EQ(length, file.size());
  return file;
}

DiskIndex opened(const IndexFile& file, std::size_t* bytes_read = nullptr) {
  const auto read = [&file, bytes_read](std::uint64_t offset,
                                        std::span<std::uint8_t> out) {
    ASSERT_LE(offset + out.size(), file.size());
    std::copy_n(file.begin() + offset, out.size(), out.begin());
    if (bytes_read != nullptr) *bytes_read += out.size();
  };
  return {read, file.size()};
}

IndexFile contents_of(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

TEST(DiskIndex, AnswersAsTheIndexInMemoryDoes) {
  const FastSketcher sketcher({.seed = 5});
  for (const LshScheme scheme : {LshScheme::kBanding, LshScheme::kSampled}) {
    for (const std::size_t count : {0, 1, 2100}) {
      const LshPlan plan(sketcher.parameters(), {.scheme = scheme});
      const AlignedBatch sketches = similar_sets::families(sketcher, count);
      const IndexFile file = index_file_of(plan, sketches);
      const DiskIndex index = opened(file);
      LshIndex expected(plan);
      for (std::size_t i = 0; i < count; ++i) expected.insert(i, sketches[i]);
      ASSERT_EQ(index.size(), count);
      EXPECT_EQ(index.plan(), plan);
      for (std::size_t i = 0; i < count; i += 7) {
        ASSERT_EQ(index.name(i), name_of_row(i));
        ASSERT_TRUE(index.sketch(i) == sketches[i]);
        ASSERT_EQ(index.candidates(sketches[i]),
                  expected.candidates(sketches[i]));
        ASSERT_EQ(index.query(sketches[i]), expected.query(sketches[i]));
        ASSERT_EQ(index.top_k(sketches[i], 2), expected.top_k(sketches[i], 2));
      }
      LshIndex loaded = LshIndex::from_bytes(file);
      loaded.set_metadata("");
      EXPECT_TRUE(loaded == expected);
      EXPECT_THROW(index.name(count), InvalidArgument);
      EXPECT_THROW(index.query(AlignedSketch()), UnlikeSketches);
    }
  }
}

TEST(DiskIndex, AQueryReadsLittle) {
  const FastSketcher sketcher;
  const AlignedBatch sketches = similar_sets::families(sketcher, 5000);
  const IndexFile file =
      index_file_of(LshPlan(sketcher.parameters()), sketches);
  std::size_t bytes_read = 0;
  EXPECT_FALSE(opened(file, &bytes_read).query(sketches[0]).empty());
  EXPECT_LT(bytes_read, file.size() / 100);
}

TEST(DiskIndex, NoChangedByteGivesAWrongAnswer) {
  const FastSketcher sketcher({.size = 16});
  const AlignedBatch sketches = similar_sets::families(sketcher, 20);
  const IndexFile good = index_file_of(
      LshPlan(sketcher.parameters(), {.bands = 2, .rows = 4}), sketches);
  const DiskIndex sound = opened(good);
  for (std::size_t at = 0; at < good.size(); ++at) {
    IndexFile file = good;
    file[at] ^= 1 << at % 8;
    EXPECT_THROW(opened(file).check(), FormatError) << at;
    try {
      const DiskIndex index = opened(file);
      for (std::size_t i = 0; i < sketches.size(); ++i) {
        ASSERT_EQ(index.candidates(sketches[i]), sound.candidates(sketches[i]))
            << at;
        ASSERT_EQ(index.name(i), name_of_row(i)) << at;
      }
    } catch (const FormatError&) {  // Right too.
    }
    file.assign(good.begin(), good.begin() + at);
    EXPECT_THROW(opened(file), FormatError) << at;
  }
}

TEST(DiskIndex, OpensAndRewritesTheIndexOfRelease01) {
  const std::filesystem::path path =
      TABSKETCH_SOURCE_DIR "/tests/release/0.1/stored/program-index.tsk";
  const DiskIndex index(path);
  EXPECT_EQ(index.name(4), DocumentName{"doc4"});
  EXPECT_EQ(label_of(index.plan().parameters().keys), "5-word shingles");
  EXPECT_EQ(index.query(index.sketch(4)), (std::vector<Match>{{1, 1}, {4, 1}}));

  IndexFile file;
  DiskIndexWriter writer = writer_into(file, index.plan());
  index.for_each([&](const DocumentName& name, AlignedView sketch) {
    writer.add(name, sketch);
  });
  std::move(writer).finish();
  EXPECT_TRUE(file == contents_of(TABSKETCH_SOURCE_DIR
                                  "/tests/fixtures/lsh-index-on-disk.tsk"));
  EXPECT_TRUE(LshIndex::from_bytes(file).to_bytes() == contents_of(path));
}

TEST(DiskIndex, IdsWithoutNamesBecomeTheNames) {
  const FastSketcher sketcher;
  LshIndex index(sketcher.parameters());
  index.insert(70, similar_sets::sketch_of_range(sketcher, 0, 9));
  const IndexFile file = index.to_bytes();
  EXPECT_EQ(opened(file).name(0), (DocumentName{"70", true}));
}

TEST(DiskIndex, WorksOnPaths) {
  const std::filesystem::path path =
      testing::TempDir() + "tabsketch-disk-index-test.tsk";
  const FastSketcher sketcher;
  const LshPlan plan(sketcher.parameters());
  const AlignedSketch sketch = similar_sets::sketch_of_range(sketcher, 0, 9);
  DiskIndexWriter writer(plan, path);
  writer.add({"only"}, sketch);
  EXPECT_THROW(DiskIndex{path}, StorageError);
  std::move(writer).finish();
  EXPECT_EQ(DiskIndex(path).query(sketch), (std::vector<Match>{{0, 1}}));
  std::filesystem::remove(path);
  EXPECT_THROW(DiskIndex{path}, StorageError);
  EXPECT_THROW(DiskIndexWriter(plan, path / "below"), StorageError);
}

TEST(DiskIndex, AWriterReplacesTheFileOnlyWhenItFinishes) {
  namespace fs = std::filesystem;
  const fs::path folder = testing::TempDir() + "tabsketch-replaced-index";
  fs::remove_all(folder);
  fs::create_directory(folder);
  const FastSketcher sketcher;
  const LshPlan plan(sketcher.parameters());
  const AlignedSketch sketch = similar_sets::sketch_of_range(sketcher, 0, 9);
  DiskIndexWriter first(plan, folder / "index");
  first.add({"old"}, sketch);
  std::move(first).finish();
#ifdef _WIN32  // It has neither links nor an owner's permissions.
  const fs::perms own = fs::status(folder / "index").permissions();
  const fs::path path = folder / "index";
  const int entries = 1;
#else
  const auto own = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(folder / "index", own);
  const fs::path path = folder / "link";
  fs::create_symlink("index", path);
  const int entries = 2;
#endif

  for (const bool finishes : {false, true}) {
    DiskIndexWriter writer(plan, path);
    for (int i = 0; i < 1000; ++i) writer.add({"new"}, sketch);
    EXPECT_EQ(DiskIndex(folder / "index").name(0).text, "old");
    if (finishes) std::move(writer).finish();
  }
  EXPECT_EQ(DiskIndex(folder / "index").size(), 1000);
  EXPECT_EQ(fs::status(folder / "index").permissions(), own);
  EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), entries);
  EXPECT_THROW(DiskIndexWriter(plan, folder), StorageError);
  fs::remove_all(folder);
}

TEST(DiskIndex, ALimitKeepsSearchesOfCopiesAndTemplatesLinear) {
  for (const std::size_t own : {0, 1, 20}) {
    std::vector<double> bytes;
    for (const std::size_t count : {1000, 4000}) {
      const AlignedBatch crowd = similar_sets::crowd_of(count, own);
      const IndexFile file = index_file_of(LshPlan(crowd.parameters()), crowd);
      std::size_t bytes_read = 0;
      const DiskIndex index = opened(file, &bytes_read);
      std::size_t cut_short = 0;
      for (std::size_t i = 0; i < count; i += 4) {
        if (index.search(crowd[i], 3, 8).cut_short) ++cut_short;
      }
      bytes.push_back(static_cast<double>(bytes_read));
      EXPECT_EQ(cut_short == 0, own == 0);
      // A search that does not say that it was cut short is exact.
      for (std::size_t i = count - 20; i < count; ++i) {
        const DiskIndex::Found found = index.search(crowd[i], 1, 8);
        std::vector<Match> best = index.candidates(crowd[i]);
        best.resize(1);
        EXPECT_TRUE(found.cut_short || found.matches == best);
      }
    }
    EXPECT_LT(bytes[1], 4.5 * bytes[0]) << own;
  }
}

TEST(DiskIndex, LongCallsCanBeStopped) {
  const AlignedBatch crowd = similar_sets::crowd_of(3000, 100);
  const IndexFile file = index_file_of(LshPlan(crowd.parameters()), crowd);
  const auto stop = [] { throw std::range_error("stop"); };
  EXPECT_THROW(opened(file).check(stop), std::range_error);
  EXPECT_THROW(LshIndex::from_bytes(file, stop), std::range_error);
  const LshIndex loaded = LshIndex::from_bytes(file);
  EXPECT_THROW(loaded.to_bytes(stop), std::range_error);
  EXPECT_THROW(LshIndex::from_bytes(loaded.to_bytes(), stop), std::range_error);

  LshIndex index(loaded.plan());
  const auto stop_midway = [&] {
    if (index.size() > 0) stop();
  };
  EXPECT_THROW(index.merge(loaded, stop_midway), std::range_error);
  EXPECT_THROW(index.insert(loaded.ids(), crowd, stop_midway),
               std::range_error);
  EXPECT_EQ(index.size(), 0);
}

}  // namespace
}  // namespace tabsketch
