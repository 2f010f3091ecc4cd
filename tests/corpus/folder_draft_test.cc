#include "tabsketch/corpus/folder_draft.h"

#include <gtest/gtest.h>

#include <fstream>

#include "tests/program/program.h"

namespace tabsketch::corpus {
namespace {

using FolderDraftTest = program::ProgramTest;

TEST_F(FolderDraftTest, AppearsOnlyWhenCommitted) {
  for (const bool commits : {false, true}) {
    EXPECT_EQ(succeed("ls -A").out, ".err\n.out\n");
    FolderDraft draft(path("new/deep/out/"));
    std::ofstream(draft.place_for("a/b")) << "text";
    succeed("test ! -e new");
    if (commits) draft.commit();
  }
  EXPECT_EQ(succeed("ls -A").out, ".err\n.out\nnew\n");
  EXPECT_EQ(read("new/deep/out/a/b"), "text");
}

TEST_F(FolderDraftTest, CanBecomeOneFile) {
  {
    FolderDraft draft(path("out"));
    std::ofstream(draft.place_for("a")) << "text";
    draft.commit_file("a");
  }
  EXPECT_EQ(succeed("ls -A; cat out").out, ".err\n.out\nout\ntext");
}

TEST_F(FolderDraftTest, ReplacesAnEmptyFolderBehindALink) {
  succeed("mkdir -m 750 empty && ln -s empty link");
  FolderDraft draft(path("link"));
  std::ofstream(draft.place_for("a")) << "text";
  draft.commit();
  EXPECT_EQ(succeed("test -L link && ls -ld empty | cut -c 1-10").out,
            "drwxr-x---\n");
  EXPECT_EQ(read("empty/a"), "text");
}

TEST_F(FolderDraftTest, RefusesWhatItCannotReplace) {
  succeed("mkdir full && touch full/a file && ln -s nowhere dangling");
  for (const char* name : {"full", "file", "dangling"}) {
    EXPECT_THROW(FolderDraft{path(name)}, InvalidArgument) << name;
  }
  EXPECT_THROW(FolderDraft{path("file/below")}, Error);
  const FolderDraft draft(path("full/out"));
  EXPECT_THROW(draft.refuse_inside(path("full/")), InvalidArgument);
  draft.refuse_inside(path("full/a"));
}

TEST_F(FolderDraftTest, KeepsWhatAppearedMeanwhile) {
  FolderDraft draft(path("out"));
  succeed("mkdir out && echo theirs > out/a");
  EXPECT_THROW(draft.commit(), Error);
  EXPECT_EQ(read("out/a"), "theirs\n");
}

}  // namespace
}  // namespace tabsketch::corpus
