#include "dominance/filter.hpp"

#include "core/simd.hpp"

namespace manyfront {
using namespace simd;

template <>
void mark_suspects<kIsa>(const std::int16_t* y, const std::int16_t* z, std::size_t count,
                         std::int16_t* marks) {
  using Shorts = xsimd::batch<std::int16_t>;
  constexpr std::size_t kVectors = 4, kStep = kVectors * Shorts::size;
  static_assert(kSuspectPadding % kStep == 0);
  for (std::size_t first = 0; first < count; first += kStep) {
    // The least, over the earlier points, of the greater of two differences.
    Shorts own_y[kVectors], own_z[kVectors], least[kVectors], places[kVectors];
    for (std::size_t v = 0; v < kVectors; ++v) {
      own_y[v] = load(y + first + v * Shorts::size), own_z[v] = load(z + first + v * Shorts::size);
      places[v] = xsimd::make_iota_batch_constant<std::int16_t>().as_batch() +
                  static_cast<std::int16_t>(v * Shorts::size);
      least[v] = std::int16_t{1};
    }
    for (std::size_t i = 0; i < first; ++i) {
      const Shorts a = y[i], b = z[i];
      for (std::size_t v = 0; v < kVectors; ++v)
        least[v] = min(least[v], max(a - own_y[v], b - own_z[v]));
    }
    for (std::size_t i = 0; i < kStep; ++i) {
      const Shorts a = y[first + i], b = z[first + i], next = static_cast<std::int16_t>(i + 1);
      for (std::size_t v = 0; v < kVectors; ++v)
        least[v] = min(least[v], max(max(a - own_y[v], b - own_z[v]), next - places[v]));
    }
    for (std::size_t v = 0; v < kVectors; ++v) store(marks + first + v * Shorts::size, least[v]);
  }
}

}  // namespace manyfront
