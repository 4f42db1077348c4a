// Deb's bounded operators are the unbounded distributions, cut off at the bounds. So a step is
// drawn without regard to the parents, and drawn again in the rare case that it leaves the box.
//
// The draws are hashes of a child's key, transformed in single precision. Those of several children
// go through each short loop together, so that the processor can overlap them.
#include <cmath>

#include "core/simd_math.hpp"
#include "variation/kernels.hpp"

namespace manyfront {
using namespace simd;
namespace {

using Hashes = xsimd::batch<std::uint32_t>;
constexpr std::size_t kMostDraws = 256, kSpareDraws = 16;
constexpr std::size_t kMutationDraws = 8;  // for each round: four gaps, and then four steps
constexpr std::uint32_t kHashStride = 0x9e3779b9, kFirstOfMutation = 1u << 31;

XSIMD_INLINE Hashes stirred(Hashes x, std::uint32_t factor) {
  x *= Hashes(factor);
  return x ^ (x >> 15);
}

// From 23 of the bits, and never 0 or 1.
XSIMD_INLINE Floats open_unit(Hashes hashes) {
  return xsimd::bitwise_cast<float>((hashes >> 9) | Hashes(0x3f800000)) - (1 - 0x1p-24f);
}

XSIMD_INLINE auto has_bit(Hashes hashes, std::uint32_t bit) {
  return xsimd::batch_bool_cast<float>((hashes & Hashes(bit)) == Hashes(bit));
}

// The hashes of a key and the counters from `first` on. It may write a vector's worth more.
XSIMD_INLINE void write_hashes(std::uint64_t key, std::size_t first, std::size_t count,
                               std::uint32_t* out) {
  const Hashes strides = xsimd::make_iota_batch_constant<std::uint32_t>().as_batch() * kHashStride;
  for (std::size_t j = 0; j < count; j += Hashes::size) {
    const Hashes x = strides + static_cast<std::uint32_t>(key + (first + j) * kHashStride);
    const Hashes half = stirred(x ^ (x >> 16), 0x21f0aaad) + static_cast<std::uint32_t>(key >> 32);
    store(out + j, stirred(stirred(half, 0x735a2d97), 0x85ebca6b));
  }
}

// How far each variable lies on the way from the first parent to the second.
void write_shares(const Sbx& sbx, const std::uint32_t* hashes, std::size_t count, float* shares) {
  const auto root = static_cast<float>(1 / (sbx.eta + 1)), prob = static_cast<float>(sbx.var_prob);
  for (std::size_t j = 0; j < count; j += Floats::size) {
    const Hashes h = load(hashes + j);
    store(shares + j,
          select(has_bit(h, 1), Floats(root), Floats(-root)) * rough_log2(open_unit(h)));
  }
  for (std::size_t j = 0; j < count; j += Floats::size) {
    const Hashes h = load(hashes + j);
    const Floats half_spread = 0.5f * rough_exp2(load(shares + j));
    const Floats share = 0.5f + select(has_bit(h, 2), half_spread, -half_spread);
    const auto crosses = open_unit((h ^ (h << 13)) * Hashes(0xc2b2ae35)) < Floats(prob);
    store(shares + j, select(crosses, share, Floats(0)));
  }
}

struct Crossed {
  const double *a, *b, *lower, *upper;
  double* child;

  // Says whether all values lie within the bounds.
  XSIMD_INLINE bool blend(const float* shares, std::size_t count) const {
    if (count < kLanes) {
      for (std::size_t j = 0; j < count; ++j) child[j] = a[j] + shares[j] * (b[j] - a[j]);
      return false;
    }
    Mask inside(true);
    for (std::size_t next = 0; next < count; next += kLanes) {
      const std::size_t j = next + kLanes < count ? next : count - kLanes;  // the last overlaps
      const Doubles from = load(a + j), value = fma(widened(shares + j), load(b + j) - from, from);
      store(child + j, value);
      inside =
          and_less_equal(and_less_equal(inside, load(lower + j), value), value, load(upper + j));
    }
    return all(inside);
  }

