// A sketch's parameters in the stored format. The seed and the kind of keys are
// in the envelope, and the rest opens the body.

#ifndef TABSKETCH_SRC_STORE_STORED_PARAMETERS_H_
#define TABSKETCH_SRC_STORE_STORED_PARAMETERS_H_

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>

#include "src/sketch/parameters.h"
#include "src/store/stored_format.h"

namespace tabsketch::internal {

inline StoredKind stored_kind(const AlignedParameters& parameters) {
  return kAlignedKinds[static_cast<std::size_t>(parameters.kind)];
}

// The lowest format version that can hold these parameters, unless their kind
// begins with a later one.
template <class Parameters>
int version_for(const Parameters& parameters) {
  if constexpr (std::same_as<Parameters, AlignedParameters>) {
    return lists_hash(parameters) || parameters.kind > AlignedKind::kMinHash
               ? 2
               : 1;
  } else if constexpr (requires { parameters.hash; }) {
    return parameters.hash > HashFamily::kPolynomial ? 2 : 1;
  } else {
    return 1;
  }
}

inline std::uint64_t read_up_to(StoredReader& in, const char* name,
                                std::uint64_t most) {
  const auto value = in.read<std::uint64_t>();
  check_range(name, value, 0, most);
  return value;
}

inline StoredKind read_kind(StoredReader& in) {
  return static_cast<StoredKind>(read_up_to(in, "the kind of sketch", 255));
}

template <class Parameters>
void write_parameters(const Parameters& parameters, int version,
                      StoredWriter& out) {
  const bool with_hash = version > 1 || lists_hash(parameters);
  for_each_field(parameters, with_hash, [&](const char*, auto field) {
    out.write(static_cast<std::uint64_t>(field));
  });
}

// Leaves the kind of an aligned sketch to the caller.
template <class Parameters>
Parameters read_parameters(StoredReader& in) {
  constexpr bool kAligned = std::same_as<Parameters, AlignedParameters>;
  Parameters parameters;
  parameters.seed = in.seed();
  if constexpr (requires { parameters.keys; }) {
    parameters.keys = key_kind_of(in.label());
  }
  const bool with_hash = !kAligned || in.version() > 1;
  for_each_field(parameters, with_hash, [&](const char* name, auto& field) {
    using Field = std::remove_reference_t<decltype(field)>;
    const std::uint64_t most = ~std::uint64_t{0} >> (64 - 8 * sizeof(Field));
    field = static_cast<Field>(read_up_to(in, name, most));
  });
  if constexpr (!kAligned) {
    if (checked(parameters) != parameters) {
      StoredReader::fail("a parameter is left to its default");
    }
  }
  return parameters;
}

// Starts the file of a batch or a grouped sketch: the kind of its sketches, and
// their parameters.
template <class Sketch>
StoredWriter start_many(StoredKind container,
                        const typename Sketch::Parameters& parameters,
                        int version) {
  StoredWriter out(container, parameters.seed, label_of(parameters.keys),
                   version);
  if constexpr (std::same_as<Sketch, AlignedSketch>) {
    out.write(static_cast<std::uint64_t>(stored_kind(parameters)));
  } else {
    out.write(static_cast<std::uint64_t>(kFactsOf<Sketch>.number));
  }
  write_parameters(parameters, version, out);
  return out;
}

// Reads what start_many() wrote. Errors call the container `what`.
template <class Sketch>
typename Sketch::Parameters open_many(StoredReader& in, StoredKind container,
                                      const std::string& what) {
  constexpr bool kAligned = std::same_as<Sketch, AlignedSketch>;
  if (in.kind() != container) {
    throw FormatError("stored data is of kind " +
                      std::string(name_of(in.kind())) + ", not a " + what);
  }
  const StoredKind kind = read_kind(in);
  if (!kAligned && kind != kFactsOf<Sketch>.number) {
    throw FormatError("the stored " + what + " is of kind " +
                      std::string(name_of(kind)) +
                      ", which is not the kind asked for");
  }
  auto parameters = read_parameters<typename Sketch::Parameters>(in);
  if constexpr (kAligned) parameters.kind = aligned_kind(kind);
  if (in.label() != label_of(parameters.keys)) {
    StoredReader::fail("a " + what + " has no such label");
  }
  return parameters;
}

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_STORE_STORED_PARAMETERS_H_
