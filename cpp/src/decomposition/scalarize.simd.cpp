#include "core/simd_math.hpp"
#include "decomposition/kernels.hpp"
#include "decomposition/pbi.hpp"

namespace manyfront {
using namespace simd;
namespace {

// (sum of factor(j) size(j)^p)^(1/p). Dividing by the largest size keeps a large p from
// overflowing.
template <class Factor, class Size>
Doubles power_mean(std::size_t m, double p, const Factor& factor, const Size& size) {
  Doubles largest = std::numeric_limits<double>::min(), total = 0.0;
  for (std::size_t j = 0; j < m; ++j) largest = max(largest, size(j));
  for (std::size_t j = 0; j < m; ++j) total += factor(j) * power(size(j) / largest, p);
  return largest * power(total, 1 / p);
}

Doubles weighted_metric(const Doubles* z, const Doubles* w, std::size_t m, double p) {
  return power_mean(
      m, p, [&](std::size_t j) { return w[j]; },
      [&](std::size_t j) { return select(w[j] > Doubles(0.0), abs(z[j]), Doubles(0.0)); });
}

Doubles p_norm(const Doubles* z, const Doubles* w, std::size_t m, double p) {
  return power_mean(
      m, p, [](std::size_t) { return 1.0; }, [&](std::size_t j) { return abs(w[j] * z[j]); });
}

template <class Size>
XSIMD_INLINE Doubles value_of(const Scalarizer& scalarizer, const Doubles* z, const Doubles* w,
                              Size m) {
  Doubles value = 0.0;
  switch (scalarizer.kind) {
    case Scalarizer::Kind::weighted_sum:
      for (std::size_t j = 0; j < m; ++j) value += w[j] * z[j];
      return value;
    case Scalarizer::Kind::chebyshev:
      for (std::size_t j = 0; j < m; ++j) value = max(value, abs(w[j] * z[j]));
      return value;
    case Scalarizer::Kind::weighted_metric:
      return weighted_metric(z, w, m, scalarizer.parameter);
    case Scalarizer::Kind::p_norm:
      return p_norm(z, w, m, scalarizer.parameter);
    default:
      return pbi_value(z, w, m, scalarizer.parameter);
  }
}

// `place(first, m, z)` puts the objective vectors for the weights from `first` on into z.
template <class Place>
void scalarize_blocks(const Scalarizer& scalarizer, const PointBlocks& weights, double* out,
                      const Place& place) {
  with_constant<2, 5>(weights.dimension(), [&](auto m) {
    Scratch<Doubles, 32> scratch(2 * m);
    Doubles *const z = scratch.data(), *const w = z + m;
    for (std::size_t first = 0; first < weights.size(); first += kLanes) {
      const double* block = weights.at(first);
      for (std::size_t j = 0; j < m; ++j) w[j] = load(block + j * PointBlocks::kWidth);
      place(first, m, z);
      store(out + first, value_of(scalarizer, z, w, m));
    }
  });
}

template <class Size>
XSIMD_INLINE Doubles dot_with(const double* block, const double* z, Size m) {
  Doubles dot = load(block) * z[0];
  for (std::size_t j = 1; j < m; ++j)
    dot = fma(load(block + j * PointBlocks::kWidth), Doubles(z[j]), dot);
  return dot;
}

}  // namespace

template <>
std::size_t find_improved<kIsa>(const Scalarizer& scalarizer, const PointBlocks& weights, Row point,
                                const double* limits, Index* positions, double* values) {
  return with_constant<2, 5>(point.size(), [&](auto m) {
    Scratch<Doubles, 32> scratch(2 * m);
    Doubles *const z = scratch.data(), *const w = z + m;
    double square = 0;
    for (std::size_t j = 0; j < m; ++j) z[j] = point[j], square += point[j] * point[j];
    const bool is_pbi =
        scalarizer.kind == Scalarizer::Kind::pbi && square < 1e100 && square > 1e-100;
    const double theta_squared = scalarizer.parameter * scalarizer.parameter;
    const Doubles least_square = square * (1 - 1e-12), slack = 1e-12 * (1 + square);
    std::size_t count = 0;
    for (std::size_t first = 0; first < weights.size(); first += kLanes) {
      const double* block = weights.at(first);
      const Doubles limit = load(limits + first);
      if (is_pbi) {  // most values are plainly too great, which shows without a root
        const Doubles along = dot_with(block, point.data(), m), room = limit - abs(along) + slack;
        if (none(theta_squared * fnma(along, along, least_square) <= room * abs(room) + slack))
          continue;
      }
      for (std::size_t j = 0; j < m; ++j) w[j] = load(block + j * PointBlocks::kWidth);
      double lanes[kLanes];
      store(lanes, value_of(scalarizer, z, w, m));
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        positions[count] = static_cast<Index>(first + lane);
        values[count] = lanes[lane];
        count += (lanes[lane] <= limits[first + lane]) & (first + lane < weights.size());
      }
    }
    return count;
  });
}

