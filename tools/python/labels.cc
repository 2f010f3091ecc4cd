#include "tools/python/labels.h"

#include <unordered_map>
#include <utility>

namespace tabsketch::python {
namespace {

// Never destroyed, since objects may outlive this module's statics.
auto& labels_by_address() {
  static auto* labels = new std::unordered_map<const void*, std::string>;
  return *labels;
}

}  // namespace

void keep_label(nanobind::handle sketch, std::string label) {
  if (label.empty()) return;
  void* const address = nanobind::inst_ptr<void>(sketch);
  // The sketch keeps the capsule alive, whose end removes the label.
  const nanobind::capsule entry(
      address, [](void* gone) noexcept { labels_by_address().erase(gone); });
  nanobind::cpp_function([](nanobind::handle, nanobind::handle) {},
                         nanobind::keep_alive<1, 2>())(sketch, entry);
  labels_by_address()[address] = std::move(label);
}

std::string kept_label(const void* sketch) {
  const auto found = labels_by_address().find(sketch);
  return found == labels_by_address().end() ? "" : found->second;
}

}  // namespace tabsketch::python
