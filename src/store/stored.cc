// The body of each kind of stored sketch: its parameters, then its payload.

#include "tabsketch/stored.h"

#include <algorithm>
#include <array>
#include <concepts>
#include <type_traits>

#include "src/store/compact_row.h"
#include "src/store/stored_format.h"
#include "src/store/stored_parameters.h"

namespace tabsketch {
namespace {

using internal::read_parameters;
using internal::read_up_to;
using internal::stored_kind;
using internal::StoredReader;
using internal::StoredWriter;

// The fields of an entry that is a structure, in stored order.
auto fields_of(CountedHash& e) { return std::array{&e.hash, &e.count}; }
auto fields_of(Arrival& e) { return std::array{&e.hash, &e.age}; }
auto fields_of(BloomCell& e) {
  return std::array{&e.count, &e.key_sum, &e.check_sum};
}

template <class Entry>
void write_entries(std::span<const Entry> entries, StoredWriter& out) {
  out.reserve(sizeof(std::uint64_t) + entries.size_bytes());
  if constexpr (std::is_integral_v<Entry>) {
    out.write_array(entries);
  } else {
    out.write<std::uint64_t>(entries.size());
    for (Entry entry : entries) {
      for (const std::uint64_t* field : fields_of(entry)) out.write(*field);
    }
  }
}

template <class Entry>
std::vector<Entry> read_entries(StoredReader& in) {
  if constexpr (std::is_integral_v<Entry>) {
    return in.read_array<Entry>();
  } else {
    std::vector<Entry> entries(in.read_count(sizeof(Entry)));
    for (Entry& entry : entries) {
      for (auto* field : fields_of(entry)) *field = in.read<std::uint64_t>();
    }
    return entries;
  }
}

template <class Parameters, class Entry>
void write_payload(const BasicSketch<Parameters, Entry>& sketch,
                   StoredWriter& out) {
  write_entries(sketch.entries(), out);
}

template <class Sketch>
concept HasCompactForm = internal::kFactsOf<Sketch>
.newest_version == internal::kCompactVersion;

template <class Sketch>
Sketch read_body(StoredReader& in) {
  const auto parameters = read_parameters<typename Sketch::Parameters>(in);
  if constexpr (HasCompactForm<Sketch>) {
    if (in.version() == internal::kCompactVersion) {
      return {parameters, internal::read_compact<typename Sketch::Entry>(
                              in, parameters.size)};
    }
  }
  return {parameters, read_entries<typename Sketch::Entry>(in)};
}

void write_payload(const AlignedSketch& sketch, StoredWriter& out) {
  write_entries(sketch.slots(), out);
}

template <>
AlignedSketch read_body(StoredReader& in) {
  auto parameters = read_parameters<AlignedParameters>(in);
  parameters.kind = internal::aligned_kind(in.kind());
  return {parameters, in.read_array<std::uint32_t>()};
}

void write_payload(const DenseOphSketch& sketch, StoredWriter& out) {
  out.write(static_cast<std::uint64_t>(sketch.densification()));
  out.write<std::uint64_t>(sketch.filled_bins());
  write_entries(sketch.slots(), out);
}

template <>
DenseOphSketch read_body(StoredReader& in) {
  const auto parameters = read_parameters<OphParameters>(in);
  const auto scheme =
      static_cast<Densification>(read_up_to(in, "densification", 1));
  const std::size_t filled_bins = in.read_size();
  return {parameters, scheme, filled_bins, in.read_array<std::uint32_t>()};
}

void write_payload(const EntropySketch& sketch, StoredWriter& out) {
  out.write<std::uint64_t>(sketch.empty() ? 0 : 1);
  if (!sketch.empty()) out.write(*sketch.last_vertex());
  out.write<std::uint64_t>(sketch.edges().size());
  for (const SampledEdge& edge : sketch.edges()) {
    out.write(edge.hash);
    out.write(edge.source);
    out.write_array<std::uint64_t>(edge.counter);
  }
}

template <>
EntropySketch read_body(StoredReader& in) {
  constexpr std::size_t kLeastEdgeBytes = 32;
  const auto parameters = read_parameters<EntropyParameters>(in);
  std::optional<std::uint64_t> last_vertex;
  if (read_up_to(in, "the number of last vertices", 1) == 1) {
    last_vertex = in.read<std::uint64_t>();
  }
  std::vector<SampledEdge> edges(in.read_count(kLeastEdgeBytes));
  for (SampledEdge& edge : edges) {
    edge.hash = in.read<std::uint64_t>();
    edge.source = in.read<std::uint64_t>();
    edge.counter = in.read_array<std::uint64_t>();
  }
  return EntropySketch(parameters, last_vertex, std::move(edges));
}

void write_payload(const BBitSignature& signature, StoredWriter& out) {
  out.write(static_cast<std::uint64_t>(stored_kind(signature.parameters())));
  out.write<std::uint64_t>(signature.bits());
  write_entries(signature.words(), out);
}

template <>
BBitSignature read_body(StoredReader& in) {
  auto parameters = read_parameters<AlignedParameters>(in);
  parameters.kind = internal::aligned_kind(internal::read_kind(in));
  const auto bits =
      static_cast<int>(read_up_to(in, "bits", BBitSignature::kMaxBits));
  return {parameters, bits, in.read_array<std::uint64_t>()};
}

void write_payload(const InvertibleBloomFilter& filter, StoredWriter& out) {
  write_entries(filter.cells(), out);
}

template <>
InvertibleBloomFilter read_body(StoredReader& in) {
  const auto parameters = read_parameters<BloomParameters>(in);
  return {parameters, read_entries<BloomCell>(in)};
}

SketchVariant read_sketch(StoredReader& in) {
  SketchVariant sketch;
  internal::for_each_kind([&]<class Row>(const Row& kind) {
    if (kind.number != in.kind()) return;
    if constexpr (std::is_void_v<typename Row::Sketch>) {
      throw FormatError(std::string("the stored data is ").append(kind.is));
    } else {
      sketch = read_body<typename Row::Sketch>(in);
    }
  });
  return sketch;
}

// The rest takes either variant.

template <class Variant>
StoredKind kind_in(const Variant& sketch) {
  if (const auto* aligned = std::get_if<AlignedSketch>(&sketch)) {
    return stored_kind(aligned->parameters());
  }
  return std::visit(
      []<class S>(const S&) { return internal::kFactsOf<S>.number; }, sketch);
}

constexpr auto kKeysIn = [](const auto& sketch) {
  return internal::keys_of(sketch.parameters());
};
constexpr auto kVersionFor = []<class Sketch>(const Sketch& sketch) {
  return std::max(internal::kFactsOf<Sketch>.first_version,
                  internal::version_for(sketch.parameters()));
};

template <class Variant>
std::vector<Property> properties_in(const Variant& sketch) {
  auto all = std::visit(
      [](const auto& s) {
        return internal::properties_of(s.parameters(),
                                       internal::lists_hash(s.parameters()));
      },
      sketch);
  all.insert(all.begin(), {"kind", std::string(name_of(kind_in(sketch)))});
  if (const auto* dense = std::get_if<DenseOphSketch>(&sketch)) {
    all.push_back({"densification", internal::text_of(dense->densification())});
  }
  if (const auto* signature = std::get_if<BBitSignature>(&sketch)) {
    all.push_back({"of", std::string(name_of(signature->parameters().kind))});
    all.push_back({"bits", std::to_string(signature->bits())});
  }
  return all;
}

// The envelope and the parameters.
template <class Variant>
StoredWriter start_of(const Variant& sketch, std::string_view label,
                      int version) {
  StoredWriter out(
      kind_in(sketch),
      std::visit([](const auto& s) { return s.seed(); }, sketch),
      label.empty() ? label_of(std::visit(kKeysIn, sketch)) : label, version);
  std::visit(
      [&](const auto& s) {
        internal::write_parameters(s.parameters(), version, out);
      },
      sketch);
  return out;
}

template <class Variant>
std::vector<std::uint8_t> bytes_for(const Variant& sketch,
                                    std::string_view label) {
  StoredWriter out = start_of(sketch, label, std::visit(kVersionFor, sketch));
  std::visit([&](const auto& s) { write_payload(s, out); }, sketch);
  return std::move(out).finish();
}

}  // namespace

StoredKind kind_of(const AnySketch& sketch) { return kind_in(sketch); }

template <class>
StoredKind kind_of(const SketchVariant& sketch) {
  return kind_in(sketch);
}

KeyKind key_kind_of(const AnySketch& sketch) {
  return std::visit(kKeysIn, sketch);
}

template <class>
KeyKind key_kind_of(const SketchVariant& sketch) {
  return std::visit(kKeysIn, sketch);
}

std::vector<Property> describe(const AnySketch& sketch) {
  return properties_in(sketch);
}

template <class>
std::vector<Property> describe(const SketchVariant& sketch) {
  return properties_in(sketch);
}

std::vector<std::uint8_t> to_bytes(const AnySketch& sketch,
                                   std::string_view label) {
  return bytes_for(sketch, label);
}

template <class>
std::vector<std::uint8_t> to_bytes(const SketchVariant& sketch,
                                   std::string_view label) {
  return bytes_for(sketch, label);
}

template StoredKind kind_of<>(const SketchVariant&);
template KeyKind key_kind_of<>(const SketchVariant&);
template std::vector<Property> describe<>(const SketchVariant&);
template std::vector<std::uint8_t> to_bytes<>(const SketchVariant&,
                                              std::string_view);

std::vector<std::uint8_t> to_compact_bytes(const SketchVariant& sketch,
                                           std::string_view label) {
  StoredWriter out = start_of(sketch, label, internal::kCompactVersion);
  const auto write = [&]<class Sketch>(const Sketch& counter) {
    if constexpr (HasCompactForm<Sketch>) {
      internal::write_compact(counter.entries(), out);
    } else {
      throw InvalidArgument("a sketch of kind " +
                            std::string(name_of(kind_in(sketch))) +
                            " has no compact form; only hll, ull and pcsa do");
    }
  };
  std::visit(write, sketch);
  return std::move(out).finish();
}

LoadedSketch load_sketch(std::span<const std::uint8_t> bytes) {
  StoredReader in(bytes);
  try {
    SketchVariant sketch = read_sketch(in);
    // The header was refused if its kind has no compact form.
    const bool compact = in.version() == internal::kCompactVersion;
    in.finish(compact ? in.version() : std::visit(kVersionFor, sketch));
    return {std::move(sketch), in.label()};
  } catch (const InvalidArgument& error) {
    StoredReader::fail(error.what());
  }
}

StoredSketch from_bytes(std::span<const std::uint8_t> bytes) {
  LoadedSketch loaded = load_sketch(bytes);
  const auto narrowed = [&]<class Sketch>(Sketch& sketch) -> AnySketch {
    if constexpr (std::is_constructible_v<AnySketch, Sketch>) {
      return std::move(sketch);
    } else {
      throw FormatError("the stored sketch is of kind " +
                        std::string(name_of(kind_in(loaded.sketch))) +
                        ", which an AnySketch cannot hold; use load_sketch()");
    }
  };
  return {std::visit(narrowed, loaded.sketch), std::move(loaded.label)};
}

}  // namespace tabsketch
