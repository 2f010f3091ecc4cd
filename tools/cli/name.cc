#include "tools/cli/name.h"

#include <charconv>
#include <utility>

#include "tabsketch/error.h"
#include "tools/cli/format.h"

namespace tabsketch::cli {
namespace {

// Reads the name at `at`, and moves `at` past it.
Name take_name(std::string_view bytes, std::size_t& at) {
  std::size_t length = 0;
  const auto [mark, error] =
      std::from_chars(&bytes[at], bytes.data() + bytes.size(), length);
  at = mark + 1 - bytes.data();
  if (error != std::errc() || at > bytes.size() || length > bytes.size() - at) {
    throw FormatError("stored data is damaged: a name overruns the list");
  }
  at += length;
  return {std::string(mark + 1, length), *mark == '#'};
}

}  // namespace

std::string Name::spelled(bool json) const {
  return json && !is_number ? json_string(text) : printable(text);
}

NameList::NameList(std::string bytes) : bytes_(std::move(bytes)) {
  for (std::size_t at = 0; at < bytes_.size(); take_name(bytes_, at)) {
    starts_.push_back(at);
  }
}

Name NameList::operator[](std::size_t i) const {
  std::size_t at = starts_[i];
  return take_name(bytes_, at);
}

void NameList::push_back(const Name& name) {
  starts_.push_back(bytes_.size());
  bytes_ += std::to_string(name.text.size());
  bytes_ += name.is_number ? '#' : ':';
  bytes_ += name.text;
}

}  // namespace tabsketch::cli
