// An output folder that appears whole or not at all.

#ifndef TABSKETCH_CORPUS_FOLDER_DRAFT_H_
#define TABSKETCH_CORPUS_FOLDER_DRAFT_H_

#include <string>

#include "tabsketch/error.h"

namespace tabsketch::corpus {

// A hidden folder, `.tabsketch-XXXXXX`, which the caller fills and which then
// takes the place of its target. Unless it is committed, it is removed.
class FolderDraft {
 public:
  // The target must be a new path or an empty folder. Throws InvalidArgument if
  // it is neither, or cannot be replaced, as a mount point cannot. Throws Error
  // if the draft cannot be made.
  explicit FolderDraft(const std::string& target);
  FolderDraft(const FolderDraft&) = delete;
  FolderDraft& operator=(const FolderDraft&) = delete;
  ~FolderDraft();

  // Throws InvalidArgument if the target is this input or lies within it, where
  // the next run would read it.
  void refuse_inside(const std::string& input) const;

  // The folder to fill.
  const std::string& path() const { return draft_; }
  // The path for a file of this relative name, whose folders it makes.
  std::string place_for(const std::string& name) const;

  // Syncs all that the draft holds, makes the target's missing parents, and
  // renames the draft. It keeps the permissions of a folder that it replaces.
  void commit();
  // The same, but the target, which must be new, becomes this one file of the
  // draft.
  void commit_file(const std::string& name);

 private:
  void put_in_place(const std::string& source);

  std::string name_;    // Of the target, for messages.
  std::string target_;  // Absolute, and without links.
  std::string draft_;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_CORPUS_FOLDER_DRAFT_H_
