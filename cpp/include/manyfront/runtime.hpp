// Process-wide settings: the SIMD path, the number of threads and interruption.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace manyfront {

std::string version();
std::string compiler();

/// The SIMD paths that this build and CPU can run, narrowest first.
std::vector<std::string> simd_paths();

/// The path in use: MANYFRONT_SIMD if that is set, else the widest.
std::string simd_path();

/// Switches the path. Call it only while no kernel runs.
void set_simd_path(std::string_view name);

/// The most threads that one kernel call uses: MANYFRONT_THREADS if that is set, else the number
/// of CPUs that the process may run on.
std::size_t threads();

/// Sets the number of threads; 0 restores the default.
void set_threads(std::size_t count);

/// Long kernels call `check` about 20 times a second, on the thread that called them. If it
/// throws, the kernel stops and the exception reaches its caller.
void set_interrupt_check(void (*check)());

}  // namespace manyfront
