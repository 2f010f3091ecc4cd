#include "src/lsh/replacement_file.h"

#include <cerrno>
#include <random>
#include <string>

#include "tabsketch/error.h"

namespace tabsketch::internal {

ReplacementFile::ReplacementFile(const std::filesystem::path& path)
    : target_(path) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::file_status old = fs::status(path, error);
  if (!fs::status_known(old)) fail(error);  // Such as a loop of links.
  if (fs::exists(old) && !fs::is_regular_file(old)) {
    file_.open(path, std::ios::binary);
    check();
    return;
  }
  while (fs::is_symlink(target_, error)) {
    target_ = target_.parent_path() / fs::read_symlink(target_, error);
    if (error) fail(error);
  }
  // The process may change its folder before the end.
  target_ = fs::absolute(target_, error);
  if (error) fail(error);
  std::random_device random;
  unfinished_ = target_.parent_path() /
                (".tabsketch-" +
                 std::to_string(std::uint64_t{random()} << 32 | random()));
  file_.open(unfinished_, std::ios::binary);
  check();
  if (fs::exists(old)) fs::permissions(unfinished_, old.permissions(), error);
}

ReplacementFile::~ReplacementFile() {
  file_.close();
  std::error_code ignored;
  if (!unfinished_.empty()) std::filesystem::remove(unfinished_, ignored);
}

void ReplacementFile::write(std::uint64_t offset,
                            std::span<const std::uint8_t> bytes) {
  file_.seekp(static_cast<std::streamoff>(offset));
  file_.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
  file_.flush();
  check();
}

void ReplacementFile::commit() {
  file_.close();
  check();
  if (unfinished_.empty()) return;
  std::error_code error;
  std::filesystem::rename(unfinished_, target_, error);
  if (error) fail(error);
  unfinished_.clear();
}

void ReplacementFile::check() const {
  if (!file_) fail({errno, std::generic_category()});
}

void ReplacementFile::fail(std::error_code error) const {
  throw StorageError("cannot write " + target_.string() + ": " +
                     error.message());
}

}  // namespace tabsketch::internal
