#include "tabsketch/corpus/folder_draft.h"

#include <algorithm>
#include <filesystem>
#include <random>
#include <system_error>

#include "src/corpus/errors.h"
#include "src/corpus/format.h"
#include "src/corpus/platform.h"

namespace tabsketch::corpus {
namespace {

namespace fs = std::filesystem;

fs::path as_path(const std::string& text) {
  return std::u8string(text.begin(), text.end());
}

std::string as_text(const fs::path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

// Absolute, without links, and without a final slash.
fs::path resolved(const std::string& text) {
  const fs::path path = fs::weakly_canonical(fs::absolute(as_path(text)));
  return path.has_filename() ? path : path.parent_path();
}

fs::path unused_name_in(const fs::path& folder) {
  std::random_device random;
  for (;;) {
    std::string name = ".tabsketch-";
    for (int i = 0; i < 6; ++i) name += static_cast<char>('a' + random() % 26);
    if (!fs::exists(fs::symlink_status(folder / name))) return folder / name;
  }
}

// What keeps a folder from being replaced also keeps it from being moved, so
// moving it there and back finds every such cause.
void check_replaceable(const fs::path& folder, const std::string& name) {
  const auto refuse = [&](const std::string& cause) {
    throw InvalidArgument(
        name + " " + cause +
        ", so it cannot be replaced; name a new folder in it");
  };
  std::error_code error;
  if (fs::equivalent(folder, ".", error)) refuse("is the working folder");
  const fs::path aside = unused_name_in(folder.parent_path());
  fs::rename(folder, aside, error);
  if (!error) return fs::rename(aside, folder);
  // An overlay file system can replace a folder of its image, but not move it.
  if (error == std::errc::cross_device_link) return;
  refuse(error == std::errc::device_or_resource_busy
             ? "is a mount point"
             : "cannot be moved (" + error.message() + ")");
}

}  // namespace

FolderDraft::FolderDraft(const std::string& target) : name_(printable(target)) {
  if (target.empty()) throw InvalidArgument("the output has no name");
  try {
    const fs::path path = resolved(target);
    const fs::file_status status = fs::symlink_status(path);
    if (fs::exists(status)) {
      if (!fs::is_directory(status) || !fs::is_empty(path)) {
        throw InvalidArgument(name_ +
                              " exists; name a new path, or an empty folder");
      }
      check_replaceable(path, name_);
    }
    fs::path home = path.parent_path();
    while (!fs::exists(home) && home.has_relative_path()) {
      home = home.parent_path();
    }
    fs::path draft;
    do {
      draft = unused_name_in(home);
    } while (!fs::create_directory(draft));
    target_ = as_text(path);
    draft_ = as_text(draft);
  } catch (const fs::filesystem_error& error) {
    throw FileError(name_, error.code().message());
  }
}

FolderDraft::~FolderDraft() {
  std::error_code ignored;
  if (!draft_.empty()) fs::remove_all(as_path(draft_), ignored);
}

void FolderDraft::refuse_inside(const std::string& input) const {
  std::error_code error;
  const fs::path folder = fs::canonical(as_path(input), error);
  const fs::path target = as_path(target_);
  if (!error && std::ranges::mismatch(folder, target).in1 == folder.end()) {
    throw InvalidArgument(name_ + " is inside " + printable(input) +
                          ", so it would be read next time");
  }
}

std::string FolderDraft::place_for(const std::string& name) const {
  const fs::path path = as_path(draft_) / as_path(name);
  std::error_code error;
  fs::create_directories(path.parent_path(), error);
  if (error) throw FileError(name_, error.message());
  return as_text(path);
}

void FolderDraft::commit() {
  put_in_place(draft_);
  draft_.clear();
}

void FolderDraft::commit_file(const std::string& name) {
  if (status_of(target_)) throw FileError(name_, "it exists already");
  put_in_place(place_for(name));
}

void FolderDraft::put_in_place(const std::string& source) try {
  for (const auto& entry : fs::recursive_directory_iterator(as_path(draft_))) {
    // Not every folder can be synced.
    const bool is_file = entry.is_regular_file();
    if (!sync_path(as_text(entry.path())) && is_file) throw FileError(name_);
  }
  sync_path(draft_);
  const fs::path target = as_path(target_);
  fs::create_directories(target.parent_path());
  if (fs::is_directory(target)) {
    fs::permissions(as_path(source), fs::status(target).permissions());
#ifdef _WIN32
    fs::remove(target);  // Only if it is still empty.
#endif
  }
  fs::rename(as_path(source), target);
  sync_path(as_text(target.parent_path()));
} catch (const fs::filesystem_error& error) {
  throw FileError(name_, error.code().message());
}

}  // namespace tabsketch::corpus
