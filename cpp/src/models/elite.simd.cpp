#include "models/elite.hpp"

#include <cmath>

#include "core/simd.hpp"

namespace manyfront {
using namespace simd;
namespace {

// A range that holds the last value that is wanted: `low` is outside it, and `high` inside.
struct Bracket {
  float low = -1, high = std::numeric_limits<float>::infinity();
  std::size_t up_to_low = 0, up_to_high;
};

std::size_t count_up_to(std::span<const float> values, float limit) {
  using Counts = xsimd::batch<std::int32_t>;
  Counts counts[4] = {0, 0, 0, 0};
  for (std::size_t i = 0; i < values.size(); i += 4 * Floats::size) {
    for (std::size_t v = 0; v < 4; ++v) {
      const auto within = load(&values[i + v * Floats::size]) <= Floats(limit);
      counts[v] = incr_if(counts[v], xsimd::batch_bool_cast<std::int32_t>(within));
    }
  }
  return static_cast<std::size_t>(reduce_add(counts[0] + counts[1] + counts[2] + counts[3]));
}

// Counting has no branch to miss, so a few passes over all values cost less than partitioning them.
Bracket narrow_down(std::span<const float> values, std::size_t wanted, float limit) {
  constexpr std::size_t kNarrow = 3;
  Bracket bracket{.up_to_high = values.size()};
  auto& [low, high, up_to_low, up_to_high] = bracket;
  float step = 0.03f;
  for (int pass = 0; pass < 20 && up_to_low < wanted && up_to_high - up_to_low > kNarrow; ++pass) {
    const std::size_t count = count_up_to(values, limit);
    (count <= wanted ? low : high) = limit;
    (count <= wanted ? up_to_low : up_to_high) = count;
    if (low >= 0 && std::isfinite(high)) {
      const auto share = static_cast<float>(wanted + 1 - up_to_low) /
                         static_cast<float>(up_to_high - up_to_low + 2);
      limit = low + (high - low) * share;
    } else {
      limit = count <= wanted ? limit * (1 + step) : limit / (1 + step);
      step *= 3;
    }
  }
  if (up_to_low == wanted) high = low;
  return bracket;
}

// As append_positions(), for floats. It may overwrite a vector's worth past the end.
Index* append_float_positions(Floats::batch_bool_type mask, std::size_t first, Index* out) {
#if XSIMD_WITH_AVX512F
  const auto positions =
      xsimd::make_iota_batch_constant<Index>().as_batch() + static_cast<Index>(first);
  store(out, compress(positions, xsimd::batch_bool_cast<Index>(mask)));
  return out + std::popcount(mask.mask());
#else
  static constexpr auto kSetLanes = [] {
    std::array<std::array<Index, 4>, 16> lanes{};
    for (unsigned bits = 0; bits < 16; ++bits) {
      for (unsigned rest = bits, i = 0; rest; rest &= rest - 1)
        lanes[bits][i++] = std::countr_zero(rest);
    }
    return lanes;
  }();
  using Four = xsimd::make_sized_batch_t<Index, 4>;
  for (std::size_t lane = 0; lane < Floats::size; lane += 4) {
    const auto bits = static_cast<unsigned>(mask.mask() >> lane) & 15;
    (Four::load_unaligned(kSetLanes[bits].data()) + static_cast<Index>(first + lane))
        .store_unaligned(out);
    out += std::popcount(bits);
  }
  return out;
#endif
}

double plus_product(double sum, double a, double b) { return sum + a * b; }
Doubles plus_product(Doubles sum, Doubles a, Doubles b) { return fma(a, b, sum); }

// For the columns from each of the offsets on, as many as a Number holds.
template <class Number, std::size_t kCount>
void moments_at(const std::size_t (&offsets)[kCount], MatrixView X, std::span<const Index> rows,
                Row scale, double* mean, double* deviation) {
  using std::sqrt, xsimd::max;
  const auto read = [](const double* from) {
    if constexpr (std::is_same_v<Number, double>)
      return *from;
    else
      return load(from);
  };
  const auto write = [](double* to, Number value) {
    if constexpr (std::is_same_v<Number, double>)
      *to = value;
    else
      store(to, value);
  };
  // Measured from one of the rows, the sums of one pass hardly cancel.
  Number origin[kCount], shift[kCount], factor[kCount], sum[kCount], squares[kCount];
  for (std::size_t v = 0; v < kCount; ++v) {
    origin[v] = read(&X(rows[0], offsets[v]));
    factor[v] = read(&scale[offsets[v]]);
    shift[v] = -origin[v] * factor[v];
    sum[v] = squares[v] = 0.0;
  }
  for (const Index row : rows) {
    for (std::size_t v = 0; v < kCount; ++v) {
      const Number gap = plus_product(shift[v], read(&X(row, offsets[v])), factor[v]);
      sum[v] += gap;
      squares[v] = plus_product(squares[v], gap, gap);
    }
  }
  const double share = 1 / static_cast<double>(rows.size());
  for (std::size_t v = 0; v < kCount; ++v) {
    const Number centre = sum[v] * share;
    write(mean + offsets[v], origin[v] + centre / factor[v]);
    write(deviation + offsets[v],
          sqrt(max(squares[v] * share - centre * centre, Number(0.0))) / factor[v]);
  }
}

}  // namespace

template <>
void rough_chebyshev<kIsa>(BasicMatrixView<const float> columns, const float* weights, float* out) {
  for (std::size_t i = 0; i < columns.cols; i += 4 * Floats::size) {
    Floats values[4] = {0.0f, 0.0f, 0.0f, 0.0f};
    for (std::size_t j = 0; j < columns.rows; ++j) {
      for (std::size_t v = 0; v < 4; ++v)
        values[v] = max(values[v], weights[j] * load(&columns(j, i + v * Floats::size)));
    }
    for (std::size_t v = 0; v < 4; ++v) store(out + i + v * Floats::size, values[v]);
  }
}

template <>
Shortlist shortlist_least<kIsa>(std::span<const float> rough, std::size_t wanted, float& guess,
                                Index* sure, Index* possible) {
  const Bracket bracket = narrow_down(rough, wanted, guess);
  const bool bounded = bracket.high < 1e15f;
  if (bounded && bracket.high > 1e-20f) guess = bracket.high;
  const Floats low = (bracket.low < 1e15f ? bracket.low : 1e15f) * (1 - 3e-6f) - 3e-20f;
  const Floats high =
      bounded ? bracket.high * (1 + 3e-6f) + 3e-20f : std::numeric_limits<float>::infinity();
  Index *sure_end = sure, *possible_end = possible;
  for (std::size_t i = 0; i < rough.size(); i += Floats::size) {
    const Floats values = load(&rough[i]);
    sure_end = append_float_positions(values <= low, i, sure_end);
    if (const auto is_near = (values > low) & (values <= high); any(is_near))
      possible_end = append_float_positions(is_near, i, possible_end);
  }
  return {static_cast<std::size_t>(sure_end - sure),
          static_cast<std::size_t>(possible_end - possible)};
}

template <>
void column_moments<kIsa>(MatrixView X, std::span<const Index> rows, Row scale, double* mean,
                          double* deviation) {
  const std::size_t n = X.cols, width = n < kLanes ? 1 : kLanes;
  for (std::size_t first = 0; first < n; first += 4 * width) {
    std::size_t offsets[4];  // the last may overlap
    for (std::size_t v = 0; v < 4; ++v)
      offsets[v] = first + (v + 1) * width < n ? first + v * width : n - width;
    (n < kLanes ? moments_at<double, 4> : moments_at<Doubles, 4>)(offsets, X, rows, scale, mean,
                                                                  deviation);
  }
}

}  // namespace manyfront