  void redraw(const float* shares, std::size_t count, double eta, std::uint64_t key) const {
    for (std::size_t j = 0; j < count; ++j) {
      if (child[j] >= lower[j] && child[j] <= upper[j]) continue;
      const bool is_second = shares[j] > 0.5f;
      child[j] = shares[j] == 0 ? a[j]
                                : redraw_sbx((is_second ? b : a)[j], (is_second ? a : b)[j],
                                             lower[j], upper[j], eta, {Random::word_for(key, j)});
    }
  }
};

// Each hash becomes both a gap between mutated variables and a signed step; only one is used.
void write_mutations(float gap_factor, float root, const std::uint32_t* hashes, std::size_t count,
                     float* gaps, float* steps) {
  for (std::size_t j = 0; j < count; j += Floats::size) {
    const Floats logs = min(rough_log2(open_unit(load(hashes + j))), Floats(-1e-8f));
    store(gaps + j, min(logs * gap_factor, Floats(1e9f)));
    const Floats size = 1.0f - rough_exp2(logs * root);
    store(steps + j, select(has_bit(load(hashes + j), 1), size, -size));
  }
}

}  // namespace

template <>
void apply_sbx<kIsa>(const Sbx& sbx, MatrixView X, std::span<const Index> parents, Keys keys,
                     const Bounds& bounds, MutableMatrixView children) {
  alignas(64) std::uint32_t hashes[kMostDraws + kSpareDraws];
  alignas(64) float shares[kMostDraws + kSpareDraws];
  const std::size_t n = X.cols, together = n < kMostDraws ? kMostDraws / n : 1;
  for (std::size_t row = 0; row < children.rows; row += together) {
    const std::size_t n_rows = children.rows - row < together ? children.rows - row : together;
    for (std::size_t first = 0; first < n; first += kMostDraws) {
      const std::size_t count = n - first < kMostDraws ? n - first : kMostDraws;
      for (std::size_t k = 2 * (row + n_rows); k < 2 * (row + 2 * n_rows) && k < parents.size();
           ++k)
        prefetch({&X(parents[k], first), count});
      for (std::size_t i = 0; i < n_rows; ++i)
        write_hashes(keys[row + i], first, count, hashes + i * count);
      write_shares(sbx, hashes, n_rows * count, shares);
      for (std::size_t i = row; i < row + n_rows; ++i) {
        const Crossed part{&X(parents[2 * i], first), &X(parents[2 * i + 1], first),
                           &bounds.lower[first], &bounds.upper[first], &children(i, first)};
        const float* own = shares + (i - row) * count;
        if (sbx.prob < 1 && Random::uniform_for(~keys[i], 0) >= sbx.prob) {
          copy_row({part.a, count}, {part.child, count});
        } else if (!part.blend(own, count)) {
          part.redraw(own, count, sbx.eta, Random::word_for(keys[i], first));
        }
      }
    }
  }
}

template <>
void apply_polynomial<kIsa>(double eta, double prob, Keys keys, const Bounds& bounds,
                            MutableMatrixView X) {
  if (prob < 1e-30) return;
  constexpr std::size_t kTogether = kMostDraws / kMutationDraws, kPairs = kMutationDraws / 2;
  alignas(64) std::uint32_t hashes[kMostDraws + kSpareDraws];
  alignas(64) float gaps[kMostDraws + kSpareDraws], steps[kMostDraws + kSpareDraws];
  thread_local double known_prob = 1, known_factor = 0;  // the logarithm costs as much as a child
  if (prob != known_prob) known_factor = std::numbers::ln2 / std::log1p(-(known_prob = prob));
  const auto factor = static_cast<float>(known_factor), root = static_cast<float>(1 / (eta + 1));

  // Returns the column from which more gaps are needed.
  const auto mutate = [&](std::size_t i, std::size_t j, const float* gap, const float* step) {
    for (std::size_t k = 0; k < kPairs; ++k, ++j) {
      if ((j += static_cast<std::uint32_t>(gap[k])) >= X.cols) break;
      const double x = X(i, j), lower = bounds.lower[j], upper = bounds.upper[j];
      const double mutant = X(i, j) = x + (upper - lower) * step[kPairs + k];
      if (mutant >= lower && mutant <= upper) continue;
      const double u = Random::uniform_for(~keys[i], j + 1);
      X(i, j) = bounded_polynomial(x, lower, upper, step[kPairs + k] > 0, eta, u);
    }
    return j;
  };
  for (std::size_t row = 0; row < X.rows; row += kTogether) {
    const std::size_t n_rows = X.rows - row < kTogether ? X.rows - row : kTogether;
    for (std::size_t i = 0; i < n_rows; ++i)
      write_hashes(keys[row + i], kFirstOfMutation, kMutationDraws, hashes + i * kMutationDraws);
    write_mutations(factor, root, hashes, n_rows * kMutationDraws, gaps, steps);
    for (std::size_t i = 0; i < n_rows; ++i) {
      std::size_t j = mutate(row + i, 0, gaps + i * kMutationDraws, steps + i * kMutationDraws);
      for (std::size_t first = kFirstOfMutation + kMutationDraws; j < X.cols;
           first += kMutationDraws) {
        alignas(64) float more_gaps[kSpareDraws], more_steps[kSpareDraws];
        write_hashes(keys[row + i], first, kMutationDraws, hashes);
        write_mutations(factor, root, hashes, kMutationDraws, more_gaps, more_steps);
        j = mutate(row + i, j, more_gaps, more_steps);
      }
    }
  }
}

}  // namespace manyfront
