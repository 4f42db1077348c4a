#include "core/simd.hpp"
#include "dominance/kernels.hpp"

namespace manyfront {
using namespace simd;
namespace {

template <class Size>
XSIMD_INLINE Mask covered_by(const double* p, Size m, const double* block) {
  Mask covered = Doubles(p[0]) <= load(block);
  for (std::size_t j = 1; j < m; ++j)
    covered = and_less_equal(covered, p[j], load(block + j * PointBlocks::kWidth));
  return covered;
}

template <class Size>
XSIMD_INLINE Mask covering(const double* p, Size m, const double* block) {
  Mask covers = load(block) <= Doubles(p[0]);
  for (std::size_t j = 1; j < m; ++j)
    covers = and_less_equal(covers, load(block + j * PointBlocks::kWidth), p[j]);
  return covers;
}

// A bit for each place of a block.
template <class Test>
XSIMD_INLINE unsigned bits_of(const double* block, const Test& test) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < PointBlocks::kWidth; i += kLanes) bits |= test(block + i).mask() << i;
  return static_cast<unsigned>(bits);
}

template <class Test>
XSIMD_INLINE unsigned bits_of_leaf(const BoxTree& tree, std::size_t first, const Test& test) {
  static_assert(BoxTree::kLeaf == 2 * PointBlocks::kWidth);
  return bits_of(tree.points().at(first), test) | bits_of(tree.points().at(first + 8), test) << 8;
}

}  // namespace

template <>
std::size_t compare_to_tree<kIsa>(const BoxTree& tree, Row p, Index* labels) {
  return with_constant<2, 5>(p.size(), [&](auto m) {
    const auto no_worse = [&](const double* block) { return covering(p.data(), m, block); };
    const auto no_better = [&](const double* block) { return covered_by(p.data(), m, block); };
    Index* out = labels;
    const bool is_undominated = tree.for_leaves_if(
        [&](const double* lower, const double* upper) {
          return bits_of(lower, no_worse) | bits_of(upper, no_better);
        },
        [&](std::size_t first) {
          const unsigned below = bits_of_leaf(tree, first, no_worse),
                         above = bits_of_leaf(tree, first, no_better);
          for_each_bit(above & ~below, [&](std::size_t i) { *out++ = tree.label(first + i); });
          return !(below & ~above);
        });
    return is_undominated ? static_cast<std::size_t>(out - labels) : kDominated;
  });
}

template <>
std::size_t find_covered_in<kIsa>(const BoxTree& tree, MatrixView values,
                                  std::span<const Index> chosen, Index* labels) {
  return with_constant<2, 5>(values.cols, [&](auto m) {
    const auto is_covered = [&](const double* block) {
      Mask covered(false);
      for (const Index row : chosen)
        covered = covered | covered_by(values.data + row * std::size_t{m}, m, block);
      return covered;
    };
    Index* out = labels;
    tree.for_leaves_if(
        [&](const double*, const double* upper) { return bits_of(upper, is_covered); },
        [&](std::size_t first) {
          for_each_bit(bits_of_leaf(tree, first, is_covered),
                       [&](std::size_t i) { *out++ = tree.label(first + i); });
          return true;
        });
    return static_cast<std::size_t>(out - labels);
  });
}

template <>
std::size_t compare_to_all<kIsa>(const PointBlocks& points, Row p, Index* positions) {
  return with_constant<2, 5>(p.size(), [&](auto m) {
    Scratch<Doubles, 16> scratch(m);
    Doubles* const own = scratch.data();
    for (std::size_t j = 0; j < m; ++j) own[j] = p[j];
    Index* out = positions;
    const double* block = points.at(0);
    for (std::size_t i = 0, n = points.size(); i < n; i += PointBlocks::kWidth) {
      std::uint64_t below = 0, above = 0;
      for (std::size_t lane = 0; lane < PointBlocks::kWidth; lane += kLanes) {
        Mask no_worse = load(block + lane) <= own[0], no_better = own[0] <= load(block + lane);
        for (std::size_t j = 1; j < m; ++j) {
          const Doubles values = load(block + lane + j * PointBlocks::kWidth);
          no_worse = and_less_equal(no_worse, values, own[j]);
          no_better = and_less_equal(no_better, own[j], values);
        }
        below |= no_worse.mask() << lane, above |= no_better.mask() << lane;
      }
      block += m * PointBlocks::kWidth;
      if (below == above) [[likely]]
        continue;
      if (below & ~above) return kDominated;
      for_each_bit(above & ~below,
                   [&](std::size_t lane) { *out++ = static_cast<Index>(i + lane); });
    }
    return static_cast<std::size_t>(out - positions);
  });
}

template <>
std::size_t find_covered<kIsa>(const PointBlocks& points, MatrixView values,
                               std::span<const Index> chosen, Index* positions) {
  return with_constant<2, 5>(values.cols, [&](auto m) {
    Index* out = positions;
    for (std::size_t i = 0; i < points.size(); i += kLanes) {
      const double* block = points.at(i);
      Mask covered(false);
      for (const Index row : chosen) {
        covered = covered | covered_by(values.data + row * std::size_t{m}, m, block);
      }
      out = append_positions(covered, i, out);
    }
    return static_cast<std::size_t>(out - positions);
  });
}

template <>
void mark_covered<kIsa>(const PointBlocks& points, Row p, std::uint64_t* words) {
  with_constant<4, 10>(p.size(), [&](auto m) {
    for (std::size_t first = 0; first < points.size(); first += 64) {
      std::uint64_t word = 0;
      for (std::size_t i = first; i < first + 64 && i < points.size(); i += kLanes)
        word |= covered_by(p.data(), m, points.at(i)).mask() << i % 64;
      words[first / 64] = word;
    }
  });
}

template <>
Index count_dominating<kIsa>(const PointBlocks& points, Row p) {
  Index count = 0;
  for (std::size_t i = 0; i < points.size(); i += kLanes) {
    Mask no_worse(true), no_better(true);
    for (std::size_t j = 0; j < p.size(); ++j) {
      const Doubles values = load(points.at(i) + j * PointBlocks::kWidth);
      no_worse = and_less_equal(no_worse, values, p[j]);
      no_better = and_less_equal(no_better, p[j], values);
    }
    count += std::popcount((no_worse & ~no_better).mask());
  }
  return count;
}

}  // namespace manyfront
