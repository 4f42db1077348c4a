// The volume that points dominate up to a reference point, for minimised objectives.
// Points that are not below the reference point in every objective add nothing.
#pragma once

#include <cstddef>
#include <cstdint>

#include "manyfront/matrix.hpp"

namespace manyfront {

enum class HypervolumeMethod {
  automatic,
  wfg,  ///< While, Bradstreet and Barone 2012
};

/// The exact hypervolume. Its cost grows exponentially with the number of objectives.
double hypervolume(MatrixView F, Row ref, HypervolumeMethod method = HypervolumeMethod::automatic);

struct Estimate {
  double value;
  double standard_error;
  std::uint64_t samples;
};

/// A randomised quasi-Monte Carlo estimate, at O(m n) a sample.
///
/// It draws `samples` samples, rounded up to a multiple of 32. If `rtol` is positive, it stops
/// early once the standard error is at most `rtol` times the value.
Estimate hypervolume_estimate(MatrixView F, Row ref, std::uint64_t samples, double rtol,
                              std::uint64_t seed);

}  // namespace manyfront
