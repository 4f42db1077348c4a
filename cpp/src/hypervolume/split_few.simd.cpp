// Pivot splitting of at most 64 boxes. A subproblem is a bit set and two corners, so nothing is
// copied, and a table of who exceeds whom gives the size of every part under every pivot.
#include "core/parallel.hpp"
#include "hypervolume/inclusion_exclusion.hpp"
#include "hypervolume/kernels.hpp"

namespace manyfront {
using namespace simd;
namespace {

using Bits = std::uint64_t;

// kCosts[c][k] is the cost of a part with k boxes, where c boxes reach the region's upper face. A
// pivot that fewer than c exceed reaches that face itself, so its part is empty.
constexpr auto kCosts = [] {
  std::array<std::array<std::uint32_t, kFewBoxes>, kFewBoxes + 1> costs{};
  for (std::uint32_t c = 0; c <= kFewBoxes; ++c) {
    for (std::uint32_t k = c; k < kFewBoxes; ++k) costs[c][k] = part_cost(k);
  }
  return costs;
}();

template <Measure kMeasure, class Size>
class Splitter {
 public:
  Splitter(MatrixView corners, const Region& region, Size m, Tally& tally)
      : m_(m),
        n_(region.members.size()),
        numbers_((n_ + 2) * m),
        bits_((2 * n_ + 1) * m),
        corners_(numbers_.data()),
        lower_(corners_ + n_ * m),
        upper_(lower_ + m),
        greater_(bits_.data()),
        no_less_(greater_ + n_ * m),
        on_face_(no_less_ + n_ * m),
        tally_(tally) {
    for (std::size_t j = 0; j < m; ++j) {
      lower_[j] = region.lower[j];
      upper_[j] = region.upper[j];
      on_face_[j] = 0;
    }
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t j = 0; j < m; ++j) {
        const double corner = corners(region.members[i], j);
        corners_[i * m + j] = corner < upper_[j] ? corner : upper_[j];
      }
    }
  }

  void run() {
    Bits members = ~Bits{0} >> (64 - n_);
    if (n_ > kMostIncluded) {
      compare_all();
      members = outermost(members);
    }
    const double covered = reduce_add(solve(members));
    tally_.volume += covered;
  }

 private:
  void compare_all() {
    if (std::exchange(compared_, true)) return;
    const std::size_t padded = round_up(n_, kLanes);
    for (std::size_t j = 0; j < m_; ++j) {
      alignas(64) double column[kFewBoxes];
      store(column + padded - kLanes, Doubles(-kInfinity));
      for (std::size_t i = 0; i < n_; ++i) column[i] = corners_[i * m_ + j];
      for (std::size_t i = 0; i < n_; ++i) {
        Bits greater = 0, no_less = 0;
        for (std::size_t k = 0; k < padded; k += kLanes) {
          greater |= (load(column + k) > Doubles(column[i])).mask() << k;
          no_less |= (load(column + k) >= Doubles(column[i])).mask() << k;
        }
        greater_[i * m_ + j] = greater;
        no_less_[i * m_ + j] = no_less;
      }
    }
  }

  // The members that lie within no other, as far as the region goes; one of each equal group.
  Bits outermost(Bits members) const {
    for_each_bit(members, [&](std::size_t i) {
      Bits covering = members ^ Bits{1} << i;
      for (std::size_t j = 0; j < m_; ++j) covering &= no_less_[i * m_ + j] | on_face_[j];
      members ^= Bits{covering != 0} << i;
    });
    return members;
  }

  // The covered volume is returned, as a sum over the lanes; the uncovered goes to the tally.
  Doubles solve(Bits members) {
    if (std::popcount(members) > static_cast<int>(kMostIncluded)) return split(members);
    const Doubles covered = include_exclude({{corners_, n_, m_}, lower_, upper_}, members);
    if constexpr (kMeasure == Measure::covered) return covered;
    // The difference is taken only where its rounding error is small beside the result.
    const double whole = volume_up_to(upper_), rest = whole - reduce_add(covered);
    if (!(rest >= 1e-3 * whole) && whole > tally_.volume) return split(members);
    tally_.volume += rest > 0 ? rest : 0;
    return 0.0;
  }

