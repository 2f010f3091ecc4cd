#include "tools/cli/references.h"

#include <algorithm>
#include <string_view>

namespace tabsketch::cli {
namespace {

// For each use of the flag, how many --against came before it.
std::vector<std::size_t> places_of(std::string_view flag,
                                   const std::vector<std::string>& given) {
  std::vector<std::size_t> places;
  std::size_t place = 0;
  for (const std::string& name : given) {
    if (name == "--against") ++place;
    if (name == flag) places.push_back(place);
  }
  return places;
}

// As many forms as references pair up in order. Otherwise a form is that of the
// reference before it, and one before them all is that of the rest.
void set_inputs(const std::vector<corpus::InputForm>& inputs,
                const std::vector<std::size_t>& places,
                std::vector<corpus::Reference>& references) {
  const bool pair_up = inputs.size() == references.size();
  if (references.empty() && !inputs.empty()) {
    throw InvalidArgument("--against-input needs --against");
  }
  if (!pair_up && std::ranges::adjacent_find(places) != places.end()) {
    throw InvalidArgument("give each --against at most one --against-input");
  }
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (pair_up || places[i] != 0) {
      references[pair_up ? i : places[i] - 1].input = inputs[i];
    } else {
      for (corpus::Reference& each : references) each.input = inputs[i];
    }
  }
}

// Fields are those of the reference before them. In release 0.2 they were those
// of all, so they still are if they stand in one place, or begin before any.
void set_fields(const std::vector<std::string>& fields,
                const std::vector<std::size_t>& places, corpus::DedupJob& job) {
  if (fields.empty()) return;
  if (places.front() == 0 || places.front() == places.back()) {
    job.against_fields = fields;
  }
  if (places.front() == 0) return;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    job.against[places[i] - 1].fields.push_back(fields[i]);
  }
}

}  // namespace

void set_references(const ReferenceFlags& flags,
                    const std::vector<std::string>& given,
                    corpus::DedupJob& job) {
  for (const std::string& path : flags.paths) job.against.push_back({path});
  set_inputs(flags.inputs, places_of("--against-input", given), job.against);
  set_fields(flags.fields, places_of("--against-field", given), job);
}

}  // namespace tabsketch::cli
