// Vector functions for arguments of known range, which spares xsimd's handling of special cases.
#pragma once

#include <array>
#include <numbers>

#include "core/simd.hpp"

namespace manyfront::MANYFRONT_ISA {

template <std::size_t kTerms>
XSIMD_INLINE Doubles polynomial(Doubles x, const std::array<double, kTerms>& rising_coefficients) {
  // Even and odd terms form two chains, which halves the latency of Horner's rule.
  static_assert(kTerms % 2 == 0);
  const Doubles square = x * x;
  Doubles even = rising_coefficients[kTerms - 2];
  Doubles odd = rising_coefficients[kTerms - 1];
  for (std::size_t i = kTerms - 2; i > 0; i -= 2) {
    even = fma(even, square, Doubles(rising_coefficients[i - 2]));
    odd = fma(odd, square, Doubles(rising_coefficients[i - 1]));
  }
  return fma(odd, x, even);
}

/// sin(x pi / 2) for |x| <= 1, by its Taylor series. Exact at 0 and at both ends.
XSIMD_INLINE Doubles sin_quarter(Doubles x) {
  static constexpr auto kSeries = [] {
    constexpr long double kQuarter = std::numbers::pi_v<long double> / 2;
    std::array<double, 10> series{};
    long double term = kQuarter;
    for (std::size_t i = 0; i < series.size(); ++i) {
      series[i] = static_cast<double>(term);
      term *= -kQuarter * kQuarter / static_cast<long double>((2 * i + 2) * (2 * i + 3));
    }
    return series;
  }();
  // Powers of a tiny x change nothing, and would take the slow path for subnormal numbers.
  const Doubles size = max(abs(x), Doubles(1e-20));
  const Doubles sine = x * polynomial(size * size, kSeries);
  return select(abs(x) == Doubles(1.0), x, clip(sine, Doubles(-1.0), Doubles(1.0)));
}

/// cos(x pi / 2) for 0 <= x <= 2.
inline Doubles cos_quarter(Doubles x) { return sin_quarter(1.0 - x); }

/// cos(2 pi x) for |x| < 2^51.
inline Doubles cos_turns(Doubles x) {
  constexpr double kRounder = 0x1.8p52;
  return cos_quarter(4.0 * abs(x - ((x + kRounder) - kRounder)));
}

/// sin(2 pi x) for |x| < 2^51.
inline Doubles sin_turns(Doubles x) { return cos_turns(x - 0.25); }

/// log(x) for positive, finite x that is not subnormal.
XSIMD_INLINE Doubles log_normal(Doubles x) {
  // x = 2^e m with m in [sqrt(1/2), sqrt(2)), and log(m) = 2 atanh((m - 1) / (m + 1)).
  static constexpr auto kSeries = [] {
    std::array<double, 10> series{};
    for (std::size_t i = 0; i < series.size(); ++i) series[i] = 2 / static_cast<double>(2 * i + 1);
    return series;
  }();
  constexpr std::uint64_t kOne = 0x3ff0000000000000, kRootHalf = 0x3fe6a09e667f3bcd;
  const Words shifted = xsimd::bitwise_cast<std::uint64_t>(x) + Words(kOne - kRootHalf);
  const Doubles m =
      xsimd::bitwise_cast<double>((shifted & Words(0xfffffffffffff)) + Words(kRootHalf));
  const Doubles s = (m - 1.0) / (m + 1.0);
  return fma(s, polynomial(s * s, kSeries),
             (to_doubles(shifted >> 52) - 1023.0) * std::numbers::ln2);
}

/// exp(x) for |x| <= 700. The relative error is about 1 + |x| ulp.
XSIMD_INLINE Doubles exp_moderate(Doubles x) {
  static constexpr auto kSeries = [] {
    std::array<double, 14> series{1};
    for (std::size_t i = 1; i < series.size(); ++i)
      series[i] = series[i - 1] / static_cast<double>(i);
    return series;
  }();
  constexpr double kRounder = 0x1.8p52 + 1023;  // leaves a biased exponent in the low bits
  const Doubles rounded = fma(x, Doubles(std::numbers::log2e), Doubles(kRounder));
  const Doubles rest = fma(rounded - kRounder, Doubles(-std::numbers::ln2), x);
  return polynomial(rest, kSeries) *
         xsimd::bitwise_cast<double>(xsimd::bitwise_cast<std::uint64_t>(rounded) << 52);
}

/// log2(x) for positive x that is not subnormal, with a relative error below 1e-6.
XSIMD_INLINE Floats rough_log2(Floats x) {
  using Ints = xsimd::batch<std::int32_t>;
  constexpr std::int32_t kRootHalf = 0x3f3504f3;
  const Ints shifted = xsimd::bitwise_cast<std::int32_t>(x) - Ints(kRootHalf);
  const Floats m = xsimd::bitwise_cast<float>((shifted & Ints(0x7fffff)) + Ints(kRootHalf));
  const Floats s = (m - 1.0f) / (m + 1.0f), square = s * s;
  const Floats series =
      fma(fma(square, Floats(0.598979f), Floats(0.961471f)), square, Floats(2.885391f));
  return fma(s, series, xsimd::to_float(shifted >> 23));
}

/// 2^x for |x| <= 120, with a relative error below 1e-6. It is exact at 0.
XSIMD_INLINE Floats rough_exp2(Floats x) {
  constexpr float kRounder = 0x1.8p23f + 127;  // leaves a biased exponent in the low bits
  const Floats rounded = x + kRounder, rest = x - (rounded - kRounder);
  Floats series = 1.3333558e-3f + rest * 1.5403530e-4f;
  for (const float term : {9.6181291e-3f, 5.5504109e-2f, 2.4022651e-1f, 6.9314718e-1f, 1.0f})
    series = fma(series, rest, Floats(term));
  return series * xsimd::bitwise_cast<float>(xsimd::bitwise_cast<std::uint32_t>(rounded) << 23);
}

/// x^n, by squaring.
inline Doubles whole_power(Doubles x, unsigned n) {
  Doubles result = n & 1 ? x : Doubles(1.0);
  while (n >>= 1) {
    x *= x;
    if (n & 1) result *= x;
  }
  return result;
}

/// x^y for finite x >= 0, where y > 0 if x is 0. Results under 1e-304 become 0, and none may exceed
/// 1e304. The relative error is about 1 + |y log x| ulp.
inline Doubles power(Doubles x, Doubles y) {
  const Mask tiny = x < Doubles(std::numeric_limits<double>::min());
  const Doubles log_x = log_normal(select(tiny, x * 0x1p54, x)) -
                        select(tiny, Doubles(54 * std::numbers::ln2), Doubles(0.0));
  const Doubles exponent = y * log_x;
  const Mask zero = (x == Doubles(0.0)) | (exponent < Doubles(-700.0));
  return select(zero, Doubles(0.0), exp_moderate(max(exponent, Doubles(-700.0))));
}

/// x^y for finite x >= 0 and one y > 0, which is often a whole number.
inline Doubles power(Doubles x, double y) {
  const unsigned whole = y < 1024 ? static_cast<unsigned>(y) : 0;
  return whole == y ? whole_power(x, whole) : power(x, Doubles(y));
}

}  // namespace manyfront::MANYFRONT_ISA
