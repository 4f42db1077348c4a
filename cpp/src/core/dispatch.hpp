// Run-time choice among the compiled copies of a kernel.
//
// A header declares `template <Isa> R kernel(...)`, a *.simd.cpp file defines `kernel<kIsa>`, and
// ordinary code calls `MANYFRONT_DISPATCH(kernel)(...)`.
#pragma once

#include <atomic>

namespace manyfront {

enum class Isa { baseline, avx2, avx512, undecided };

extern std::atomic<Isa> chosen_isa;
Isa choose_default_isa();

inline Isa active_isa() {
  const Isa isa = chosen_isa.load(std::memory_order_relaxed);
  return isa == Isa::undecided ? choose_default_isa() : isa;
}

template <class Function>
Function for_active_isa(Function baseline, Function avx2, Function avx512) {
  const Isa isa = active_isa();
  return isa == Isa::avx512 ? avx512 : isa == Isa::avx2 ? avx2 : baseline;
}

}  // namespace manyfront

// A macro, because a function template cannot be passed as an argument.
#ifdef MANYFRONT_X86
#define MANYFRONT_DISPATCH(kernel) \
  for_active_isa(&kernel<Isa::baseline>, &kernel<Isa::avx2>, &kernel<Isa::avx512>)
#else
#define MANYFRONT_DISPATCH(kernel) kernel<Isa::baseline>
#endif
