// A program written against release 0.2. It uses what that release added to the
// C++ library, and prints what it gives. library.txt is what it printed when
// linked with 0.2.0, and it also wrote the files of stored/ that it names.
//
// usage: library DIRECTORY [--record]

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <numeric>
#include <random>
#include <span>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "tabsketch/aes.h"
#include "tabsketch/containment.h"
#include "tabsketch/dedup_engine.h"
#include "tabsketch/dedup_rule.h"
#include "tabsketch/disk_index.h"
#include "tabsketch/key_kind.h"
#include "tabsketch/neighbor_search.h"
#include "tabsketch/row_batch.h"
#include "tabsketch/tabsketch.h"
#include "tabsketch/text_sketcher.h"
#include "tabsketch/threads.h"
#include "tabsketch/ultraloglog.h"
#include "tabsketch/utf8.h"
#include "tabsketch/weighted.h"

namespace {

namespace ts = tabsketch;
using Bytes = std::vector<std::uint8_t>;
using Keys32 = std::vector<std::uint32_t>;
using Keys64 = std::vector<std::uint64_t>;
using Pairs = std::vector<ts::SimilarPair>;
using Texts = std::vector<std::string_view>;

constexpr std::uint64_t kSeed = 42;
constexpr auto kAes = ts::HashFamily::kAes;
constexpr auto kMixed = ts::HashFamily::kMixedTabulation;
constexpr auto kWord = ts::ShingleUnit::kWord;
constexpr auto kCharacter = ts::ShingleUnit::kCharacter;
constexpr ts::KeyKind kLines = {ts::KeyForm::kLines};

std::string directory;
bool recording = false;
std::ostringstream transcript;
int failures = 0;

void check(bool holds, int line = __builtin_LINE()) {
  if (holds) return;
  std::cerr << "library.cc:" << line << ": the check failed\n";
  ++failures;
}

// Adds a line to the transcript.
template <class... Values>
void note(std::string_view name, const Values&... values) {
  transcript << name << ':' << std::setprecision(6);
  ((transcript << ' ' << values), ...);
  transcript << '\n';
}

void note_pairs(std::string_view name, const Pairs& pairs) {
  for (const auto& [a, b, jaccard] : pairs) note(name, a, b, jaccard);
}

template <class Integers>
std::uint64_t digest(const Integers& integers) {
  std::uint64_t sum = integers.size();
  for (const std::uint64_t integer : integers) {
    sum = (sum ^ (sum >> 29) ^ integer) * 0x9E3779B97F4A7C15;
  }
  return sum;
}

template <class Key = std::uint64_t>
std::vector<Key> range(std::size_t begin, std::size_t end) {
  std::vector<Key> keys(end - begin);
  std::iota(keys.begin(), keys.end(), static_cast<Key>(begin));
  return keys;
}

template <class Content = Bytes>
Content read_file(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  return Content(std::istreambuf_iterator<char>(file), {});
}

Texts lines_of(std::string_view text) {
  Texts lines;
  for (std::size_t end = 0; (end = text.find('\n')) != text.npos;) {
    lines.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  return lines;
}

std::string stored_path(const std::string& name) {
  return directory + "/stored/" + name + ".tsk";
}

// What release 0.2 stored under this name, which must equal `bytes`.
Bytes stored(const std::string& name, const Bytes& bytes) {
  if (recording) {
    std::ofstream(stored_path(name), std::ios::binary)
        << std::string(bytes.begin(), bytes.end());
  }
  Bytes then = read_file(stored_path(name));
  if (then != bytes) std::cerr << name << ".tsk is now stored differently\n";
  check(then == bytes);
  const ts::StoredHeader header = ts::read_header(then);
  note(name, ts::name_of(header.kind), header.version,
       std::quoted(ts::stored_label(then)));
  return then;
}

template <class Sketch>
void store_sketch(const std::string& name, const Sketch& sketch) {
  const Bytes then = stored(name, ts::to_bytes(sketch));
  const auto [any, label] = ts::load_sketch(then);
  static_assert(std::is_same_v<decltype(any), const ts::SketchVariant>);
  check(std::get<Sketch>(any) == sketch);
  check(ts::from_bytes<Sketch>(then) == sketch);
  check(ts::to_bytes(any, label) == then);
  check(ts::key_kind_of(any) == ts::key_kind_of(label));
  check(ts::describe(any).at(0).value == ts::name_of(ts::kind_of(any)));
}

// A limit may be widened, but not narrowed.
static_assert(ts::DedupEngine::kMinMemory <= 8 << 20);
static_assert(ts::DedupRule::kDefaultCrowdLimit == 16);
static_assert(ts::DedupRule::kMaxCrowdLimit >= 1 << 24);
static_assert(ts::DiskIndexWriter::kMaxDocuments >= 0xFFFFFFFF);
static_assert(ts::NeighborPlan::kMaxTotalBands >= 1 << 20);
static_assert(ts::UltraLogLogParameters::kMinSize <= 16);
static_assert(ts::UltraLogLogParameters::kMaxSize >= 1 << 24);
static_assert(ts::WeightedSketcher::kMaxSize >= 65536);

static_assert(sizeof(ts::DedupEntry) == 32);
static_assert(std::is_base_of_v<ts::Error, ts::StorageError>);
static_assert(ts::StoredKind::kBatch == ts::StoredKind{14});
static_assert(ts::StoredKind::kWeighted == ts::StoredKind{15});
static_assert(ts::StoredKind::kUltraLogLog == ts::StoredKind{16});
static_assert(ts::StoredKind::kAlignedOph == ts::StoredKind{17});
static_assert(ts::StoredKind::kNeighborSearch == ts::StoredKind{18});

// Each struct is filled by position and by name, and bound to as many names as
// it had in 0.2.
void use_text_options() {
  ts::KeyKind keys = {ts::KeyForm::kCharacterShingles, true, 3};
  check(keys == ts::KeyKind{.form = keys.form, .symbols = true, .width = 3});
  auto& [form, with_symbols, length] = keys;
  check(form == ts::KeyForm::kCharacterShingles && with_symbols && length == 3);
  length = 4;
  check(keys.width == 4 && keys.stated() && !ts::KeyKind{}.stated());
  for (const ts::KeyKind each :
       {keys, kLines, ts::KeyKind{ts::KeyForm::kUnstated},
        ts::KeyKind{ts::KeyForm::kIntegers},
        ts::KeyKind{ts::KeyForm::kWordShingles, false, 5}}) {
    note("label", std::quoted(ts::label_of(each)));
    check(ts::key_kind_of(ts::label_of(each)) == each);
  }

  const ts::ShingleOptions shingles = {4, kCharacter, kSeed, true};
  check(shingles ==
        ts::ShingleOptions{
            .width = 4, .unit = kCharacter, .seed = kSeed, .symbols = true});
  const auto& [run, of, under] = shingles;
  check(run == 4 && of == kCharacter && under == kSeed);
  check(ts::Shingler(shingles).key_kind() == keys);

  const ts::TextOptions text = {
      64, kSeed, 4, kCharacter, true, ts::AlignedKind::kFast, kAes};
  const auto [size, seed, width, unit, symbols, kind, hash] = text;
  check(text == ts::TextOptions{.size = size,
                                .seed = seed,
                                .width = width,
                                .unit = unit,
                                .symbols = symbols,
                                .kind = kind,
                                .hash = hash});
  check(ts::TextOptions{} == ts::TextOptions{128, 0, 5, kWord, false,
                                             ts::AlignedKind::kFast, kMixed});
  const ts::AlignedParameters aligned = {kind, 64, kSeed, kAes, keys};
  check(ts::text_options(aligned) == text);
  check(aligned.hash == kAes && aligned.keys == keys);
}

// These gained fields in 0.2, and still bind to those of 0.1.
void use_parameters() {
  const auto use_three = [](const auto& parameters) {
    const auto& [size, seed, hash] = parameters;
    check(size == 64 && seed == kSeed && hash == kAes);
    check(parameters.keys == kLines);
  };
  use_three(ts::OphParameters{64, kSeed, kAes, kLines});
  use_three(ts::HyperLogLogParameters{64, kSeed, kAes, kLines});
  use_three(ts::PcsaParameters{64, kSeed, kAes, kLines});

  const ts::SketchOptions options = {64, kSeed, kAes};
  const auto& [slots, under] = options;
  check(slots == 64 && under == kSeed && options.hash == kAes);
  {
    const auto [kind, size, seed] = ts::FastSketcher(options).parameters();
    check(kind == ts::AlignedKind::kFast && size == 64 && seed == kSeed);
  }
  {
    const ts::BottomKParameters sample = {64, kSeed, kAes, 0, kLines};
    const auto& [size, seed, hash, degree] = sample;
    check(size == 64 && seed == kSeed && hash == kAes && degree == 0);
    check(sample.keys == kLines);
  }
  const ts::WindowParameters recent = {64, kSeed, 150, 2, kAes, 0, kLines};
  const auto& [size, seed, window, max_alpha, hash, degree] = recent;
  check(size == 64 && seed == kSeed && window == 150 && max_alpha == 2);
  check(hash == kAes && degree == 0 && recent.keys == kLines);
}

template <class Hash>
void use_hash(std::string_view name) {
  using Key = typename Hash::key_type;
  const Hash hash(kSeed);
  std::vector<Key> keys = range<Key>(0, 300);
  for (Key& key : keys) key *= static_cast<Key>(0xD1342543DE82EF95);
  std::vector<Key> hashes(keys.size());
  hash(keys, hashes);
  check(hash(keys[7]) == hashes[7]);
  note(name, 8 * sizeof(Key), digest(hashes));
}

void use_hashes() {
  use_hash<ts::Aes64>("aes");
  use_hash<ts::PermutationTabulation32>("permutation");
  use_hash<ts::PermutationTabulation<std::uint64_t>>("permutation");
  use_hash<ts::TornadoTabulation<std::uint32_t>>("tornado");
  use_hash<ts::TornadoTabulation64>("tornado");
  use_hash<ts::HighlyIndependentTabulation32>("highly independent");
  use_hash<ts::HighlyIndependentTabulation64>("highly independent");
}

void use_family(const std::string& name, ts::HashFamily hash) {
  Keys64 keys = range(0, 1000);
  ts::MixedTabulation64(1)(keys, keys);
  const ts::FastSketcher fast({.size = 64, .seed = kSeed, .hash = hash});
  store_sketch("fast-" + name, fast.sketch(keys));
  const auto entries = [&](const auto& sketcher) {
    const auto sketch = sketcher.sketch(keys);
    return digest(sketch.entries());
  };
  note(name, entries(ts::OphSketcher({64, kSeed, hash})),
       entries(ts::BottomKSketcher({64, kSeed, hash})),
       entries(ts::HyperLogLogSketcher({64, kSeed, hash})),
       entries(ts::PcsaSketcher({64, kSeed, hash})),
       entries(ts::UltraLogLogSketcher({64, kSeed, hash})));
  keys.resize(3);  // Few keys need the later rounds.
  note(name, entries(fast));
}

template <class Batch, class Sketcher>
void use_batch(const std::string& name, const Sketcher& sketcher) {
  const Keys64 offsets = {0, 100, 100};
  Batch batch(sketcher.parameters());
  batch.reserve(6);
  sketcher.append_sketches(range(0, 100), offsets, batch);
  sketcher.append_sketches(range<std::uint32_t>(50, 150), offsets, batch, 2);
  batch.append(sketcher.sketch(range(0, 7)));
  const Batch first = batch.slice(0, 1);
  batch.append(first);
  check(batch.size() == 6 && batch[5] == sketcher.sketch(range(0, 100)));
  check(Batch(batch.parameters(),
              {batch.slots().begin(), batch.slots().end()}) == batch);
  check(Batch::from_bytes(stored("batch-" + name, batch.to_bytes())) == batch);
}

void use_sketches() {
  use_family("aes", kAes);
  use_family("mixed16", ts::HashFamily::kMixedTabulation16);
  use_family("ready-made", ts::HashFamily::kReadyMade);
  use_batch<ts::AlignedBatch>("fast", ts::FastSketcher({16, kSeed}));
  use_batch<ts::OphBatch>("oph", ts::OphSketcher({16, kSeed}));
  use_batch<ts::HyperLogLogBatch>("hll", ts::HyperLogLogSketcher({16, kSeed}));
  use_batch<ts::PcsaBatch>("pcsa", ts::PcsaSketcher({16, kSeed}));
  use_batch<ts::UltraLogLogBatch>("ull", ts::UltraLogLogSketcher({16, kSeed}));

  const ts::UltraLogLogParameters parameters = {64, kSeed, kMixed, kLines};
  const auto& [size, seed, hash, keys] = parameters;
  check(keys == kLines && parameters.keys == kLines);
  const ts::UltraLogLogSketcher ull({.size = size, .seed = seed, .hash = hash});
  ts::UltraLogLogStream stream = ull.stream();
  stream.add(range(0, 100));
  const ts::UltraLogLogSketch all =
      ts::merge(stream.sketch(), ull.sketch(range(100, 200)));
  store_sketch("ull", all);
  note("ull", ts::distinct_count(all).value, ts::UltraLogLogSketcher().size());
  check(ts::hyperloglog(all) ==
        ts::HyperLogLogSketcher({64, kSeed}).sketch(range(0, 200)));

  const ts::AlignedSketch dense = ts::aligned(
      ts::densify(ts::OphSketcher({64, kSeed}).sketch(range(0, 40))));
  check(dense.parameters().kind == ts::AlignedKind::kDenseOph);
  store_sketch("aligned-oph", dense);
  store_sketch("b-bit", ts::BBitSignature(dense, 4));

  const ts::WeightedSketcher weighted({64, kSeed});
  const std::vector<double> weights = {0.5, 2, 0, 1.25};
  const ts::AlignedSketch sketch = weighted.sketch(range(0, 4), weights);
  check(sketch.parameters().kind == ts::AlignedKind::kWeighted);
  store_sketch("weighted", sketch);
  note("weighted", ts::jaccard(sketch, weighted.sketch(range(0, 4))).value);
  const Keys32 narrow = range<std::uint32_t>(0, 4);
  const Keys64 offsets = {0, 4};
  const auto rows = weighted.sketch_batch(range(0, 4), weights, offsets);
  check(rows[0] == sketch && weighted.sketch(narrow, weights) == sketch);
  check(weighted.sketch_batch(narrow, weights, offsets, 2) == rows);
}

void use_text(std::string_view text) {
  Texts lines = lines_of(text);
  lines.emplace_back("Windows-1252: caf\xE9 \x93\x8Akoda\x94");
  for (const std::string_view line : lines) {
    for (const bool symbols : {false, true}) {
      const Keys64 words = ts::Shingler({2, kWord, kSeed, symbols}).keys(line);
      const Keys64 characters =
          ts::Shingler({3, kCharacter, kSeed, symbols}).keys(line);
      note(symbols ? "keys with symbols" : "keys", words.size(), digest(words),
           characters.size(), digest(characters));
    }
  }
  Keys64 keys(lines.size());
  ts::string_keys(lines, kSeed, keys);
  note("string keys", digest(keys));

  const std::pair<std::string, ts::TextOptions> cases[] = {
      {"text-default", {}},
      {"text-words", {64, kSeed, 2, kWord, true, ts::AlignedKind::kMinHash}},
      {"text-characters",
       {64, kSeed, 3, kCharacter, true, ts::AlignedKind::kFast, kAes}}};
  for (const auto& [name, options] : cases) {
    const ts::TextSketcher sketcher(options);
    const ts::TextSketcher::Sketch sketch = sketcher.sketch(text);
    store_sketch(name, sketch);
    const auto then =
        ts::from_bytes<ts::AlignedSketch>(read_file(stored_path(name)));
    check(ts::text_options(then.parameters()) == options);
    check(sketcher.options() == options && sketcher.size() == options.size);
    check(sketcher.seed() == options.seed);
    check(sketcher.sketcher().sketch(sketcher.shingler().keys(text)) == sketch);
    ts::TextStream stream = sketcher.stream();
    for (const char& byte : text) stream.add({&byte, 1});
    check(stream.sketch() == sketch && sketcher.stream(then).sketch() == then);
    const ts::TextSketcher::Batch batch = sketcher.sketch_batch(lines, 2);
    check(batch[5] == sketcher.sketch(lines[5]));
  }

  const auto [code_point, length] = ts::utf8::decode_first("\xE6\xB8\xAF!");
  check(code_point == 0x6E2F && length == 3 && ts::utf8::is_assigned(0x6E2F));
  check(ts::utf8::decode_any("\x80").stray());
  check(ts::utf8::unfinished_suffix("a\xE6\xB8") == 2);
  check(ts::utf8::is_ascii('a') && ts::utf8::is_continuation('\xB8'));
}

void use_dedup(const Texts& texts) {
  note_pairs("dedup", ts::dedup(texts));
  note_pairs("estimate", ts::dedup(texts, {.estimate = true}, {.seed = kSeed}));

  bool told = false;
  const ts::DedupOptions options = {
      {0.6, 0.99}, true,
      false,       8,
      2,           64 << 20,
      "",          [&](ts::DedupPass, double) {
        told = true; }};
  const auto& [lsh, pairs, estimate, crowd_limit, threads, memory, folder,
               progress] = options;
  const ts::DedupOptions named = {.lsh = lsh,
                                  .pairs = pairs,
                                  .estimate = estimate,
                                  .crowd_limit = crowd_limit,
                                  .threads = threads,
                                  .memory = memory,
                                  .temporary_folder = folder,
                                  .progress = progress};
  note_pairs("pairs", ts::dedup(texts, named));
  check(told);
  using Pass = ts::DedupPass;
  note("passes", ts::name_of(Pass::kSketch), ts::name_of(Pass::kGroup),
       ts::name_of(Pass::kLoad), ts::name_of(Pass::kCrowds),
       ts::name_of(Pass::kCheck));

  const ts::TextSketcher sketcher;
  const ts::Shingler& shingler = sketcher.shingler();
  const ts::DedupEngine::Fetch fetch = [&](std::uint64_t id, std::string_view,
                                           Keys64& keys) {
    shingler.append_keys(texts[id], keys);
  };
  for (const auto order :
       {ts::DedupEngine::Order::kByLater, ts::DedupEngine::Order::kByEarlier}) {
    ts::DedupEngine engine(sketcher.parameters(), {.lsh = lsh}, fetch);
    ts::DedupBatch batch = engine.batch();
    batch.add(shingler.keys(texts[0]), "first", true);
    batch.add(shingler.keys(texts[1]));
    batch.flush();
    engine.add(batch);
    engine.keep_all_so_far();
    engine.add_texts(shingler, std::span(texts).subspan(2), true);
    const ts::DedupEngine::Visit visit = [](auto some) {
      note_pairs("engine", {some.begin(), some.end()});
    };
    const auto [found, crowded, unsure] = engine.finish(visit, order);
    note("summary", found, crowded, unsure, engine.size(), engine.label(0),
         engine.plan().threshold(), engine.is_duplicate(2),
         engine.is_duplicate(3));
  }
  check(ts::DedupEngine::default_memory() > 0);
}

// With room for one document under a key, the others are late.
void use_dedup_rule() {
  const ts::DedupRule rule({.seed = kSeed}, {0.8, 0.99}, 1);
  check(rule.crowd_limit() == 1 && rule.sketcher().seed() == kSeed);
  const Keys64 sets[] = {range(0, 100), range(2, 102), range(3, 103)};
  std::vector<ts::DedupEntry> entries;
  for (const int id : {0, 1, 2}) rule.band_entries(id, sets[id], entries);
  check(entries.size() == 3 * rule.plan().bands());
  const auto [key, last, fingerprint, sizes] = entries.back();
  entries.back() = {key, last, fingerprint, sizes};
  check(last == 2 && fingerprint >> 32 == 0 && sizes == 0);

  const auto [candidates, late] = rule.link_bands(entries);
  for (const auto& [b, a] : candidates) note("band candidate", b, a);
  check(ts::DedupCandidate{1, 0} < ts::DedupCandidate{.b = 2, .a = 0});
  Keys32 counters(ts::DedupRule::kCounters);
  for (const auto id : late) ts::DedupRule::count_keys(sets[id], counters);
  entries.clear();
  for (const auto id : late) {
    note("late", id);
    rule.crowd_entries(id, sets[id], counters, entries);
  }
  const ts::DedupLinks links = rule.link_crowds(entries);
  for (const auto& [b, a] : links.candidates) note("crowd candidate", b, a);
  check(links.late.empty());
  const std::span<const std::uint64_t> others[] = {sets[0], sets[1]};
  const std::vector<double> similarities = rule.similarities(sets[2], others);
  note("similarities", similarities.at(0), similarities.at(1));
}

void use_searches() {
  const ts::ContainmentIndex parts(range(0, 20), {0, 10, 20}, 0.5);
  const ts::Contained part = parts.find(range(12, 99)).value();
  const auto& [id, share] = part;
  note("contained", id, share);
  check(part == ts::Contained{part.id, part.share} && parts.memory_usage() > 0);

  const ts::NeighborOptions options = {10, 0.8, 0.3, 0.9, kSeed, kAes};
  const auto& [sets, j1, j2, success, seed, hash] = options;
  ts::NeighborSearch search({.sets = sets,
                             .j1 = j1,
                             .j2 = j2,
                             .success = success,
                             .seed = seed,
                             .hash = hash});
  check(search.insert(range(0, 20)) == 0 && search.insert(range(50, 70)) == 1);
  const auto then = ts::NeighborSearch::from_bytes(
      stored("neighbor-search", search.to_bytes()));
  const ts::Match match = then.query(range(51, 70)).value();
  note("neighbor", then.size(), then.options().j2, match.id, match.jaccard);
  const auto [rows, bands, size, repetitions, gamma, r, separation_size,
              proven] = ts::NeighborPlan(options);
  note("neighbor plan", rows, bands, size, repetitions, gamma, r,
       separation_size);
  check(proven >= success && then.plan().success == proven);
}

void use_indexes(const Texts& texts) {
  const ts::TextSketcher sketcher({.size = 64, .seed = kSeed, .hash = kAes});
  const ts::AlignedBatch batch = sketcher.sketch_batch(texts);
  const ts::LshPlan plan(sketcher.parameters(), {.threshold = 0.7});

  ts::LshIndex loaded(plan);
  for (std::size_t id = 0; id < 3; ++id) loaded.insert(id, batch[id]);
  check(ts::LshIndex::from_bytes(stored("index", loaded.to_bytes())) == loaded);
  check(ts::DiskIndex(stored_path("index")).sketch(2) == batch[2]);

  Bytes bytes;
  const ts::DiskIndexWriter::WriteAt write = [&](auto offset, auto piece) {
    bytes.resize(std::max<std::size_t>(bytes.size(), offset + piece.size()));
    std::copy(piece.begin(), piece.end(), bytes.begin() + offset);
  };
  ts::DiskIndexWriter writer(plan, write);
  for (std::size_t id = 0; id < batch.size(); ++id) {
    writer.add({std::to_string(100 + id), id % 2 == 1}, batch[id]);
  }
  check(writer.size() == batch.size());
  const std::uint64_t length = std::move(writer).finish();
  const Bytes then = stored("disk-index", bytes);
  check(ts::LshIndex::from_bytes(then).size() == batch.size());

  const ts::DiskIndex::ReadAt read = [&](auto offset, auto out) {
    std::copy_n(then.begin() + offset, out.size(), out.begin());
  };
  check(length == then.size() &&
        ts::DiskIndex(read, length).sketch(3) == batch[3]);
  const ts::DiskIndex index(stored_path("disk-index"));
  index.check();
  check(ts::text_options(index.plan().parameters()) == sketcher.options());
  check(index.name(1) == ts::DocumentName{.text = "101", .is_number = true});
  for (const ts::Match& match : index.query(batch[0])) {
    const auto [text, is_number] = index.name(match.id);
    note("match", text, is_number, match.jaccard);
  }
  note("disk index", index.size(), index.top_k(batch[2], 1).at(0).id,
       index.candidates(batch[1]).size());

  const std::filesystem::path path =
      std::filesystem::temp_directory_path() /
      ("tabsketch-release-" + std::to_string(std::random_device()()));
  {
    ts::DiskIndexWriter copy(index.plan(), path);
    index.for_each([&](const ts::DocumentName& name, ts::AlignedView sketch) {
      copy.add(name, sketch);
    });
    check(std::move(copy).finish() == length);
  }
  check(read_file(path) == then);
  std::filesystem::remove(path);
}

void use_threads() {
  static_assert(
      std::is_same_v<decltype(ts::available_memory()), std::uint64_t>);
  check(ts::available_threads() >= 1);
  Keys64 done(10);
  ts::parallel_for(done.size(), 3, 2, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) done[i] += i;
  });
  check(done == range(0, 10));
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
    std::cerr << "0.2 gave   " << old_line << "\nthis gives " << new_line
              << '\n';
    ++failures;
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 2) throw std::runtime_error("usage: library DIRECTORY [--record]");
  directory = argv[1];
  recording = argc > 2 && std::string_view(argv[2]) == "--record";
  const auto corpus = read_file<std::string>(directory + "/inputs/corpus.txt");
  use_text_options();
  use_parameters();
  use_hashes();
  use_sketches();
  use_text(read_file<std::string>(directory + "/inputs/scripts.txt"));
  use_dedup(lines_of(corpus));
  use_dedup_rule();
  use_searches();
  use_indexes(lines_of(corpus));
  use_threads();
  if (recording) {
    std::cout << transcript.str();
  } else {
    compare_transcript(read_file<std::string>(directory + "/library.txt"));
  }
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
