#include "tools/cli/messages.h"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <mutex>
#include <string>
#include <utility>

#include "src/corpus/format.h"
#include "src/corpus/platform.h"
#include "tools/cli/help.h"

namespace tabsketch::cli {
namespace {

// Replaces the progress bar, if there is one.
void write_to_stderr(std::string text, bool is_bar = false) {
  static std::mutex mutex;
  static bool bar_shown = false;
  const std::lock_guard lock(mutex);
  if (std::exchange(bar_shown, is_bar)) text.insert(0, "\r\x1B[K");
  std::fwrite(text.data(), 1, text.size(), stderr);
}

// At most ten times a second.
void draw_bar(const corpus::Progress& progress) {
  static std::chrono::steady_clock::time_point next;
  const auto now = std::chrono::steady_clock::now();
  if (now < next || progress.documents == 0) return;
  next = now + std::chrono::milliseconds(100);

  constexpr std::size_t kBarWidth = 30;
  std::string bar;
  if (progress.share) {
    const double share = std::min(*progress.share, 1.0);
    bar.assign(static_cast<std::size_t>(share * kBarWidth), '#');
    bar.resize(kBarWidth, '-');
    bar = "[" + bar + "] " + corpus::fixed(100 * share, 0) + "%  ";
  }
  bar += corpus::counted(progress.documents, "document");
  if (!progress.step.empty()) bar.append(", ").append(progress.step);
  write_to_stderr(bar, /*is_bar=*/true);
}

}  // namespace

void say(std::string_view message) {
  const std::string line = std::string(kPrefix).append(message);
  const bool is_for_a_person =
      corpus::stderr_is_terminal() && line.find('\n') == std::string::npos;
  write_to_stderr((is_for_a_person ? wrapped(line, 0, 2) : line) + "\n");
}

void report_to_stderr(corpus::RunOptions& options) {
  options.message = [](const corpus::Message& message) {
    say((message.is_warning ? "warning: " : "") + message.text);
  };
  if (corpus::stderr_is_terminal()) options.progress = draw_bar;
}

void clear_progress() { write_to_stderr(""); }

}  // namespace tabsketch::cli
