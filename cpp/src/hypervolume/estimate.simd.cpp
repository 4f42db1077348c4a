// A ray through the point x leaves box b at reach(b) * x, where reach(b) is the least b_j / x_j.
// The volume of a cone around the ray grows with the m-th power of its length, so of any box that
// holds x, the union fills the share (longest reach / that box's reach)^m along the ray.
#include "core/search.hpp"
#include "core/simd_math.hpp"
#include "hypervolume/kernels.hpp"

namespace manyfront {
using namespace simd;
namespace {

// Vectors in flight at once; they share each load of a side.
constexpr std::size_t kVectors = 4;
using Group = std::array<Doubles, kVectors>;
static_assert(kReplicates % (kVectors * kLanes) == 0);

Doubles fraction(Doubles x) { return select(x >= Doubles(1.0), x - 1.0, x); }

// The fractional part of index * step, exact for a step that is a multiple of 2^-53.
double sequence_term(std::uint64_t index, double step) {
  const std::uint64_t term = index * static_cast<std::uint64_t>(step * 0x1p53) << 11 >> 11;
  return static_cast<double>(static_cast<std::int64_t>(term)) * 0x1p-53;
}

// Sets inverse[j] to 1 / x_j, for a point x on the far faces of the unit cube.
void aim_through_cube(const RaySampler& sampler, std::uint64_t index, std::size_t replicate,
                      Group* inverse) {
  const std::size_t m = sampler.boxes.cols;
  for (std::size_t v = 0; v < kVectors; ++v) {
    Doubles farthest = 0.0;
    for (std::size_t j = 0; j < m; ++j) {
      const Doubles u = fraction(load(&sampler.shifts(j, replicate + v * kLanes)) +
                                 sequence_term(index, sampler.steps[j]));
      // Folding makes the integrand periodic, which suits the sequence.
      inverse[j][v] = max(abs(2.0 * u - 1.0), Doubles(0x1p-53));
      farthest = max(farthest, inverse[j][v]);
    }
    for (std::size_t j = 0; j < m; ++j) inverse[j][v] = farthest / inverse[j][v];
  }
}

// Moves each point from the faces of the unit cube to those of a box drawn by volume.
void aim_through_boxes(const RaySampler& sampler, std::uint64_t index, std::size_t replicate,
                       Group* inverse) {
  const std::size_t m = sampler.boxes.cols;
  for (std::size_t v = 0; v < kVectors; ++v) {
    const Doubles u = fraction(load(&sampler.shifts(m, replicate + v * kLanes)) +
                               sequence_term(index, sampler.steps[m]));
    alignas(64) double draws[kLanes];
    store(draws, u);
    const double* chosen[kLanes];
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const std::size_t box = count_leading(sampler.shares.data(), sampler.shares.size() - 1,
                                            [&](double share) { return share <= draws[lane]; });
      chosen[lane] = &sampler.boxes(box, 0);
    }
    for (std::size_t j = 0; j < m; ++j) inverse[j][v] /= gather_column(chosen, j);
  }
}

template <class Visit>
void for_each_reach(MatrixView boxes, const Group* inverse, const Visit& visit) {
  for (std::size_t i = 0; i < boxes.rows; ++i) {
    Group reach;
    for (std::size_t v = 0; v < kVectors; ++v) reach[v] = inverse[0][v] * boxes(i, 0);
    for (std::size_t j = 1; j < boxes.cols; ++j) {
      for (std::size_t v = 0; v < kVectors; ++v)
        reach[v] = min(reach[v], inverse[j][v] * boxes(i, j));
    }
    visit(reach);
  }
}

Group share_of_cube(MatrixView boxes, const Group* inverse) {
  Group longest;
  for (Doubles& reach : longest) reach = 0.0;
  for_each_reach(boxes, inverse, [&](const Group& reach) {
    for (std::size_t v = 0; v < kVectors; ++v) longest[v] = max(longest[v], reach[v]);
  });
  for (Doubles& reach : longest) reach = whole_power(reach, static_cast<unsigned>(boxes.cols));
  return longest;
}

// A direction is drawn in proportion to the sum of all boxes' cones around it (Karp and Luby).
Group share_of_total(MatrixView boxes, const Group* inverse) {
  Group largest, total;
  for (std::size_t v = 0; v < kVectors; ++v) largest[v] = total[v] = 0.0;
  for_each_reach(boxes, inverse, [&](Group reach) {
    Group cone = reach;
    for (int bit = std::bit_width(boxes.cols) - 1; bit-- > 0;) {
      for (std::size_t v = 0; v < kVectors; ++v) cone[v] *= cone[v];
      if (!(boxes.cols >> bit & 1)) continue;
      for (std::size_t v = 0; v < kVectors; ++v) cone[v] *= reach[v];
    }
    for (std::size_t v = 0; v < kVectors; ++v) {
      largest[v] = max(largest[v], cone[v]);
      total[v] += cone[v];
    }
  });
  for (std::size_t v = 0; v < kVectors; ++v) {
    largest[v] = select(largest[v] < total[v], largest[v] / total[v], Doubles(1.0));
  }
  return largest;
}

}  // namespace

template <>
void sample_rays<kIsa>(const RaySampler& sampler, std::uint64_t first, std::size_t count,
                       double* sums) {
  Scratch<Group, 32> scratch(sampler.boxes.cols);
  Group* const inverse = scratch.data();
  const bool by_volume = !sampler.shares.empty();
  for (std::uint64_t index = first; index < first + count; ++index) {
    for (std::size_t replicate = 0; replicate < kReplicates; replicate += kVectors * kLanes) {
      aim_through_cube(sampler, index, replicate, inverse);
      if (by_volume) aim_through_boxes(sampler, index, replicate, inverse);
      const Group shares = (by_volume ? share_of_total : share_of_cube)(sampler.boxes, inverse);
      for (std::size_t v = 0; v < kVectors; ++v) {
        double* sum = sums + replicate + v * kLanes;
        store(sum, load(sum) + shares[v]);
      }
    }
  }
}

}  // namespace manyfront
