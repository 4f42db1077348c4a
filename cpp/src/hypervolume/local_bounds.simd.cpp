// The box decomposition of Lacour, Klamroth and Fonseca (2017), in 4 to 6 dimensions.
//
// The boxes enter in falling order of their last side. The part of the cross-section that they
// leave uncovered is described by its local bounds: corners that lie on one box in each of the
// other dimensions. A box that passes a bound ends it, covers one rectangular piece of the section,
// and leaves new bounds in its place. The paper searches all bounds for each box. Here each bound
// finds the box that ends it, as the first member of an intersection of bit sets, so the bounds
// form a tree that is walked in any order, without a search and almost without a branch.
//
// All comparisons use ranks, counted from 1 for the greatest corner, so no two boxes tie.
#include "hypervolume/kernels.hpp"
#include "hypervolume/ranks.hpp"

namespace manyfront {
using namespace simd;
namespace {

using Ranks = xsimd::make_sized_batch_t<std::int16_t, 8>;
using SetPart = xsimd::make_sized_batch_t < std::uint8_t, kLanes<4 ? 16 : 32>;

// Boxes are numbered in their order of entry. Number n is the region's lower corner: the first
// bound lies on it, and it ends every bound that is left.
template <std::size_t kSection>
class BoundTree {
  static constexpr std::size_t kRoom = kSection <= 4 ? 4 : 8;  // for a value in each dimension

  struct Bound {
    std::uint16_t box[kRoom];  // the place of the box on which it lies, in each dimension
  };

 public:
  BoundTree(MatrixView corners, const Region& region)
      : n_(region.members.size()), boxes_(n_ + 1), sets_((n_ / kBlock + 1) * (n_ + 1)) {
    const auto clipped = [&](Index row, std::size_t j) {
      return corners(row, j) < region.upper[j] ? corners(row, j) : region.upper[j];
    };
    alignas(64) double column[kSomeBoxes + 1];
    std::uint16_t order[kSomeBoxes];
    Index rows[kSomeBoxes];
    for (std::size_t i = 0; i < n_; ++i) column[i] = corners(region.members[i], kSection);
    order_falling<kSomeBoxes + 1>(column, n_, order);
    for (std::size_t i = 0; i < n_; ++i) {
      rows[i] = region.members[order[i]];
      boxes_[i].corner[kSection] = clipped(rows[i], kSection);
    }
    for (Box& box : boxes_) {
      for (std::int16_t& rank : box.ranks) rank = 0;
    }
    for (std::size_t j = 0; j <= kSection; ++j) boxes_[n_].corner[j] = region.lower[j];
    for (std::size_t j = 0; j < kSection; ++j) {
      for (std::size_t i = 0; i < n_; ++i) boxes_[i].corner[j] = column[i] = clipped(rows[i], j);
      order_falling<kSomeBoxes + 1>(column, n_, order);
      boxes_[0].by_rank[j] = region.upper[j];
      note_order(j, column, order);
    }
  }

  // Level by level, so that the processor can overlap the work on many bounds.
  void walk(Measure measure, const Region& region, Tally& tally) const {
    const bool is_covered = measure == Measure::covered;
    const double base = (is_covered ? region.lower : region.upper)[kSection];
    const auto last = static_cast<std::uint16_t>(n_ * kPlace);
    Vector<Bound> level(8 * n_), next(8 * n_);
    for (std::uint16_t& place : level[0].box) place = last;
    for (std::size_t count = 1; count > 0 && !tally.is_over_limit(); level.swap(next)) {
      tally.meter.add(10 * count);
      if (next.size() < count * kSection) next = Vector<Bound>(2 * count * kSection);
      Bound* end = next.data();
      double total = 0;
      for (std::size_t first = 0; first < count; first += kTogether) {
        const std::span some(&level[first], count - first < kTogether ? count - first : kTogether);
        std::size_t enders[kTogether];
        for (std::size_t i = 0; i < some.size(); ++i) enders[i] = first_to_pass(some[i]);
        for (std::size_t i = 0; i < some.size(); ++i)
          total += replace(some[i], enders[i], end) *
                   (at(boxes_.data(), enders[i]).corner[kSection] - base);
      }
      tally.volume += is_covered ? total : -total;
      count = static_cast<std::size_t>(end - next.data());
    }
  }

 private:
  static constexpr std::size_t kBlock = 256;     // bits
  static constexpr std::size_t kTogether = 128;  // bounds that go through each short loop

  struct alignas(64) Box {
    std::int16_t ranks[2 * kRoom];  // in the dimensions of the section, twice over
    double corner[kSection + 1];
    double by_rank[kSection];  // not of this box: the values whose rank is its number
  };

  struct alignas(32) Sets {
    std::uint8_t passing[kSection][kBlock / 8];
  };

  // A place is a number times 8, from which an address follows more quickly.
  static constexpr std::size_t kPlace = 8;
  template <class Record>
  static const Record& at(const Record* records, std::size_t place) {
    return *reinterpret_cast<const Record*>(reinterpret_cast<const std::byte*>(records) +
                                            sizeof(Record) / kPlace * place);
  }

