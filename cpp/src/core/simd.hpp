// The vector types of one instruction set. Only *.simd.cpp files include this.
//
// Such a file is compiled once per instruction set, and the linker keeps just one copy of each
// inline function and template instance. So whatever it defines must sit in an anonymous namespace
// or in this one, and it uses simd::Vector in place of std::vector. CI checks the result.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <new>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>
#include <xsimd/xsimd.hpp>

#include "core/dispatch.hpp"
#include "core/round_up.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront::MANYFRONT_ISA {

inline constexpr Isa kIsa = Isa::MANYFRONT_ISA;

using Doubles = xsimd::batch<double>;
using Floats = xsimd::batch<float>;
using Words = xsimd::batch<std::uint64_t>;
using Mask = xsimd::batch_bool<double>;
inline constexpr std::size_t kLanes = Doubles::size;

template <class T>
xsimd::batch<T> load(const T* from) {
  return xsimd::batch<T>::load_unaligned(from);
}

template <class T>
void store(T* to, const xsimd::batch<T>& values) {
  values.store_unaligned(to);
}

/// mask & (a <= b). AVX-512 has one instruction for this, which compilers do not find by
/// themselves.
inline Mask and_less_equal(Mask mask, Doubles a, Doubles b) {
#if XSIMD_WITH_AVX512F
  return _mm512_mask_cmp_pd_mask(mask.data, a, b, _CMP_LE_OQ);
#else
  return mask & (a <= b);
#endif
}

/// The lesser of a and b where the mask is set, and a elsewhere.
inline Doubles min_where(Mask mask, Doubles a, Doubles b) {
#if XSIMD_WITH_AVX512F
  return _mm512_mask_min_pd(a, mask.data, a, b);
#else
  return min(a, select(mask, b, Doubles(kInfinity)));
#endif
}

inline Doubles max_where(Mask mask, Doubles a, Doubles b) {
#if XSIMD_WITH_AVX512F
  return _mm512_mask_max_pd(a, mask.data, a, b);
#else
  return max(a, select(mask, b, Doubles(-kInfinity)));
#endif
}

/// Asks for the cache lines of `values` ahead of their use.
inline void prefetch([[maybe_unused]] Row values) {
#ifdef __GNUC__
  for (std::size_t i = 0; i < values.size(); i += 8) __builtin_prefetch(&values[i]);
#endif
}

/// The first kLanes values.
inline Doubles widened(const float* values) {
#if XSIMD_WITH_AVX512F
  return _mm512_cvtps_pd(_mm256_loadu_ps(values));
#elif XSIMD_WITH_AVX && !XSIMD_WITH_EMULATED
  return _mm256_cvtps_pd(_mm_loadu_ps(values));
#else
  return Doubles::load_unaligned(values);
#endif
}

/// For words below 2^52.
inline Doubles to_doubles(Words words) {
  return xsimd::bitwise_cast<double>(words | Words(0x4330000000000000)) - 0x1p52;
}

/// 0, 1, 2, ...
inline Doubles lane_numbers() {
  static constexpr double kNumbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
  return load(kNumbers);
}

/// Element j of each of kLanes rows.
inline Doubles gather_column(const double* const* rows, std::size_t j) {
  return [&]<std::size_t... kLane>(std::index_sequence<kLane...>) {
    return Doubles(rows[kLane][j]...);
  }(std::make_index_sequence<kLanes>{});
}

/// Sets columns[j] to element j of the rows from `first` on, for j below m. Spare lanes repeat the
/// last row, so they hold valid input.
template <class Size>
XSIMD_INLINE void load_columns(MatrixView rows, std::size_t first, Size m, Doubles* columns) {
  const double* sources[kLanes];
  for (std::size_t i = 0; i < kLanes; ++i)
    sources[i] = &rows(first + i < rows.rows ? first + i : rows.rows - 1, 0);
  for (std::size_t j = 0; j < m; ++j) columns[j] = gather_column(sources, j);
}

/// Aligns to cache lines, leaves new elements uninitialised, and ties std::vector's symbols to this
/// instruction set.
template <class T>
struct Allocator {
  using value_type = T;

  Allocator() = default;
  template <class U>
  Allocator(const Allocator<U>&) {}
  bool operator==(const Allocator&) const = default;

  T* allocate(std::size_t n) {
    return static_cast<T*>(::operator new(n * sizeof(T), std::align_val_t{64}));
  }
  void deallocate(T* memory, std::size_t) { ::operator delete(memory, std::align_val_t{64}); }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
};

template <class T>
using Vector = std::vector<T, Allocator<T>>;

/// Uninitialised working space, on the stack if it is small.
template <class T, std::size_t kOnStack>
class Scratch {
 public:
  explicit Scratch(std::size_t size) {
    if (size > kOnStack) heap_.resize(size);
  }
  T* data() { return heap_.empty() ? stack_ : heap_.data(); }

 private:
  alignas(64) T stack_[kOnStack];
  Vector<T> heap_;
};

/// Calls body(m) with m as a compile-time constant if it lies in [kFirst, kLast], so that loops
/// over the objectives unroll, and as a plain number otherwise.
template <std::size_t kFirst, std::size_t kLast, class Body>
decltype(auto) with_constant(std::size_t m, const Body& body) {
  if constexpr (kFirst > kLast) {
    return body(m);
  } else {
    if (m == kFirst) return body(std::integral_constant<std::size_t, kFirst>{});
    return with_constant<kFirst + 1, kLast>(m, body);
  }
}

/// Calls visit(i) for each set bit i, lowest first.
template <class Visit>
void for_each_bit(std::uint64_t bits, const Visit& visit) {
  for (; bits; bits &= bits - 1) visit(static_cast<std::size_t>(std::countr_zero(bits)));
}

/// Writes first + lane for each lane that is set, and returns the end of what it wrote.
inline Index* append_positions(Mask mask, std::size_t first, Index* out) {
  for_each_bit(mask.mask(), [&](std::size_t lane) { *out++ = static_cast<Index>(first + lane); });
  return out;
}

}  // namespace manyfront::MANYFRONT_ISA

namespace manyfront {
namespace simd = MANYFRONT_ISA;
}
