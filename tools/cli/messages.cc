#include "tools/cli/messages.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <map>
#include <mutex>
#include <set>

#include "tools/cli/format.h"
#include "tools/cli/platform.h"

namespace tabsketch::cli {
namespace {

struct Terminal {
  std::mutex mutex;
  bool bar_shown = false;
  std::chrono::steady_clock::time_point next_bar;
  std::set<std::string> warnings;
  std::map<std::string, std::set<std::string>> files_by_problem;

  // Replaces the progress bar, if there is one.
  void write(std::string text) {
    if (bar_shown) text.insert(0, "\r\x1B[K");
    bar_shown = false;
    std::fwrite(text.data(), 1, text.size(), stderr);
  }
};

Terminal& terminal() {
  static Terminal instance;
  return instance;
}

}  // namespace

void say(std::string_view message) {
  const std::lock_guard lock(terminal().mutex);
  terminal().write("tabsketch: " + std::string(message) + "\n");
}

void warn(const std::string& message) {
  const std::lock_guard lock(terminal().mutex);
  if (terminal().warnings.insert(message).second) {
    terminal().write("tabsketch: warning: " + message + "\n");
  }
}

void warn(const std::string& file, const std::string& problem) {
  constexpr std::size_t kMostNamed = 5;
  constexpr std::size_t kMostProblems = 30;
  const std::lock_guard lock(terminal().mutex);
  auto& problems = terminal().files_by_problem;
  if (problems.size() > kMostProblems) return;
  std::set<std::string>& files = problems[problem];
  if (problems.size() > kMostProblems) {
    return terminal().write(
        "tabsketch: further warnings of files are not shown\n");
  }
  if (files.size() > kMostNamed || !files.insert(file).second) return;
  terminal().write("tabsketch: warning: " + file +
                   (files.size() > kMostNamed ? " and maybe more: " : ": ") +
                   problem + "\n");
}

bool shows_progress() {
  static const bool is_terminal = stderr_is_terminal();
  return is_terminal;
}

void show_progress(double share, std::uint64_t documents,
                   std::string_view label) {
  if (!shows_progress()) return;
  const std::lock_guard lock(terminal().mutex);
  const auto now = std::chrono::steady_clock::now();
  if (now < terminal().next_bar) return;
  terminal().next_bar = now + std::chrono::milliseconds(100);

  constexpr std::size_t kBarWidth = 30;
  std::string bar;
  if (share >= 0) {
    share = std::min(share, 1.0);
    bar.assign(static_cast<std::size_t>(share * kBarWidth), '#');
    bar.resize(kBarWidth, '-');
    bar = "[" + bar + "] " + fixed(100 * share, 0) + "%  ";
  }
  bar += counted(documents, "document");
  if (!label.empty()) bar.append(", ").append(label);
  terminal().write(bar);
  terminal().bar_shown = true;
}

void clear_progress() {
  const std::lock_guard lock(terminal().mutex);
  terminal().write("");
}

}  // namespace tabsketch::cli
