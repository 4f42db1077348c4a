// The WFG toolkit's transformations, under its own names. Each maps [0, 1] to [0, 1].
// The toolkit writes its cases with floor(); here they are selections.
#pragma once

#include "core/parallel.hpp"
#include "problems/tiles.hpp"

namespace manyfront::MANYFRONT_ISA {

inline Doubles to_unit_interval(Doubles y) { return clip(y, Doubles(0.0), Doubles(1.0)); }

/// A true division: WFG1 raises the result to the power 0.02, which turns 1e-16 into 0.48.
inline Doubles s_linear(Doubles y, double optimum) {
  return abs(y - optimum) / select(y > Doubles(optimum), Doubles(1 - optimum), Doubles(optimum));
}

inline Doubles s_decept(Doubles y) {
  constexpr double a = 0.35, b = 0.001, c = 0.05;
  const Doubles beyond_well = abs(y - a) - b;
  const Doubles outer_slope =
      select(y < Doubles(a), Doubles((c - 1) / (a - b)), Doubles((c - 1) / (1 - a - b)));
  const Doubles slope = select(beyond_well > Doubles(0.0), outer_slope, Doubles(1 / b));
  return to_unit_interval(fma(beyond_well, slope, Doubles(1.0)));
}

inline Doubles s_multi(Doubles y, double minima, double hill_size) {
  constexpr double c = 0.35;
  const Doubles q = (c - y) * select(y > Doubles(c), Doubles(0.5 / (1 - c)), Doubles(0.5 / c));
  const Doubles wave = cos_turns((2 * minima + 1) * (0.5 - q));
  return to_unit_interval(fma(4 * hill_size * q, q, 1.0 + wave) * (1 / (hill_size + 2)));
}

inline Doubles b_flat(Doubles y) {
  constexpr double a = 0.8, b = 0.75, c = 0.85;
  const Doubles rise = max(y - c, Doubles(0.0)) * ((1 - a) / (1 - c));
  return to_unit_interval(min(y * (a / b), Doubles(a)) + rise);
}

/// y to a power that depends on u, the mean of some other variables.
inline Doubles b_param(Doubles y, Doubles u) {
  constexpr double a = 0.98 / 49.98, b = 0.02, c = 50;
  const Doubles v = a - (1.0 - 2.0 * u) * select(u > Doubles(0.5), Doubles(1 - a), Doubles(a));
  return power(y, b + (c - b) * v);
}

inline Doubles r_sum(Tile y) { return sum(y) * reciprocal(y.size()); }

/// With weights 2 (first + 1), 2 (first + 2), ...
inline Doubles r_sum_rising(Tile y, std::size_t first) {
  Doubles total = 0.0;
  double weights = 0;
  for (std::size_t i = 0; i < y.size(); ++i) {
    const auto weight = static_cast<double>(first + i + 1);
    total = fma(Doubles(weight), y[i], total);
    weights += weight;
  }
  return total / weights;
}

/// With the degree of non-separability equal to the size of y, as in all nine problems.
inline Doubles r_nonsep(Tile y) {
  Doubles gaps = 0.0;
  for (std::size_t i = 1; i < y.size(); ++i) {
    gaps += sum_over(y.first(i), [&](Doubles other) { return abs(y[i] - other); });
    if (i % 1024 == 0) poll_interrupt();
  }
  const std::size_t half = (y.size() + 1) / 2;
  return (sum(y) + 2.0 * gaps) * reciprocal(half * (1 + 2 * y.size() - 2 * half));
}

}  // namespace manyfront::MANYFRONT_ISA
