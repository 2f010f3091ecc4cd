// A sketch's parameters in the stored format. The seed and the kind of keys are
// in the envelope, and the rest opens the body.

#ifndef TABSKETCH_SRC_STORE_STORED_PARAMETERS_H_
#define TABSKETCH_SRC_STORE_STORED_PARAMETERS_H_

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "src/sketch/parameters.h"
#include "src/store/stored_format.h"

namespace tabsketch::internal {

// The lowest format version that can hold these parameters.
template <class Parameters>
int version_for(const Parameters& parameters) {
  if constexpr (std::same_as<Parameters, AlignedParameters>) {
    return lists_hash(parameters) || parameters.kind > AlignedKind::kMinHash
               ? 2
               : 1;
  } else if constexpr (std::same_as<Parameters, UltraLogLogParameters>) {
    return 2;
  } else if constexpr (requires { parameters.hash; }) {
    return parameters.hash > HashFamily::kPolynomial ? 2 : 1;
  } else {
    return 1;
  }
}

// In the order of AlignedKind.
inline constexpr std::array kAlignedKinds = {
    StoredKind::kFast, StoredKind::kMinHash, StoredKind::kWeighted,
    StoredKind::kAlignedOph};

inline StoredKind stored_kind(const AlignedParameters& parameters) {
  return kAlignedKinds[static_cast<std::size_t>(parameters.kind)];
}

inline AlignedKind aligned_kind(StoredKind kind) {
  for (std::size_t i = 0; i < kAlignedKinds.size(); ++i) {
    if (kind == kAlignedKinds[i]) return static_cast<AlignedKind>(i);
  }
  throw FormatError("the stored sketches are of kind " +
                    std::string(name_of(kind)) + ", which is not aligned");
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

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_STORE_STORED_PARAMETERS_H_
