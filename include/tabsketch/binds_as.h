// A structured binding names every field of a struct, so a new field would
// break `auto [size, seed] = options`. TABSKETCH_BINDS_AS fixes the fields that
// such a binding sees at those of the release that introduced the struct.

#ifndef TABSKETCH_BINDS_AS_H_
#define TABSKETCH_BINDS_AS_H_

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace tabsketch {
namespace internal {
template <class Struct>
struct BoundFields;
}  // namespace internal

template <std::size_t kIndex, class Struct,
          class Bound = internal::BoundFields<std::remove_cvref_t<Struct>>,
          class = decltype(Bound::kFields)>
constexpr auto&& get(Struct&& value) {
  return std::forward<Struct>(value).*std::get<kIndex>(Bound::kFields);
}

}  // namespace tabsketch

// Outside any namespace. The arguments after the name are `&T::field`.
#define TABSKETCH_BINDS_AS(Name, ...)                         \
  template <>                                                 \
  struct tabsketch::internal::BoundFields<tabsketch::Name> {  \
    using T = Name;                                           \
    static constexpr std::tuple kFields{__VA_ARGS__};         \
  };                                                          \
  template <>                                                 \
  struct std::tuple_size<tabsketch::Name>                     \
      : tuple_size<decltype(tabsketch::internal::BoundFields< \
                            tabsketch::Name>::kFields)> {};   \
  template <std::size_t kIndex>                               \
  struct std::tuple_element<kIndex, tabsketch::Name>          \
      : remove_reference<decltype(tabsketch::get<kIndex>(     \
            declval<tabsketch::Name&>()))> {}

#endif  // TABSKETCH_BINDS_AS_H_
