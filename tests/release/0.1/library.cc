// A program written against release 0.1. It uses every public header, class,
// function, overload, field and constant of that release, and prints what they
// give. library.txt is what it printed when linked with 0.1.0.
//
// usage: library DIRECTORY [--record]

#include <cstddef>
#include <cstdint>
#include <exception>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <numeric>
#include <optional>
#include <span>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "tabsketch/aligned_sketch.h"
#include "tabsketch/aligned_sketcher.h"
#include "tabsketch/b_bit.h"
#include "tabsketch/basic_sketch.h"
#include "tabsketch/basic_sketcher.h"
#include "tabsketch/bloom_filter.h"
#include "tabsketch/bottom_k.h"
#include "tabsketch/cpu.h"
#include "tabsketch/dedup.h"
#include "tabsketch/entropy.h"
#include "tabsketch/error.h"
#include "tabsketch/estimate.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/hyperloglog.h"
#include "tabsketch/lsh.h"
#include "tabsketch/lsh_plan.h"
#include "tabsketch/minhash.h"
#include "tabsketch/oph.h"
#include "tabsketch/pcsa.h"
#include "tabsketch/polynomial.h"
#include "tabsketch/rarity.h"
#include "tabsketch/shingle.h"
#include "tabsketch/stored.h"
#include "tabsketch/string_key.h"
#include "tabsketch/tabsketch.h"
#include "tabsketch/tabulation.h"
#include "tabsketch/universal.h"
#include "tabsketch/window.h"

