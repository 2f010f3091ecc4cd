// The steps of DedupRule on a partition's texts, for tabsketch.dask.

#include "tabsketch/dedup_rule.h"

#include <algorithm>

#include "tabsketch/string_key.h"
#include "tabsketch/text_sketcher.h"
#include "tools/python/binding.h"
#include "tools/python/input/texts.h"

namespace tabsketch::python {
namespace {

template <class T, class... Shape>
using Given = nb::ndarray<const T, Shape..., nb::c_contig, nb::device::cpu>;
using GivenEntries = Given<std::uint64_t, nb::shape<-1, 4>>;

// Structures of 64-bit words, as the rows of an array.
template <class Record>
Array<std::uint64_t> as_rows(const std::vector<Record>& records) {
  constexpr std::size_t kColumns = sizeof(Record) / sizeof(std::uint64_t);
  std::vector<std::uint64_t> words(records.size() * kColumns);
  std::ranges::copy(std::as_bytes(std::span(records)),
                    std::as_writable_bytes(std::span(words)).begin());
  return to_array(std::move(words), kColumns);
}

std::vector<DedupEntry> as_entries(const GivenEntries& rows) {
  std::vector<DedupEntry> entries(rows.shape(0));
  std::ranges::copy(std::as_bytes(std::span(rows.data(), rows.size())),
                    std::as_writable_bytes(std::span(entries)).begin());
  return entries;
}

class TextRule {
 public:
  TextRule(const TextSketcher& sketcher, double threshold, double recall,
           std::int64_t crowd_limit)
      : shingler_(sketcher.shingler()),
        rule_(sketcher.parameters(), {.threshold = threshold, .recall = recall},
              natural("crowd_limit", crowd_limit)) {}

  Array<std::uint64_t> band_entries(nb::handle texts,
                                    std::uint64_t first_id) const {
    std::vector<DedupEntry> entries;
    for_each_text(texts, [&](std::size_t row, Shingles keys) {
      rule_.band_entries(first_id + row, keys, entries);
    });
    return as_rows(entries);
  }

  auto link_bands(const GivenEntries& entries) const {
    DedupLinks links =
        released([&] { return rule_.link_bands(as_entries(entries)); });
    return std::tuple(as_rows(links.candidates),
                      to_array(std::move(links.late)));
  }

  Array<std::uint32_t> count_keys(nb::handle texts) const {
    std::vector<std::uint32_t> counters(DedupRule::kCounters);
    for_each_text(texts, [&](std::size_t /*row*/, Shingles keys) {
      DedupRule::count_keys(keys, counters);
    });
    return to_array(std::move(counters));
  }

  Array<std::uint64_t> crowd_entries(
      nb::handle texts, nb::handle ids,
      const Given<std::uint32_t, nb::ndim<1>>& counters) const {
    const std::vector<std::uint64_t> numbers = ids_of(ids);
    std::vector<DedupEntry> entries;
    for_each_text(texts, [&](std::size_t row, Shingles keys) {
      rule_.crowd_entries(numbers.at(row), keys,
                          {counters.data(), counters.size()}, entries);
    });
    return as_rows(entries);
  }

  Array<std::uint64_t> link_crowds(const GivenEntries& entries) const {
    return as_rows(released(
        [&] { return rule_.link_crowds(as_entries(entries)).candidates; }));
  }

  Array<double> similarities(nb::handle texts, nb::handle earlier,
                             nb::handle later) const {
    std::vector<std::vector<std::uint64_t>> sets;
    for_each_text(texts, [&](std::size_t /*row*/, Shingles keys) {
      sets.emplace_back(keys.begin(), keys.end());
    });
    const std::vector<std::uint64_t> a = ids_of(earlier);
    const std::vector<std::uint64_t> b = ids_of(later);
    return to_array(released([&] {
      std::vector<double> all;
      std::vector<Shingles> others;
      for (std::size_t i = 0; i < b.size(); ++i) {
        others.emplace_back(sets.at(a.at(i)));
        if (i + 1 < b.size() && b[i + 1] == b[i]) continue;
        const std::vector<double> some =
            rule_.similarities(sets.at(b[i]), others);
        all.insert(all.end(), some.begin(), some.end());
        others.clear();
      }
      return all;
    }));
  }

 private:
  using Shingles = std::span<const std::uint64_t>;

  // Calls visit(row, the text's keys) without the GIL.
  template <class Visit>
  void for_each_text(nb::handle source, const Visit& visit) const {
    std::vector<std::uint64_t> keys;
    for (Texts texts(source); texts.next();) {
      const Released scope;
      std::size_t row = texts.first();
      for (const std::string_view text : texts.block()) {
        keys.clear();
        shingler_.append_keys(text, keys);
        visit(row++, keys);
      }
    }
  }

  Shingler shingler_;
  DedupRule rule_;
};

std::uint64_t digest_of(nb::handle source) {
  std::uint64_t digest = 0;
  for (Texts texts(source); texts.next();) {
    const Released scope;
    for (const std::string_view text : texts.block()) {
      digest = string_key(text, digest);
    }
  }
  return digest;
}

}  // namespace

void bind_dedup_rule(nb::module_& module) {
  nb::class_<TextRule>(module, "_DedupRule",
                       "The steps that <tabsketch/dedup_rule.h> describes.")
      .def(nb::init<const TextSketcher&, double, double, std::int64_t>(),
           "sketcher"_a, "threshold"_a, "recall"_a, "crowd_limit"_a)
      .def("band_entries", &TextRule::band_entries, "texts"_a, "first_id"_a,
           "Rows of four numbers, of which the first is the key.")
      .def("link_bands", &TextRule::link_bands, "entries"_a,
           "The candidates, as rows (b, a), and the ids of late documents.")
      .def("count_keys", &TextRule::count_keys, "texts"_a)
      .def("crowd_entries", &TextRule::crowd_entries, "texts"_a, "ids"_a,
           "counters"_a)
      .def("link_crowds", &TextRule::link_crowds, "entries"_a)
      .def("similarities", &TextRule::similarities, "texts"_a, "a"_a, "b"_a,
           "Of texts[a[i]] and texts[b[i]], or 0 below the threshold. It is "
           "fastest if b is sorted.")
      .def_static("digest", &digest_of, "texts"_a,
                  "A hash of the texts and their order.");
}

}  // namespace tabsketch::python
