// The volume of a union of a few boxes, as the alternating sum over their intersections.
#pragma once

#include "core/simd.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront::MANYFRONT_ISA {

/// The lanes of a vector stand for the subsets of this many boxes.
inline constexpr std::size_t kBoxesInLanes = std::countr_zero(kLanes);
/// Subsets of up to four more boxes fit in registers.
inline constexpr std::size_t kMostIncluded = kBoxesInLanes + 4;

template <std::size_t kBox>
Mask lanes_with_box() {
  return Mask::from_mask((kBox == 0 ? 0xaa : kBox == 1 ? 0xcc : 0xf0) & ((1 << kLanes) - 1));
}

/// Multiplies products[s] by the least side of subset s, for the subsets that extend kSubset by
/// boxes from kNext on.
template <std::size_t kCount, std::size_t kNext, std::size_t kSubset>
[[gnu::always_inline]] inline void multiply_subsets(Doubles least, const Doubles* sides,
                                                    Doubles* products) {
  if constexpr (kNext == kCount) {
    products[kSubset] *= least;
  } else {
    multiply_subsets<kCount, kNext + 1, kSubset>(least, sides, products);
    multiply_subsets<kCount, kNext + 1, kSubset | 1 << kNext>(min(least, sides[kNext]), sides,
                                                              products);
  }
}

/// Sum of products[s], negated where s has an odd number of members.
template <std::size_t kSize>
[[gnu::always_inline]] inline Doubles alternating_sum(const Doubles* products) {
  if constexpr (kSize == 1) {
    return products[0];
  } else {
    return alternating_sum<kSize / 2>(products) - alternating_sum<kSize / 2>(products + kSize / 2);
  }
}

/// The volume of kCount boxes, spread over the lanes. Box i starts at boxes + i * stride, and no
/// side may exceed 1, which stands in for the least side of the empty subset.
template <std::size_t kCount>
Doubles include_exclude(const double* boxes, std::size_t stride, std::size_t m) {
  constexpr std::size_t kInLanes = kCount < kBoxesInLanes ? kCount : kBoxesInLanes;
  constexpr std::size_t kRest = kCount - kInLanes;
  Doubles products[1 << kRest];
  for (Doubles& product : products) product = 1.0;
  for (std::size_t j = 0; j < m; ++j) {
    Doubles least = select(lanes_with_box<0>(), Doubles(boxes[j]), Doubles(1.0));
    if constexpr (kInLanes > 1) {
      least = select(lanes_with_box<1>(), min(least, Doubles(boxes[stride + j])), least);
    }
    if constexpr (kInLanes > 2) {
      least = select(lanes_with_box<2>(), min(least, Doubles(boxes[2 * stride + j])), least);
    }
    Doubles sides[kRest + 1];
    for (std::size_t i = 0; i < kRest; ++i) sides[i] = boxes[(kInLanes + i) * stride + j];
    multiply_subsets<kRest, 0, 0>(least, sides, products);
  }
  static constexpr double kSigns[] = {-1, 1, 1, -1, 1, -1, -1, 1};
  products[0] = select(lane_numbers() == Doubles(0.0), Doubles(0.0), products[0]);
  const Mask in_use = lane_numbers() < Doubles(1 << kInLanes);
  return alternating_sum<1 << kRest>(products) * select(in_use, load(kSigns), Doubles(0.0));
}

/// As above, for 1 to kMostIncluded boxes.
inline Doubles include_exclude(const double* boxes, std::size_t count, std::size_t stride,
                               std::size_t m) {
  static constexpr auto kByCount = []<std::size_t... kLess>(std::index_sequence<kLess...>) {
    return std::array{&include_exclude<kLess + 1>...};
  }(std::make_index_sequence<kMostIncluded>{});
  return kByCount[count - 1](boxes, stride, m);
}

}  // namespace manyfront::MANYFRONT_ISA
