// Seeded random streams.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace manyfront {

/// xoshiro256++ (Blackman and Vigna), filled by SplitMix64.
///
/// A seed and a stream number fix the sequence on every platform. Parallel kernels number their
/// streams by task, never by thread, so their results do not depend on the number of threads.
class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0) {
    constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;
    std::uint64_t counter = mix(mix(seed + kGolden) + stream);
    for (auto& word : state_) word = mix(counter += kGolden);
  }

  /// 64 uniform bits.
  std::uint64_t bits() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = std::rotl(a + d, 23) + a;
    const std::uint64_t shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  /// The number in [0, 1) that the upper 53 bits of `word` stand for.
  static double to_unit(std::uint64_t word) {
    return static_cast<double>(static_cast<std::int64_t>(word >> 11)) * 0x1p-53;
  }

  double uniform() { return to_unit(bits()); }
  bool chance(double probability) { return uniform() < probability; }

  /// A whole number in [0, n), for 0 < n < 2^32. The bias is below n / 2^64.
  std::uint32_t below(std::uint64_t n) {
    const std::uint64_t word = bits();
    return static_cast<std::uint32_t>(((word >> 32) * n + (((word & 0xffffffff) * n) >> 32)) >> 32);
  }

  /// Two different whole numbers in [0, n); both are 0 if n is 1.
  std::array<std::uint32_t, 2> pair_below(std::uint64_t n) {
    if (n < 2) return {0, 0};
    const std::uint32_t first = below(n);
    const std::uint32_t second = below(n - 1);
    return {first, second + (second >= first)};
  }

 private:
  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  std::array<std::uint64_t, 4> state_;
};

}  // namespace manyfront