template <>
void scalarize_point<kIsa>(const Scalarizer& scalarizer, const PointBlocks& weights, Row point,
                           double* out) {
  scalarize_blocks(scalarizer, weights, out, [&](std::size_t, auto m, Doubles* z) {
    for (std::size_t j = 0; j < m; ++j) z[j] = point[j];
  });
}

template <>
void scalarize_rows<kIsa>(const Scalarizer& scalarizer, const PointBlocks& weights, MatrixView Z,
                          double* out) {
  scalarize_blocks(scalarizer, weights, out,
                   [&](std::size_t first, auto m, Doubles* z) { load_columns(Z, first, m, z); });
}

template <>
void best_aligned_rows<kIsa>(MatrixView directions, MatrixView Z, Index* positions) {
  // Two vectors of rows lie across the lanes, and each direction is broadcast against them.
  with_constant<2, 5>(Z.cols, [&](auto m) {
    Scratch<Doubles, 32> scratch(2 * m);
    Doubles* const z = scratch.data();
    for (std::size_t first = 0; first < Z.rows; first += 2 * kLanes) {
      Doubles best[] = {-kInfinity, -kInfinity}, where[] = {0.0, 0.0}, position = 0.0;
      for (std::size_t v = 0; v < 2; ++v) {
        load_columns(Z, first + v * kLanes, m, z + v * m);
      }
      for (std::size_t k = 0; k < directions.rows; ++k, position += 1.0) {
        const double* direction = directions.data + k * m;
        for (std::size_t v = 0; v < 2; ++v) {
          Doubles dot = z[v * m] * direction[0];
          for (std::size_t j = 1; j < m; ++j) dot = fma(z[v * m + j], Doubles(direction[j]), dot);
          where[v] = select(dot > best[v], position, where[v]);
          best[v] = max(best[v], dot);
        }
      }
      alignas(64) double found[2 * kLanes];
      for (std::size_t v = 0; v < 2; ++v) store(found + v * kLanes, where[v]);
      for (std::size_t i = 0; i < 2 * kLanes && first + i < Z.rows; ++i) {
        positions[first + i] = static_cast<Index>(found[i]);
      }
    }
  });
}

template <>
Index best_aligned<kIsa>(const PointBlocks& directions, Row z) {
  return with_constant<2, 5>(z.size(), [&](auto m) {
    // Each vector of a block has a running best of its own, so that they do not wait for each
    // other.
    constexpr std::size_t kChains = PointBlocks::kWidth / kLanes;
    Doubles best[kChains], where[kChains], first = 0.0;
    for (std::size_t v = 0; v < kChains; ++v) best[v] = -kInfinity, where[v] = 0.0;
    const double* block = directions.at(0);
    for (std::size_t i = 0; i < directions.size(); i += PointBlocks::kWidth) {
      for (std::size_t v = 0; v < kChains; ++v) {
        const Doubles dot = dot_with(block + v * kLanes, z.data(), m);
        const Mask better = dot > best[v];
        where[v] = max(where[v], select(better, first, Doubles(0.0)));
        best[v] = select(better, dot, best[v]);
      }
      first += double{PointBlocks::kWidth}, block += m * PointBlocks::kWidth;
    }
    Doubles most = best[0], position = kInfinity;
    for (std::size_t v = 1; v < kChains; ++v) most = max(most, best[v]);
    most = reduce_max(most);
    for (std::size_t v = 0; v < kChains; ++v)
      position =
          min_where(best[v] == most, position, where[v] + lane_numbers() + double(v * kLanes));
    return static_cast<Index>(reduce_min(position));
  });
}

// For vectors of length 1, the squared distance is 2 less twice the dot product.
template <>
Index best_aligned_in<kIsa>(const BoxTree& directions, Row z, Row unit, double length) {
  return with_constant<2, 5>(z.size(), [&](auto m) {
    double best = -kInfinity, reach = kInfinity;
    Index found = 0;
    directions.for_leaves_near(unit, reach, [&](std::size_t first) {
      double dots[BoxTree::kLeaf];
      std::uint64_t rivals = 0;
      Doubles most = best;
      for (std::size_t i = 0; i < BoxTree::kLeaf; i += kLanes) {
        const Doubles dot = dot_with(directions.points().at(first + i), z.data(), m);
        store(dots + i, dot);
        most = select(dot > most, dot, most);
        rivals |= (dot >= Doubles(best)).mask();
      }
      if (!rivals) return;
      if (const double top = reduce_max(most); top > best)
        best = top, found = static_cast<Index>(-1);
      for (std::size_t i = 0; i < BoxTree::kLeaf; ++i) {
        const Index label = directions.label(first + i);
        found = ((dots[i] == best) & (label < found)) ? label : found;
      }
      reach = 2 - 2 * best / length + 1e-12;
    });
    return found;
  });
}

}  // namespace manyfront