namespace {

namespace ts = tabsketch;
using Bytes = std::vector<std::uint8_t>;
using Keys32 = std::vector<std::uint32_t>;
using Keys64 = std::vector<std::uint64_t>;

constexpr std::uint64_t kSeed = 42;

std::ostringstream transcript;
int failures = 0;

void check(bool holds, int line = __builtin_LINE()) {
  if (holds) return;
  std::cerr << "library.cc:" << line << ": the check failed\n";
  ++failures;
}

template <class Exception, class Call>
bool throws(const Call& call) {
  try {
    call();
  } catch (const Exception& error) {
    return error.what()[0] != '\0';
  }
  return false;
}

// Adds a line to the transcript.
template <class... Values>
void note(std::string_view name, const Values&... values) {
  transcript << name << ':' << std::setprecision(6);
  ((transcript << ' ' << values), ...);
  transcript << '\n';
}

template <class Integers>
std::uint64_t digest(const Integers& integers) {
  std::uint64_t sum = integers.size();
  for (const std::uint64_t integer : integers) {
    sum = (sum ^ (sum >> 29) ^ integer) * 0x9E3779B97F4A7C15;
  }
  return sum;
}

// An interval's ends may be corrected, but must hold the value.
double value_of(const ts::Estimate& estimate) {
  const auto& [value, low, high] = estimate;
  check(low <= value && value <= high);
  check(estimate == ts::Estimate{.value = value, .low = low, .high = high});
  return value;
}

template <class Key = std::uint64_t>
std::vector<Key> range(std::size_t begin, std::size_t end) {
  std::vector<Key> keys(end - begin);
  std::iota(keys.begin(), keys.end(), static_cast<Key>(begin));
  return keys;
}

template <class Value>
std::vector<Value> copy_of(std::span<const Value> values) {
  return {values.begin(), values.end()};
}

std::string read_text(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  return {std::istreambuf_iterator<char>(file), {}};
}

Bytes read_bytes(const std::string& path) {
  const std::string text = read_text(path);
  return {text.begin(), text.end()};
}

// A limit may be widened, but not narrowed.
static_assert(ts::kEmptySlot == 0xFFFFFFFF);
static_assert(ts::kStoredHeaderBytes == 32);
static_assert(ts::kMaxLabelBytes >= 255);
static_assert(ts::BBitSignature::kMaxBits >= 16);
static_assert(ts::BloomParameters::kMinSize <= 4);
static_assert(ts::BloomParameters::kMaxSize >= 1 << 28);
static_assert(ts::BottomKParameters::kMaxSize >= 1 << 24);
static_assert(ts::Deduplicator::kDefaultCrowdLimit == 128);
static_assert(ts::EntropyParameters::kMaxSize >= 65536);
static_assert(ts::FastSketcher::kMaxSize >= 65536);
static_assert(ts::HyperLogLogParameters::kMinSize <= 16);
static_assert(ts::HyperLogLogParameters::kMaxSize >= 1 << 24);
static_assert(ts::LshPlan::kMaxBands >= 256);
static_assert(ts::LshPlan::kMaxSampledRows >= 512);
static_assert(ts::MinHasher::kMaxSize >= 16384);
static_assert(ts::OphParameters::kMaxSize >= 65536);
static_assert(ts::PcsaParameters::kMinSize <= 16);
static_assert(ts::PcsaParameters::kMaxSize >= 1 << 24);
static_assert(ts::PolynomialOptions::kMaxIndependence >= 1 << 20);
static_assert(ts::Shingler::kMaxWidth >= 256);
static_assert(ts::WindowParameters::kMaxWindow >= std::uint64_t{1} << 62);

static_assert(std::is_base_of_v<std::runtime_error, ts::Error>);
static_assert(std::is_base_of_v<ts::Error, ts::InvalidArgument>);
static_assert(std::is_base_of_v<ts::Error, ts::UnlikeSketches>);
static_assert(std::is_base_of_v<ts::Error, ts::FormatError>);

template <class Hash>
void use_hash(std::string_view name, const Hash& hash) {
  using Key = typename Hash::key_type;
  std::vector<Key> keys = range<Key>(0, 300);
  for (Key& key : keys) key *= static_cast<Key>(0xD1342543DE82EF95);
  std::vector<Key> hashes(keys.size());
  hash(keys, hashes);
  check(hash(keys[7]) == hashes[7]);
  note(name, 8 * sizeof(Key), digest(hashes));
}

template <class Key>
void use_hashes() {
  const ts::TabulationOptions wide = {.character_bits = 16};
  const ts::MixedTabulationOptions mixed = {.character_bits = 16,
                                            .derived_characters = 2};
  const ts::MultiplyShiftOptions few_bits = {.bits = 10};
  const ts::CarterWegmanOptions small_range = {.range = 1000};
  const ts::PolynomialOptions degree_eight = {.independence = 9};
  use_hash<ts::Tabulation<Key>>("simple", ts::SimpleTabulation<Key>(kSeed));
  use_hash("simple, options", ts::SimpleTabulation<Key>(kSeed, wide));
  use_hash("twisted", ts::TwistedTabulation<Key>(kSeed));
  use_hash("twisted, options", ts::TwistedTabulation<Key>(kSeed, wide));
  use_hash("mixed", ts::MixedTabulation<Key>(kSeed));
  use_hash("mixed, options", ts::MixedTabulation<Key>(kSeed, mixed));
  use_hash("double", ts::DoubleTabulation<Key>(kSeed));
  use_hash("multiply-shift", ts::MultiplyShift<Key>(kSeed));
  use_hash("multiply-shift, options", ts::MultiplyShift<Key>(kSeed, few_bits));
  use_hash("multiply-add-shift", ts::MultiplyAddShift<Key>(kSeed));
  use_hash("multiply-add-shift, options",
           ts::MultiplyAddShift<Key>(kSeed, few_bits));
  use_hash("carter-wegman", ts::CarterWegman<Key>(kSeed));
  use_hash("carter-wegman, options", ts::CarterWegman<Key>(kSeed, small_range));
  use_hash("polynomial", ts::Polynomial<Key>(kSeed));
  use_hash("polynomial, options", ts::Polynomial<Key>(kSeed, degree_eight));
}

template <template <class> class Family, class Narrow, class Wide>
constexpr bool kAreWidthsOf = std::is_same_v<Family<std::uint32_t>, Narrow>&&
    std::is_same_v<Family<std::uint64_t>, Wide>;
static_assert(kAreWidthsOf<ts::SimpleTabulation, ts::SimpleTabulation32,
                           ts::SimpleTabulation64>);
static_assert(kAreWidthsOf<ts::TwistedTabulation, ts::TwistedTabulation32,
                           ts::TwistedTabulation64>);
static_assert(kAreWidthsOf<ts::MixedTabulation, ts::MixedTabulation32,
                           ts::MixedTabulation64>);
static_assert(kAreWidthsOf<ts::DoubleTabulation, ts::DoubleTabulation32,
                           ts::DoubleTabulation64>);
static_assert(
    kAreWidthsOf<ts::MultiplyShift, ts::MultiplyShift32, ts::MultiplyShift64>);
static_assert(kAreWidthsOf<ts::MultiplyAddShift, ts::MultiplyAddShift32,
                           ts::MultiplyAddShift64>);
static_assert(
    kAreWidthsOf<ts::CarterWegman, ts::CarterWegman32, ts::CarterWegman64>);
static_assert(kAreWidthsOf<ts::Polynomial, ts::Polynomial32, ts::Polynomial64>);

void use_own_tables() {
  Keys64 words = range(0, 1024);
  for (std::uint64_t& word : words) word *= 0xD1342543DE82EF95;
  use_hash("twisted, tables", ts::TwistedTabulation32::from_tables(words));
}

// The calls that every sketcher has. Gives the sketch of the keys below 1,000.
template <class Stream, class Sketcher>
auto use_sketcher(std::string_view name, const Sketcher& sketcher) {
  const Keys64 keys = range(0, 1000);
  const Keys32 narrow = range<std::uint32_t>(0, 1000);
  const Keys64 offsets = {0, 0, 1000};
  auto sketch = sketcher.sketch(keys);
  check(sketcher.sketch(narrow) == sketch);
  check(sketch.parameters() == sketcher.parameters());
  check(sketch.size() == sketcher.size() && sketch.seed() == sketcher.seed());
  check(!sketch.empty());

  const auto batch = sketcher.sketch_batch(keys, offsets);
  check(batch.size() == 2 && batch[0].empty() && batch[1] == sketch);
  check(sketcher.sketch_batch(narrow, offsets) == batch);
  check(sketcher.sketch_batch(keys, offsets, 2) == batch);
  check(sketcher.sketch_batch(narrow, offsets, 2) == batch);

  Stream stream = sketcher.stream();
  stream.add(std::uint64_t{0});
  stream.add(std::span(keys).subspan(1, 499));
  Stream resumed = sketcher.stream(stream.sketch());
  Stream copy = resumed;
  stream = copy;
  copy = std::move(resumed);
  Stream moved = std::move(copy);
  moved.add(std::span(narrow).subspan(500));
  check(moved.sketch() == sketch && !(stream.sketch() == sketch));

  note(name, sketcher.size(), sketcher.seed(), digest(ts::to_bytes(sketch)));
  return sketch;
}

// The calls that write into the caller's array.
template <class Entry, class Sketcher>
void use_rows(const Sketcher& sketcher, std::span<const Entry> expected) {
  const auto use = [&](const auto& keys) {
    const Keys64 offsets = {0, keys.size()};
    std::vector<std::vector<Entry>> rows(3,
                                         std::vector<Entry>(expected.size()));
    sketcher.sketch(keys, rows[0]);
    sketcher.sketch_batch(keys, offsets, rows[1]);
    sketcher.sketch_batch(keys, offsets, rows[2], 2);
    for (const auto& row : rows) check(row == copy_of(expected));
  };
  use(range(0, 1000));
  use(range<std::uint32_t>(0, 1000));
}

void use_b_bit(ts::AlignedView a, ts::AlignedView b) {
  const ts::BBitSignature signature(a, 4);
  check(signature == ts::BBitSignature(signature.parameters(), signature.bits(),
                                       copy_of(signature.words())));
  const Keys64 features = ts::feature_indices(signature);
  const std::string line = ts::libsvm_features(signature);
  note("b-bit", signature.size(), signature.seed(), signature.empty(),
       digest(signature.words()), digest(features), digest(line),
       value_of(ts::jaccard(signature, ts::BBitSignature(b, 4))));
}

void use_aligned(const ts::AlignedSketcher& sketcher) {
  const ts::AlignedParameters& parameters = sketcher.parameters();
  const ts::AlignedSketch a =
      use_sketcher<ts::AlignedStream>(ts::name_of(parameters.kind), sketcher);
  const ts::AlignedSketch b = sketcher.sketch(range(500, 1500));
  use_rows<std::uint32_t>(sketcher, a.slots());
  note("slots", digest(a.slots()), value_of(ts::jaccard(a, b)));
  check(ts::merge(a, b) == sketcher.sketch(range(0, 1500)));

  const ts::AlignedView view = a;
  const ts::AlignedSketch copy = view;
  check(view == ts::AlignedView(parameters, a.slots()) && copy == view);
  check(view.parameters() == parameters && view.kind() == a.kind());
  check(view.size() == a.size() && view.seed() == a.seed() && !view.empty());
  check(ts::AlignedSketch(parameters, copy_of(view.slots())) == a && a != b);
  const ts::AlignedSketch empty(parameters);
  check(empty.empty() && empty.slots()[0] == ts::kEmptySlot);
  check(ts::jaccard(sketcher.sketch(range(0, 1000)), view).value == 1);

  const ts::AlignedBatch batch =
      sketcher.sketch_batch(range(0, 3000), Keys64{0, 1000, 3000});
  check(batch == ts::AlignedBatch(batch.parameters(), copy_of(batch.slots())));
  check(ts::AlignedBatch(parameters).size() == 0);
  const ts::AlignedView row = batch[0];
  check(row.slots().data() == batch.slots().data());
  check(sketcher.stream(row).sketch() == a);
  const std::vector<double> similarities = ts::jaccard(b, batch);
  std::vector<double> out(2);
  ts::jaccard(b, batch, out);
  check(out == similarities);
  note("one against many", out[0], out[1]);
  use_b_bit(a, b);
}

void use_aligned_sketchers() {
  const ts::SketchOptions options = {.size = 64, .seed = kSeed};
  use_aligned(ts::FastSketcher());
  use_aligned(ts::FastSketcher(options));
  use_aligned(ts::FastSketcher({.size = 2048, .seed = kSeed}));
  use_aligned(ts::MinHasher());
  use_aligned(ts::MinHasher({.size = 64, .seed = kSeed}));
  use_aligned(ts::AlignedSketcher(ts::AlignedParameters{
      .kind = ts::AlignedKind::kMinHash, .size = 100, .seed = 1}));
  check(ts::FastSketcher({64, kSeed}).parameters() ==
        ts::AlignedParameters{ts::AlignedKind::kFast, 64, kSeed});
  check(ts::AlignedSketch().parameters() == ts::FastSketcher().parameters());
  check(ts::AlignedBatch().parameters() == ts::AlignedParameters{});

  check(throws<ts::InvalidArgument>([] { ts::FastSketcher({.size = 0}); }));
  check(throws<ts::UnlikeSketches>([&] {
    ts::jaccard(ts::FastSketcher(options).sketch(range(0, 9)),
                ts::MinHasher(options).sketch(range(0, 9)));
  }));
}

// A BasicSketch under its defaults, and under `parameters`.
template <class Sketcher, class Stream, class Parameters>
auto use_basic(std::string_view name, const Parameters& parameters) {
  using Sketch = typename Sketcher::Sketch;
  using Entry = typename Sketch::Entry;
  static_assert(std::is_same_v<Sketch, ts::BasicSketch<Parameters, Entry>>);
  static_assert(std::is_same_v<typename Sketch::Parameters, Parameters>);
  static_assert(std::is_same_v<typename Sketcher::Parameters, Parameters>);
  static_assert(std::is_same_v<Stream, ts::BasicStream<Sketch>>);
  use_sketcher<Stream>(name, Sketcher());
  const Sketcher sketcher(parameters);
  const ts::BasicSketcher<Sketch>& base = sketcher;
  const Sketch a = use_sketcher<Stream>(name, base);
  check(Sketch().empty() && Sketch(parameters).empty());
  check(a == Sketch(parameters, copy_of<Entry>(a.entries())));
  const std::vector<Sketch> batch =
      sketcher.sketch_batch(range(0, 1000), Keys64{0, 1000});
  check(batch.front() == a);
  if constexpr (requires { ts::merge(a, a); }) {
    check(ts::merge(a, sketcher.sketch(range(1000, 1500))) ==
          sketcher.sketch(range(0, 1500)));
  }
  return std::pair(a, sketcher.sketch(range(500, 1500)));
}

template <class Sketcher, class Stream, class Parameters>
auto use_row_sketcher(std::string_view name, const Parameters& parameters) {
  static_assert(
      std::is_same_v<Sketcher, ts::RowSketcher<typename Sketcher::Sketch>>);
  auto sketches = use_basic<Sketcher, Stream>(name, parameters);
  use_rows<typename Sketcher::Entry>(Sketcher(parameters),
                                     sketches.first.entries());
  return sketches;
}

void use_oph(ts::HashFamily hash) {
  const ts::OphParameters parameters = {
      .size = 512, .seed = kSeed, .hash = hash};
  const std::pair<ts::OphSketch, ts::OphSketch> sketches =
      use_row_sketcher<ts::OphSketcher, ts::OphStream>("oph", parameters);
  const auto& [a, b] = sketches;
  note("oph jaccard", value_of(ts::jaccard(a, b)));
  check(ts::densify(a) == ts::densify(a, ts::Densification::kOptimal));
  for (const auto how :
       {ts::Densification::kOptimal, ts::Densification::kRotation}) {
    const ts::DenseOphSketch dense = ts::densify(a, how);
    check(dense == ts::DenseOphSketch(dense.parameters(), dense.densification(),
                                      dense.filled_bins(),
                                      copy_of(dense.slots())));
    note("dense", dense.size(), dense.seed(), dense.empty(),
         dense.filled_bins(), digest(dense.slots()),
         value_of(ts::jaccard(dense, ts::densify(b, how))));
  }
}

void use_counters(ts::HashFamily hash) {
  const ts::HyperLogLogSketch registers =
      use_row_sketcher<ts::HyperLogLogSketcher, ts::HyperLogLogStream>(
          "hll",
          ts::HyperLogLogParameters{.size = 64, .seed = kSeed, .hash = hash})
          .first;
  const ts::PcsaSketch bitmaps =
      use_row_sketcher<ts::PcsaSketcher, ts::PcsaStream>(
          "pcsa", ts::PcsaParameters{.size = 64, .seed = kSeed, .hash = hash})
          .first;
  note("counts", value_of(ts::distinct_count(registers)),
       value_of(ts::distinct_count(bitmaps)));
}

void use_samples(ts::HashFamily hash, std::size_t degree) {
  const ts::BottomKParameters parameters = {
      .size = 64, .seed = kSeed, .hash = hash, .degree = degree};
  const std::pair<ts::BottomKSketch, ts::BottomKSketch> sketches =
      use_basic<ts::BottomKSketcher, ts::BottomKStream>("bottomk", parameters);
  const auto& [a, b] = sketches;
  note("bottomk estimates", value_of(ts::distinct_count(a)),
       value_of(ts::jaccard(a, b)), value_of(ts::containment(a, b)),
       value_of(ts::intersection_size(a, b)),
       value_of(ts::difference_size(a, b)));

  const auto [once, later] =
      use_basic<ts::RaritySketcher, ts::RarityStream>("rarity", parameters);
  const ts::RaritySketch counted = ts::merge(once, later);
  check(ts::bottom_k(once) == a);
  check(once.entries()[0] ==
        ts::CountedHash{.hash = a.entries()[0], .count = 1});
  note("rarity estimate", value_of(ts::rarity(counted, 2)));

  const std::pair<ts::WindowSketch, ts::WindowSketch> windows =
      use_basic<ts::WindowSketcher, ts::WindowStream>(
          "window", ts::WindowParameters{.size = 64,
                                         .seed = kSeed,
                                         .window = 800,
                                         .max_alpha = 2,
                                         .hash = hash,
                                         .degree = degree});
  const ts::Arrival oldest = windows.first.entries()[0];
  check(oldest == ts::Arrival{.hash = oldest.hash, .age = oldest.age});
  note("window estimates", oldest.hash, oldest.age,
       digest(ts::bottom_k(windows.first).entries()),
       value_of(ts::jaccard(windows.first, windows.second)),
       value_of(ts::rarity(windows.first, 1)));
}

// Small integers are poor ready-made hashes, so only the bits are noted.
void use_ready_made() {
  constexpr ts::HashFamily kHash = ts::HashFamily::kReadyMade;
  Keys64 keys = range(0, 1000);
  ts::MixedTabulation64{1}(range(0, 1000), keys);
  const auto bits = [&](const auto& sketcher) {
    return digest(ts::to_bytes(sketcher.sketch(keys)));
  };
  note("ready-made", bits(ts::OphSketcher({.hash = kHash})),
       bits(ts::HyperLogLogSketcher({.hash = kHash})),
       bits(ts::PcsaSketcher({.hash = kHash})),
       bits(ts::BottomKSketcher({.hash = kHash})),
       bits(ts::RaritySketcher({.hash = kHash})),
       bits(ts::WindowSketcher({.hash = kHash})));
}

void use_entropy() {
  const ts::EntropySketch::Parameters parameters =
      ts::EntropyParameters{.size = 32, .seed = kSeed, .counter_size = 16};
  use_sketcher<ts::EntropyStream>("entropy", ts::EntropySketcher());
  const ts::EntropySketch sketch = use_sketcher<ts::EntropyStream>(
      "entropy", ts::EntropySketcher(parameters));
  const std::optional<std::uint64_t> last = sketch.last_vertex();
  check(sketch == ts::EntropySketch(parameters, last, copy_of(sketch.edges())));
  check(ts::EntropySketch().empty() && ts::EntropySketch(parameters).empty());
  const ts::SampledEdge& edge = sketch.edges()[0];
  check(edge == ts::SampledEdge{.hash = edge.hash,
                                .source = edge.source,
                                .counter = edge.counter});
  note("entropy estimate", last.value_or(0), value_of(ts::entropy(sketch)));
}

void use_bloom_filter() {
  const ts::BloomParameters parameters = {.size = 64, .seed = kSeed};
  ts::InvertibleBloomFilter a(parameters);
  ts::InvertibleBloomFilter b = a;
  a.insert(std::uint64_t{0});
  a.insert(range(1, 50));
  a.insert(range<std::uint32_t>(50, 100));
  b.insert(range(0, 107));
  b.erase(std::uint64_t{0});
  b.erase(range(1, 3));
  b.erase(range<std::uint32_t>(3, 5));
  const ts::BloomListing listing = ts::subtract(a, b).list();
  const ts::BloomListing expected = {
      .inserted = range(0, 5), .erased = range(100, 107), .complete = true};
  check(listing.inserted == expected.inserted &&
        listing.erased == expected.erased && listing.complete);
  check(ts::merge(ts::subtract(a, b), b) == a && a.parameters() == parameters);
  check(a == ts::InvertibleBloomFilter(parameters, copy_of(a.cells())));
  const ts::BloomCell cell = a.cells()[0];
  check(cell == ts::BloomCell{.count = cell.count,
                              .key_sum = cell.key_sum,
                              .check_sum = cell.check_sum});
  note("bloom", a.size(), a.seed(), a.empty(), digest(ts::to_bytes(a)),
       ts::InvertibleBloomFilter().size());
}

void use_shingler(const ts::Shingler& shingler, std::string_view text) {
  const Keys64 keys = shingler.keys(text);
  Keys64 appended;
  shingler.append_keys(text, appended);
  Keys64 streamed;
  ts::ShingleStream first = shingler.stream();
  first.add(text.substr(0, 33), streamed);
  ts::ShingleStream second = std::move(first);
  first = std::move(second);
  first.add(text.substr(33), streamed);
  first.finish(streamed);
  check(appended == keys && streamed == keys);
  note("shingles", shingler.options().width, keys.size(), digest(keys));
}

void use_text(const std::string& text) {
  const ts::ShingleOptions characters = {
      .width = 7, .unit = ts::ShingleUnit::kCharacter, .seed = kSeed};
  check(ts::Shingler(characters).options() == characters);
  use_shingler(ts::Shingler(), text);
  use_shingler(ts::Shingler(characters), text);
  use_shingler(ts::Shingler({3, ts::ShingleUnit::kWord, kSeed}), text);
  note("string keys", ts::string_key("", 0), ts::string_key("item", kSeed),
       ts::string_key(text, kSeed));
}

void note_matches(std::string_view name, const std::vector<ts::Match>& found) {
  for (const auto& [id, jaccard] : found) note(name, id, jaccard);
}

void note_pairs(std::string_view name,
                const std::vector<ts::SimilarPair>& found) {
  for (const auto& [a, b, jaccard] : found) note(name, a, b, jaccard);
}

// Rows 0, 2 and 3 are similar.
ts::AlignedBatch five_documents() {
  Keys64 keys;
  Keys64 offsets = {0};
  for (const std::size_t begin : {0, 5000, 20, 0, 9000}) {
    for (const auto key : range(begin, begin + 1000)) keys.push_back(key);
    offsets.push_back(keys.size());
  }
  return ts::FastSketcher({.seed = kSeed}).sketch_batch(keys, offsets);
}

void use_plan(const ts::LshPlan& plan, const ts::AlignedBatch& rows) {
  const Keys64 keys = plan.band_keys(rows[0]);
  Keys64 out(plan.bands());
  plan.band_keys(rows[0], out);
  check(out == keys && plan.parameters() == rows.parameters());
  check(plan.recall() == plan.recall(plan.threshold()));
  check(plan.recall(0.1) < plan.recall() && plan.recall() <= 1);
  note("plan", plan.threshold(), static_cast<int>(plan.scheme()), plan.bands(),
       plan.rows(), digest(keys), digest(plan.band_keys(rows)),
       plan.are_candidates(rows[0], rows[2]),
       plan.are_candidates(rows[0], rows[1]));
}

void use_index(const ts::AlignedBatch& rows) {
  const ts::LshPlan plan(rows.parameters());
  ts::LshIndex index(plan);
  check(index == ts::LshIndex(rows.parameters()) && index.plan() == plan);
  index.insert(range(10, 15), rows);
  ts::LshIndex other(rows.parameters(), {.threshold = 0.8});
  other.insert(99, rows[1]);
  index.merge(other);
  index.set_metadata("mine");
  check(index.size() == 6 && index.contains(99) && index.sketch(99) == rows[1]);
  check(index.remove(99) && !index.remove(99) && index.ids() == range(10, 15));
  check(index.memory_usage() > 0 && index.metadata() == "mine");

  note_matches("query", index.query(rows[0]));
  note_matches("top", index.top_k(rows[2], 1));
  note_matches("candidates", index.candidates(rows[0]));
  check(index.query_any(rows[1], 0.5) == ts::Match{.id = 11, .jaccard = 1});
  note_pairs("pair", index.pairs());
  check(index.pairs(2) == index.pairs() &&
        index.pairs(1, [] {}) == index.pairs());
  check(ts::cluster_pairs(index.pairs()).back() ==
        ts::SimilarPair{.a = 10, .b = 13, .jaccard = 1});

  const Bytes bytes = index.to_bytes();
  check(ts::LshIndex::from_bytes(bytes) == index);
  ts::LshIndex copy = index;
  other = copy;
  const ts::LshIndex moved = std::move(copy);
  check(moved == index && other == index);
  note("separate", ts::separate(rows[0], rows[3], 0.5, 64),
       ts::separate(rows[0], rows[1], 0.5, 64));
}

void use_deduplicator(const ts::AlignedBatch& rows) {
  const ts::LshPlan plan(rows.parameters());
  ts::Deduplicator first(plan);
  ts::Deduplicator second(plan, 16);
  check(!first.add(0, rows[0]) && first.plan() == plan);
  second = std::move(first);
  ts::Deduplicator third = std::move(second);
  check(third.add(1, rows[3]) == ts::Match{0, 1});
  check(third.add(2, rows[2], [](const ts::Match&) { return 0.875; }) ==
        ts::Match{0, 0.875});
  check(!third.add(3, rows[2], [](const ts::Match&) { return 0.0; }));
  note_pairs("duplicate", ts::find_duplicates(rows));
  note_pairs("copy", ts::find_duplicates(rows, {.threshold = 1}));
  check(ts::find_duplicates(rows, {}, 0) == ts::find_duplicates(rows));
}

void use_search() {
  const ts::AlignedBatch rows = five_documents();
  const ts::LshOptions sampled = {.threshold = 0.7,
                                  .recall = 0.9,
                                  .scheme = ts::LshScheme::kSampled,
                                  .bands = 20,
                                  .rows = 6};
  use_plan(ts::LshPlan(rows.parameters()), rows);
  use_plan(ts::LshPlan(rows.parameters(), sampled), rows);
  use_plan(ts::LshPlan(rows.parameters(), {0.5, 0.9, ts::LshScheme::kBanding}),
           rows);
  use_index(rows);
  use_deduplicator(rows);
}

// One overload for each alternative and no other: a new one would not compile.
struct KindOf {
  using Kind = ts::StoredKind;
  Kind operator()(const ts::AlignedSketch& sketch) const {
    return sketch.kind() == ts::AlignedKind::kFast ? Kind::kFast
                                                   : Kind::kMinHash;
  }
  Kind operator()(const ts::OphSketch&) const { return Kind::kOph; }
  Kind operator()(const ts::DenseOphSketch&) const { return Kind::kDenseOph; }
  Kind operator()(const ts::BottomKSketch&) const { return Kind::kBottomK; }
  Kind operator()(const ts::HyperLogLogSketch&) const {
    return Kind::kHyperLogLog;
  }
  Kind operator()(const ts::PcsaSketch&) const { return Kind::kPcsa; }
  Kind operator()(const ts::RaritySketch&) const { return Kind::kRarity; }
  Kind operator()(const ts::WindowSketch&) const { return Kind::kWindow; }
  Kind operator()(const ts::EntropySketch&) const { return Kind::kEntropy; }
  Kind operator()(const ts::BBitSignature&) const { return Kind::kBBit; }
  Kind operator()(const ts::InvertibleBloomFilter&) const {
    return Kind::kBloomFilter;
  }
};
static_assert(std::variant_size_v<ts::AnySketch> == 11);

void use_stored_sketch(const std::string& directory, const std::string& name) {
  Bytes bytes = read_bytes(directory + "/stored/" + name + ".tsk");
  const ts::StoredSketch stored = ts::from_bytes(bytes);
  const ts::StoredKind kind = std::visit(KindOf(), stored.sketch);
  check(ts::looks_stored(bytes) && ts::kind_of(stored.sketch) == kind);
  check(ts::to_bytes(stored.sketch, stored.label) == bytes);
  const ts::StoredSketch relabelled = {.sketch = stored.sketch, .label = "own"};
  check(
      ts::from_bytes(ts::to_bytes(relabelled.sketch, relabelled.label)).label ==
      "own");

  const ts::StoredHeader header = ts::read_header(bytes);
  const ts::StoredHeader expected = {
      .version = 1, .kind = kind, .seed = kSeed, .total_bytes = bytes.size()};
  check(header.version == expected.version && header.kind == expected.kind &&
        header.seed == expected.seed &&
        header.total_bytes == expected.total_bytes);

  const std::vector<ts::Property> properties = ts::describe(stored.sketch);
  check(properties.at(0) ==
        ts::Property{.name = "kind", .value = std::string(ts::name_of(kind))});
  note(name, ts::name_of(kind), static_cast<int>(kind), stored.sketch.index(),
       properties.at(1).name, properties.at(1).value, properties.at(2).name,
       properties.at(2).value, '"' + stored.label + '"');
  bytes[bytes.size() / 2] ^= 1;
  check(throws<ts::FormatError>([&] { ts::from_bytes(bytes); }));
}

void use_stored(const std::string& directory, const std::string& text) {
  for (const char* name :
       {"fast", "minhash", "oph", "dense-oph", "bottomk", "hll", "pcsa",
        "rarity", "window", "entropy", "b-bit", "bloom", "program-fast",
        "program-minhash", "program-oph", "program-bottomk", "program-hll"}) {
    use_stored_sketch(directory, name);
  }

  // What the program stored goes with what the library makes of the same text.
  const Bytes bytes = read_bytes(directory + "/stored/program-fast.tsk");
  const auto stored = ts::from_bytes<ts::AlignedSketch>(bytes);
  const ts::FastSketcher sketcher({.seed = kSeed});
  const ts::AlignedSketch fresh =
      sketcher.sketch(ts::Shingler({.seed = kSeed}).keys(text));
  check(stored == fresh && ts::jaccard(stored, fresh).value == 1);
  check(ts::merge(stored, fresh) == fresh);
  check(sketcher.stream(stored).sketch() == fresh);
  check(ts::to_bytes(fresh, "5-word shingles") == bytes);
  check(throws<ts::FormatError>([&] { ts::from_bytes<ts::OphSketch>(bytes); }));
  check(!ts::looks_stored(Bytes(text.begin(), text.end())));

  for (const std::string name : {"index", "program-index"}) {
    const Bytes file = read_bytes(directory + "/stored/" + name + ".tsk");
    check(ts::read_header(file).kind == ts::StoredKind::kLshIndex);
    const ts::LshIndex index = ts::LshIndex::from_bytes(file);
    note(name, ts::name_of(ts::StoredKind::kLshIndex), index.size(),
         index.plan().bands(), index.plan().rows(), digest(index.ids()),
         digest(index.sketch(index.ids().back()).slots()),
         digest(Bytes(index.metadata().begin(), index.metadata().end())));
    note_pairs("pair", index.pairs());
  }
}

void use_cpu() {
  const std::vector<std::string> targets = ts::usable_targets();
  const std::vector<std::string> strategies = ts::strategies_of("portable");
  check(!ts::cpu_name().empty() && targets.back() == "portable");
  ts::force_variant("portable", strategies.at(0));
  check(ts::active_target() == "portable");
  ts::force_variant("");
  check(ts::active_target() == targets.front());
  check(throws<ts::InvalidArgument>([] { ts::force_variant("abacus"); }));
}

void use_everything(const std::string& directory) {
  const std::string text = read_text(directory + "/inputs/a.txt");
  use_hashes<std::uint32_t>();
  use_hashes<std::uint64_t>();
  use_own_tables();
  use_aligned_sketchers();
  use_oph(ts::HashFamily::kMixedTabulation);
  use_counters(ts::HashFamily::kMixedTabulation);
  use_samples(ts::HashFamily::kMixedTabulation, 0);
  use_samples(ts::HashFamily::kPolynomial, 7);
  use_ready_made();
  use_entropy();
  use_bloom_filter();
  use_text(text);
  use_search();
  use_stored(directory, text);
  use_cpu();
}

void compare_transcript(const std::string& recorded) {
  std::istringstream then(recorded);
  std::istringstream now(transcript.str());
  while (then || now) {
    std::string old_line;
    std::string new_line;
    std::getline(then, old_line);
    std::getline(now, new_line);
    if (old_line == new_line) continue;
    std::cerr << "0.1 gave  " << old_line << "\nthis gives " << new_line
              << '\n';
    ++failures;
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2) throw std::runtime_error("usage: library DIRECTORY [--record]");
  const std::string directory = argv[1];
  use_everything(directory);
  if (argc > 2 && std::string_view(argv[2]) == "--record") {
    std::cout << transcript.str();
  } else {
    compare_transcript(read_text(directory + "/library.txt"));
  }
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