  // Each box gets the set of those that come before it in this order, and box n.
  void note_order(std::size_t j, const double* values, const std::uint16_t* order) {
    for (std::size_t r = 0; r < n_; ++r) {
      std::int16_t* const ranks = boxes_[order[r]].ranks;
      ranks[j] = ranks[kRoom + j] = static_cast<std::int16_t>((r + 1) * kPlace);
      boxes_[r + 1].by_rank[j] = values[order[r]];
    }
    static constexpr auto kOneBit = [] {
      std::array<std::array<std::uint8_t, kBlock / 8>, kBlock + 1> sets{};
      for (std::size_t bit = 0; bit < kBlock; ++bit) sets[bit][bit / 8] = 1 << bit % 8;
      return sets;
    }();
    for (std::size_t first = 0; first <= n_; first += kBlock) {
      SetPart low = 0, high = 0;
      Sets* const sets = &sets_[first / kBlock * (n_ + 1)];
      for (std::size_t r = 0, n = n_, added = n; r <= n; ++r) {
        const std::uint8_t* bit = kOneBit[added - first < kBlock ? added - first : kBlock].data();
        added = r < n ? order[r] : n;
        (low |= SetPart::load_unaligned(bit)).store_aligned(sets[added].passing[j]);
        if constexpr (SetPart::size == 16)
          (high |= SetPart::load_unaligned(bit + 16)).store_aligned(sets[added].passing[j] + 16);
      }
    }
  }

  XSIMD_INLINE std::size_t first_to_pass(const Bound& bound) const {
    std::size_t block = 0;
    if (n_ >= kBlock) {  // it comes after the boxes on which the bound lies
      for (std::size_t j = 0; j < kSection; ++j) {
        const std::size_t own = bound.box[j] < n_ * kPlace ? bound.box[j] / kPlace / kBlock : 0;
        block = own > block ? own : block;
      }
    }
    for (;; ++block) {
      const Sets* const sets = sets_.data() + block * (n_ + 1);
      alignas(32) std::uint8_t bytes[kBlock / 8];
      std::uint32_t empty = 0;
      for (std::size_t part = 0; part < kBlock / 8; part += SetPart::size) {
        SetPart common = SetPart::load_aligned(at(sets, bound.box[0]).passing[0] + part);
        for (std::size_t j = 1; j < kSection; ++j)
          common &= SetPart::load_aligned(at(sets, bound.box[j]).passing[j] + part);
        common.store_aligned(bytes + part);
        empty |= static_cast<std::uint32_t>((common == SetPart(0)).mask()) << part;
      }
      if (~empty == 0) continue;
      const auto byte = static_cast<std::size_t>(std::countr_one(empty));
      return (block * kBlock + 8 * byte + std::countr_zero(unsigned{bytes[byte]})) * kPlace;
    }
  }

  // Appends the bounds that the box `ender` leaves, and returns the area of its piece.
  XSIMD_INLINE double replace(const Bound& bound, std::size_t ender, Bound*& end) const {
    // The first half of the lanes gets the last rank among the boxes of all other dimensions, and
    // the second half among those of the earlier dimensions.
    alignas(32) static constexpr auto kCounts = [] {
      std::array<std::array<std::int16_t, 2 * kRoom>, kSection> counts{};
      for (std::size_t k = 0; k < kSection; ++k) {
        for (std::size_t j = 0; j < kSection; ++j)
          counts[k][j] = -(j != k), counts[k][kRoom + j] = -(j > k);
      }
      return counts;
    }();
    using Some = std::conditional_t<kRoom == 8 && kLanes >= 4,
                                    xsimd::make_sized_batch_t<std::int16_t, 16>, Ranks>;
    const Box* const boxes = boxes_.data();
    const Bound old = bound;
    double near[kSection];
    const Box* lying[kSection];
    for (std::size_t k = 0; k < kSection; ++k)
      near[k] = (lying[k] = &at(boxes, bound.box[k]))->corner[k];
    alignas(32) std::int16_t far[2 * kRoom], stays[2 * kRoom];
    for (std::size_t part = 0; part < 2 * kRoom; part += Some::size) {
      Some last = std::int16_t{0};
      for (std::size_t k = 0; k < kSection; ++k) {
        const Some ranks =
            Some::load_aligned(lying[k]->ranks + part) & Some::load_aligned(&kCounts[k][part]);
        last = k == 0 ? ranks : max(last, ranks);
      }
      const Some own = Some::load_aligned(at(boxes, ender).ranks + part);
      max(own, last).store_aligned(far + part);
      select(own > last, Some(std::int16_t{1}), Some(std::int16_t{0})).store_aligned(stays + part);
    }
    double area = 1;
    for (std::size_t j = 0; j < kSection; ++j) {
      area *= at(boxes, static_cast<std::uint16_t>(far[kRoom + j])).by_rank[j] - near[j];
      *end = old;
      end->box[j] = static_cast<std::uint16_t>(ender);
      end += stays[j];
    }
    return area;
  }

  const std::size_t n_;
  Vector<Box> boxes_;
  Vector<Sets> sets_ /* for each block of boxes, and each box */;
};

}  // namespace

template <>
void sum_over_bounds<kIsa>(Measure measure, MatrixView corners, const Region& region,
                           Tally& tally) {
  with_constant<4, 6>(corners.cols, [&](auto m) {
    if constexpr (!std::is_same_v<decltype(m), std::size_t>)
      BoundTree<m - 1>(corners, region).walk(measure, region, tally);
  });
}

}  // namespace manyfront
