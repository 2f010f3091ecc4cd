#include "src/corpus/format.h"
#include "src/corpus/jobs/stored_index.h"
#include "src/corpus/records/stored_file.h"
#include "tabsketch/corpus/sketch_job.h"

namespace tabsketch::corpus {
namespace {

std::vector<Property> describe_index(const DiskIndex& index) {
  const LshPlan& plan = index.plan();
  std::vector<Property> properties = {
      {"kind", std::string(name_of(StoredKind::kLshIndex))},
      {"sketch", std::string(name_of(plan.parameters().kind))},
      {"size", std::to_string(plan.parameters().size)},
      {"seed", std::to_string(plan.parameters().seed)},
      {"documents", std::to_string(index.size())},
      {"threshold", json_number(plan.threshold())},
      {"recall", fixed(plan.recall(), 4)},
      {"lsh", plan.scheme() == LshScheme::kSampled ? "sampled" : "banding"},
      {"bands", std::to_string(plan.bands())},
      {"rows", std::to_string(plan.rows())}};
  const AlignedParameters& parameters = plan.parameters();
  if (parameters.hash != HashFamily::kMixedTabulation) {
    properties.push_back({"hash", option_for(parameters.hash)});
  }
  if (parameters.keys.stated())
    properties.push_back({"keys", label_of(parameters.keys)});
  return properties;
}

std::vector<Property> describe_sketch(const LoadedSketch& stored) {
  std::vector<Property> properties = describe(stored.sketch);
  if (!stored.label.empty()) properties.push_back({"keys", stored.label});
  std::visit(
      [&](const auto& sketch) {
        if constexpr (requires { distinct_count(sketch); }) {
          properties.push_back(
              {"distinct", fixed(distinct_count(sketch).value, 0)});
        }
      },
      stored.sketch);
  return properties;
}

std::vector<Property> describe_stored(ByteReader& bytes, bool check_all) try {
  const StoredHeader header = peek_header(bytes);
  std::vector<Property> properties;
  if (header.kind == StoredKind::kLshIndex) {
    const DiskIndex index = open_index(bytes);
    if (check_all) index.check();
    properties = describe_index(index);
  } else {
    properties =
        describe_sketch(tabsketch::load_sketch(read_stored_bytes(bytes)));
  }
  properties.push_back({"version", std::to_string(header.version)});
  properties.push_back({"bytes", std::to_string(header.total_bytes)});
  return properties;
} catch (const FormatError& error) {
  throw FileError(bytes.name(), error.what());
}

}  // namespace

std::vector<Property> describe_file(const std::string& path, bool check) {
  ByteReader bytes(path);
  return describe_stored(bytes, check);
}

}  // namespace tabsketch::corpus
