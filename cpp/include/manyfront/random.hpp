// Seeded random streams.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>

namespace manyfront {

/// xoshiro256++ (Blackman and Vigna), filled by SplitMix64.
///
/// A seed and a stream number fix the sequence on every platform. Parallel kernels number their
/// streams by task, never by thread, so their results do not depend on the number of threads.
class Random {
 public:
  /// Beside its main stream, it holds this many more for SIMD kernels.
  static constexpr std::size_t kLanes = 8;
  using Lanes = std::uint64_t[4][kLanes];

  explicit Random(std::uint64_t seed, std::uint64_t stream = 0) {
    std::uint64_t counter = mix(mix(seed + kGolden) + stream);
    for (auto& word : state_) word = mix(counter += kGolden);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      for (auto& words : lanes_) words[lane] = mix(counter += kGolden);
    }
  }

  /// One step of the generator, on words or on vectors of them.
  template <class Word>
  static Word advance(Word (&state)[4]) {
    auto& [a, b, c, d] = state;
    const Word result = ((a + d) << 23 | (a + d) >> 41) + a;
    const Word shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = d << 45 | d >> 19;
    return result;
  }

  /// 64 uniform bits.
  std::uint64_t bits() { return advance(state_); }
  Lanes& lanes() { return lanes_; }

  /// A multiple of 2^-53 in [0, 1).
  double uniform() { return to_unit(bits()); }
  bool chance(double probability) { return uniform() < probability; }

  /// A whole number in [0, n), for 0 < n < 2^32. The bias is below n / 2^64.
  std::uint32_t below(std::uint64_t n) {
    const std::uint64_t word = bits();
    return static_cast<std::uint32_t>(((word >> 32) * n + (((word & 0xffffffff) * n) >> 32)) >> 32);
  }

  /// A standard normal number, by the Box-Muller transform.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

  template <class T>
  void shuffle(std::span<T> values) {
    for (std::size_t i = values.size(); i > 1; --i) std::swap(values[i - 1], values[below(i)]);
  }

  /// Sets values from position `first` on to whole numbers below n, each different from all before
  /// it as long as n allows.
  void fill_distinct(std::span<std::uint32_t> values, std::size_t first, std::size_t n) {
    for (std::size_t i = first; i < values.size(); ++i) {
      const auto end = values.begin() + i;
      do {
        *end = below(n);
      } while (i < n && std::find(values.begin(), end, *end) != end);
    }
  }

  /// Uniform bits, and a uniform number, that depend on the arguments alone.
  static std::uint64_t word_for(std::uint64_t key, std::uint64_t counter) {
    return mix(key + counter * kGolden);
  }
  static double uniform_for(std::uint64_t key, std::uint64_t counter) {
    return to_unit(word_for(key, counter));
  }

 private:
  static constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;

  static double to_unit(std::uint64_t word) {
    return static_cast<double>(static_cast<std::int64_t>(word >> 11)) * 0x1p-53;
  }

  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  alignas(64) Lanes lanes_;
  std::uint64_t state_[4];
};

/// One word for each of some children, from which all of its random numbers follow.
using Keys = std::span<const std::uint64_t>;

/// The numbers of Random::uniform_for() for one key, in order. It costs nothing to set up.
struct KeyedStream {
  std::uint64_t key, counter = 0;

  double uniform() { return Random::uniform_for(key, counter++); }
  std::uint32_t below(std::size_t n) {
    return static_cast<std::uint32_t>(uniform() * static_cast<std::uint32_t>(n));
  }
};

}  // namespace manyfront
