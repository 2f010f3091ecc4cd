#include "src/corpus/records/json_pruning.h"

#include <simdjson.h>

#include <algorithm>
#include <cstdint>
#include <span>

#include "src/corpus/records/json_bounds.h"
#include "src/corpus/records/json_record.h"
#include "src/corpus/records/json_repair.h"

namespace tabsketch::corpus {
namespace {

using PathEnds = std::vector<std::span<const std::string>>;

void check_piece(simdjson::dom::parser& parser, const std::string& piece) {
  if (parser.parse(piece).error() == simdjson::SUCCESS) return;
  if (const auto error = parser.parse(repaired_json(piece)).error()) {
    throw BadSyntax(simdjson::error_message(error));
  }
}

void append_pruned(std::string_view json, std::size_t at, const PathEnds& paths,
                   std::string& out) {
  constexpr std::size_t kKeysThatStay = 50;
  const bool is_object = json[at] == '{';
  if ((!is_object && json[at] != '[') ||
      std::ranges::any_of(paths, [](auto path) { return path.empty(); })) {
    out += json.substr(at, json_value_end(json, at) - at);
    return;
  }
  // An item stays if a later one is in use, which must keep its index.
  std::size_t staying = is_object ? kKeysThatStay : 0;
  for (const auto path : paths) {
    if (!is_object)
      staying = std::max(staying, index_named(path[0]).value_or(0));
  }
  out += json[at];
  const std::size_t first = out.size();
  PathEnds below;
  JsonChildren children(json, at);
  for (std::size_t index = 0; children.next(); ++index) {
    below.clear();
    for (const auto path : paths) {
      if (is_object ? path[0] == children.key()
                    : index_named(path[0]) == index) {
        below.push_back(path.subspan(1));
      }
    }
    if (below.empty() && index >= staying) continue;
    if (out.size() != first) out += ',';
    out += json.substr(children.start(), children.value() - children.start());
    if (below.empty()) {
      out += '0';
    } else {
      append_pruned(json, children.value(), below, out);
    }
  }
  out += is_object ? '}' : ']';
}

// A count of one byte's width lets the compiler fill its vectors.
std::size_t commas_in(std::string_view text) {
  constexpr std::size_t kBlock = 240;
  std::size_t all = 0;
  for (; text.size() >= kBlock; text.remove_prefix(kBlock)) {
    std::uint8_t some = 0;
    for (std::size_t i = 0; i < kBlock; ++i) some += text[i] == ',' ? 1 : 0;
    all += some;
  }
  return all + std::ranges::count(text, ',');
}

}  // namespace

bool is_worth_pruning(std::string_view json) {
  constexpr std::size_t kLeastBytes = 64 << 10;
  constexpr std::size_t kMostBytesOfValue = 24;
  return json.size() >= kLeastBytes &&
         kMostBytesOfValue * commas_in(json) > json.size();
}

// A piece ends before a comma. Brackets are added to close what is open there,
// and the next piece starts by opening the same again.
void check_json(std::string_view json) {
  constexpr std::size_t kPieceBytes = 32 << 10;
  simdjson::dom::parser parser;
  std::string open;
  std::string piece;
  std::size_t begin = 0;
  char last = 0;
  for (std::size_t at = 0; at < json.size();) {
    const char byte = json[at];
    if (byte == '{' || byte == '[') open += byte;
    if ((byte == '}' || byte == ']') && !open.empty()) open.pop_back();
    // Without a value before the comma, closing the bracket would hide a fault.
    if (byte == ',' && at - begin >= kPieceBytes && !open.empty() &&
        last != open.back()) {
      piece += json.substr(begin, at - begin);
      for (auto bracket = open.rbegin(); bracket != open.rend(); ++bracket) {
        piece += *bracket == '{' ? '}' : ']';
      }
      check_piece(parser, piece);
      piece.clear();
      for (const char bracket : open) piece += bracket == '{' ? "{\"\":" : "[";
      piece += '0';
      begin = at;
    }
    if (!is_blank(byte)) last = byte;
    at = byte == '"' ? json_string_end(json, at) : at + 1;
  }
  check_piece(parser, piece.append(json.substr(begin)));
}

std::string pruned_json(std::string_view json,
                        const std::vector<KeyPath>& paths) {
  std::string out;
  append_pruned(json, 0, {paths.begin(), paths.end()}, out);
  return out;
}

}  // namespace tabsketch::corpus
