// The volume that points dominate up to a reference point, for minimised objectives.
// Points that are not below the reference point in every objective add nothing.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// Exact functions throw std::invalid_argument if both limits are exceeded. Only points below the
/// reference point count.
inline constexpr std::size_t kMostExactObjectives = 32, kMostExactPointsBeyond = 40;

enum class HypervolumeMethod {
  automatic,  ///< sweeps up to 3 objectives, a box decomposition up to 6, then pivot splitting
  wfg,        ///< While, Bradstreet and Barone 2012
};

/// The estimated share of some work that is done. Any thread may read it.
using Progress = std::atomic<double>;

/// The exact hypervolume. Its cost grows exponentially with the number of objectives.
double hypervolume(MatrixView F, Row ref, HypervolumeMethod method = HypervolumeMethod::automatic,
                   Progress* progress = nullptr);

/// The volume that each row alone dominates: what the hypervolume loses without it. A repeated or
/// dominated row has 0. Each is summed from its own parts, so a small one is as accurate as a
/// large.
std::vector<double> hv_contributions(MatrixView F, Row ref);

/// The first row with the least contribution. Larger ones are not computed to the end.
std::size_t hv_least_contributor(MatrixView F, Row ref);

/// `count` rows, each of which adds the most volume to those before it; the first of equals.
std::vector<Index> hv_select(MatrixView F, Row ref, std::size_t count);

/// The `count` rows, in rising order, that stay if one with the least contribution is removed again
/// and again.
std::vector<Index> thin_by_hypervolume(MatrixView F, Row ref, std::size_t count);

struct HypervolumeEstimate {
  double value;
  double standard_error;
  std::uint64_t samples;
};

/// A randomised quasi-Monte Carlo estimate, at O(m n) a sample.
///
/// It draws `samples` samples, rounded up to a multiple of 32. If `rtol` is positive, it stops
/// early once the standard error is at most `rtol` times the value.
HypervolumeEstimate hypervolume_estimate(MatrixView F, Row ref, std::uint64_t samples, double rtol,
                                         std::uint64_t seed);

}  // namespace manyfront
