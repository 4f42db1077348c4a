#include "core/dispatch.hpp"

#include <cstdlib>

#include "core/check.hpp"
#include "manyfront/runtime.hpp"

#if defined(MANYFRONT_X86) && defined(_MSC_VER)
#include <intrin.h>
#endif

namespace manyfront {
namespace {

constexpr const char* kNames[] = {"baseline", "avx2", "avx512"};

// The features tested here are the ones that cmake/Simd.cmake turns on.
Isa widest_isa() {
#if !defined(MANYFRONT_X86)
  return Isa::baseline;
#elif defined(_MSC_VER)
  const auto has = [](unsigned long long word, unsigned mask) { return (word & mask) == mask; };
  int basic[4], extended[4];
  __cpuid(basic, 1);
  __cpuidex(extended, 7, 0);
  if (!has(basic[2], 0x18801000)) return Isa::baseline;  // AVX, OSXSAVE, POPCNT, FMA
  if (!has(_xgetbv(0), 0x6) || !has(extended[1], 0x128)) return Isa::baseline;  // BMI, AVX2, BMI2
  return has(_xgetbv(0), 0xe6) && has(extended[1], 0xd0030000) ? Isa::avx512 : Isa::avx2;
#else
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
                    __builtin_cpu_supports("popcnt");
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512vl");
  return !avx2 ? Isa::baseline : avx512 ? Isa::avx512 : Isa::avx2;
#endif
}

Isa isa_named(std::string_view name, const char* source) {
  std::string choices;
  for (int i = 0; i <= static_cast<int>(widest_isa()); ++i) {
    if (name == kNames[i]) return static_cast<Isa>(i);
    choices.append(i ? ", " : "").append(kNames[i]);
  }
  fail(source, " is '", name, "', but this machine offers: ", choices);
}

}  // namespace

std::atomic<Isa> chosen_isa{Isa::undecided};

Isa choose_default_isa() {
  const char* forced = std::getenv("MANYFRONT_SIMD");
  return chosen_isa = forced && *forced ? isa_named(forced, "MANYFRONT_SIMD") : widest_isa();
}

std::vector<std::string> simd_paths() {
  return {kNames, kNames + static_cast<int>(widest_isa()) + 1};
}

std::string simd_path() { return kNames[static_cast<int>(active_isa())]; }

void set_simd_path(std::string_view name) { chosen_isa = isa_named(name, "the SIMD path"); }

}  // namespace manyfront