  Doubles split(Bits members) {
    tally_.meter.add(500);
    compare_all();
    if (std::popcount(members) > 12) members = outermost(members);
    const std::size_t pivot = best_pivot(members);
    const double* corner = corners_ + pivot * m_;
    Scratch<Part, 16> scratch(m_);
    Part* const parts = scratch.data();
    const std::size_t first = sort_parts(members, pivot, parts);

    Doubles total = 0.0;
    if constexpr (kMeasure == Measure::covered) {
      total = select(lane_numbers() == Doubles(0.0), Doubles(volume_up_to(corner)), total);
    }
    // Part j lies past the pivot in dimension j, and within it in the dimensions before.
    const std::size_t start = kMeasure == Measure::covered ? first : 0;
    for (std::size_t r = start; r < m_; ++r) {
      const std::size_t j = parts[r].dimension;
      if (kMeasure == Measure::uncovered && corner[j] >= upper_[j]) continue;
      const double lower = std::exchange(lower_[j], corner[j]);
      if (r < first) {
        tally_.volume += volume_up_to(upper_);
      } else if (kMeasure == Measure::covered || !tally_.is_over_limit()) {
        total += solve(greater_[pivot * m_ + j] & members);
      }
      lower_[j] = lower;
      upper_[j] = corner[j];
      on_face_[j] = no_less_[pivot * m_ + j];
    }
    for (std::size_t r = 0; r < m_; ++r) {
      upper_[parts[r].dimension] = parts[r].former_upper;
      on_face_[parts[r].dimension] = parts[r].former_on_face;
    }
    return total;
  }

  std::size_t best_pivot(Bits members) const {
    Scratch<const std::uint32_t*, 16> scratch(m_);
    const std::uint32_t** const costs = scratch.data();
    for (std::size_t j = 0; j < m_; ++j)
      costs[j] = kCosts[std::popcount(on_face_[j] & members)].data();
    std::uint64_t least = ~std::uint64_t{0};
    for_each_bit(members, [&](std::size_t i) {
      std::uint64_t cost = 0;
      for (std::size_t j = 0; j < m_; ++j)
        cost += costs[j][std::popcount(greater_[i * m_ + j] & members)];
      const std::uint64_t key = cost * kFewBoxes + i;
      least = key < least ? key : least;
    });
    return least % kFewBoxes;
  }

  struct Part {
    std::size_t dimension;
    double former_upper;
    Bits former_on_face;
  };

  // Lists the dimensions by the number of boxes past the pivot, and returns how many have none.
  std::size_t sort_parts(Bits members, std::size_t pivot, Part* parts) const {
    using Keys = xsimd::batch<std::int32_t>;
    const std::size_t padded = round_up(m_, Keys::size);
    Scratch<std::int32_t, 16> scratch(padded);
    std::int32_t* const keys = scratch.data();
    store(keys + padded - Keys::size, Keys(std::numeric_limits<std::int32_t>::max()));
    std::size_t n_empty = 0;
    for (std::size_t j = 0; j < m_; ++j) {
      const std::size_t size =
          std::popcount(greater_[pivot * m_ + j] & members) * (~on_face_[j] >> pivot & 1);
      keys[j] = static_cast<std::int32_t>(size * m_ + j);
      n_empty += size == 0;
    }
    for (std::size_t j = 0; j < m_; ++j) {
      std::size_t place = 0;
      for (std::size_t k = 0; k < padded; k += Keys::size) {
        place += std::popcount((load(keys + k) < Keys(keys[j])).mask());
      }
      parts[place] = {j, upper_[j], on_face_[j]};
    }
    return n_empty;
  }

  double volume_up_to(const double* corner) const {
    double volume = 1;
    for (std::size_t j = 0; j < m_; ++j) {
      volume *= (corner[j] < upper_[j] ? corner[j] : upper_[j]) - lower_[j];
    }
    return volume;
  }

  const Size m_;
  const std::size_t n_;
  Scratch<double, 1024> numbers_;
  Scratch<Bits, 2048> bits_;
  double *const corners_, *const lower_, *const upper_;
  Bits *const greater_, *const no_less_;  // for box i and dimension j, the boxes that are so
  Bits* const on_face_;                   // for each dimension, the boxes cut off by a pivot
  bool compared_ = false;
  Tally& tally_;
};

}  // namespace

template <>
void split_few<kIsa>(Measure measure, MatrixView corners, const Region& region, Tally& tally) {
  with_constant<3, 10>(corners.cols, [&]<class Size>(Size m) {
    if (measure == Measure::covered) {
      Splitter<Measure::covered, Size>(corners, region, m, tally).run();
    } else {
      Splitter<Measure::uncovered, Size>(corners, region, m, tally).run();
    }
  });
}

}  // namespace manyfront
