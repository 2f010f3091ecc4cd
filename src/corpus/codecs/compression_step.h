#ifndef TABSKETCH_SRC_CORPUS_CODECS_COMPRESSION_STEP_H_
#define TABSKETCH_SRC_CORPUS_CODECS_COMPRESSION_STEP_H_

#include <span>
#include <string_view>

namespace tabsketch::corpus {

// zlib, liblzma and libbz2 name their buffers alike. Points `stream` at the
// two, returns call(), and shortens each by what was used.
template <class Stream, class Call>
auto step_stream(Stream& stream, std::string_view& in, std::span<char>& out,
                 Call call) {
  stream.next_in =
      reinterpret_cast<decltype(stream.next_in)>(const_cast<char*>(in.data()));
  stream.avail_in = in.size();
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
  stream.avail_out = out.size();
  const auto status = call();
  in.remove_prefix(in.size() - stream.avail_in);
  out = out.last(stream.avail_out);
  return status;
}

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_CODECS_COMPRESSION_STEP_H_
