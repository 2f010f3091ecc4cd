// The code of docs/walkthrough.md. A test checks that the page quotes it, and
// shows what it prints.

#include <tabsketch/tabsketch.h>

#include <cstdio>
#include <numeric>

int main() {
  std::vector<std::uint64_t> a(1000);
  std::vector<std::uint64_t> b(1000);
  std::iota(a.begin(), a.end(), 0);    // 0 to 999
  std::iota(b.begin(), b.end(), 500);  // 500 to 1499

  const tabsketch::FastSketcher fast({.size = 256, .seed = 42});
  const tabsketch::Estimate j = jaccard(fast.sketch(a), fast.sketch(b));
  std::printf("similarity %.2f, from %.2f to %.2f\n", j.value, j.low, j.high);

  const tabsketch::UltraLogLogSketcher counter({.size = 4096, .seed = 42});
  auto stream = counter.stream();
  for (const std::uint64_t key : a) stream.add(key);
  const auto both = merge(stream.sketch(), counter.sketch(b));
  std::printf("%.0f distinct keys\n", distinct_count(both).value);

  const std::vector<std::string_view> texts = {
      "The quick brown fox jumps over the lazy dog.",
      "A slow green turtle crawls under the busy road.",
      "the QUICK brown fox -- jumps over the lazy dog"};
  const tabsketch::TextSketcher text({.seed = 42, .width = 2});
  const tabsketch::AlignedBatch rows = text.sketch_batch(texts, /*threads=*/0);

  tabsketch::LshIndex index(text.parameters(), {.threshold = 0.5});
  index.insert(std::vector<std::uint64_t>{10, 11, 12}, rows);
  for (const tabsketch::Match& match :
       index.query(text.sketch("The quick brown fox jumps over the dog."))) {
    std::printf("like document %d\n", static_cast<int>(match.id));
  }

  const std::vector<std::uint8_t> bytes = to_bytes(text.sketch(texts[0]));
  const auto loaded = tabsketch::from_bytes<tabsketch::AlignedSketch>(bytes);
  try {
    const tabsketch::TextSketcher other({.seed = 42, .width = 3});
    jaccard(loaded, other.sketch(texts[0]));
  } catch (const tabsketch::UnlikeSketches& error) {
    std::puts(error.what());
  }
}
