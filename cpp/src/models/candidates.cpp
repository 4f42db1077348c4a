#include "manyfront/candidates.hpp"

#include <algorithm>
#include <cmath>

#include "core/check.hpp"
#include "core/vectors.hpp"

namespace manyfront {
namespace {

double capped_gap(Row a, Row b) {
  double total = 0;
  for (std::size_t j = 0; j < a.size(); ++j) total += std::min((a[j] - b[j]) * (a[j] - b[j]), 1.0);
  return total;
}

// Nearly normal, and several times as quick to draw: the sum of four uniform numbers.
double bell_shaped(Random& random) {
  const std::uint64_t word = random.bits();
  const auto sum = (word & 0xffff) + (word >> 16 & 0xffff) + (word >> 32 & 0xffff) + (word >> 48);
  return (static_cast<double>(sum) - 2 * 65535.0) * (1.732 / 65536);
}

// The nearest of 1 to 16 random parents, without those that equal `x`.
Row partner_of(Row x, MatrixView parents, Random& random) {
  Row partner = x;
  double least = kInfinity;
  for (unsigned draws = 1u << random.below(5); draws > 0; --draws) {
    const Row other = parents.row(random.below(parents.rows));
    if (const double gap = capped_gap(x, other); gap > 0 && gap < least)
      least = gap, partner = other;
  }
  return partner;
}

void blend(Row parent, MatrixView parents, Random& random, MutableRow x) {
  const Row to = partner_of(parent, parents, random);
  const bool is_through = random.chance(0.75);
  const Row from = is_through ? parent : partner_of(parent, parents, random);
  const double share = is_through && random.chance(0.7) ? 0.5 + 0.2 * bell_shaped(random)
                                                        : 2.5 * random.uniform() - 1;
  for (std::size_t j = 0; j < x.size(); ++j) x[j] += share * (to[j] - from[j]);
}

void step(double scale, const CandidateBox& box, Random& random, MutableRow x) {
  const std::size_t d = x.size();
  const auto change = [&](std::size_t j) {
    x[j] += scale * (box.upper[j] - box.lower[j]) * bell_shaped(random);
    // Many optima lie on several bounds at once.
    if (random.chance(1.2 * scale)) x[j] = random.chance(0.5) ? box.lower[j] : box.upper[j];
  };
  const double count = 2 * std::pow(static_cast<double>(d), random.uniform()) * random.uniform();
  if (2 * count > static_cast<double>(d) && random.chance(0.5)) {
    for (std::size_t j = 0; j < d; ++j) change(j);
  } else {
    for (double done = 0; done <= count; ++done) change(random.below(d));
  }
}

}  // namespace

Matrix draw_candidates(MatrixView parents, std::size_t count, const CandidateBox& box,
                       const CandidateMix& mix, Random& random) {
  const std::size_t d = parents.cols;
  require(parents.rows > 0 && d > 0, "there must be a parent with a variable");
  require(box.lower.size() == d && box.upper.size() == d, "the box must have ", d, " variables");
  for (const Index j : box.unordered) require(j < d, "there is no column ", j);
  Matrix candidates(count, d);
  for (std::size_t i = 0; i < count; ++i) {
    const MutableRow x = candidates.row(i);
    const auto redraw = [&](std::size_t j) {
      x[j] = box.lower[j] + random.uniform() * (box.upper[j] - box.lower[j]);
    };
    const double kind = random.uniform() - mix.uniform_share;
    if (kind < 0) {
      for (std::size_t j = 0; j < d; ++j) redraw(j);
      continue;
    }
    const Row parent = parents.row(random.below(parents.rows));
    copy_row(parent, x);
    double scale = mix.most_step * std::pow(mix.least_step / mix.most_step, random.uniform());
    if (kind < mix.blend_share) {
      blend(parent, parents, random, x);
      scale *= random.chance(0.5) ? 0.1 : 0;
    }
    if (scale > 0 || std::ranges::equal(x, parent))
      step(scale > 0 ? scale : mix.least_step, box, random, x);
    for (const Index j : box.unordered) {
      x[j] = parent[j];
      if (random.chance(std::max(scale, 1 / static_cast<double>(d)))) redraw(j);
    }
    for (std::size_t j = 0; j < d; ++j) x[j] = std::min(std::max(x[j], box.lower[j]), box.upper[j]);
  }
  return candidates;
}

std::vector<double> least_squared_gaps(MatrixView X, MatrixView points) {
  require(X.cols == points.cols, "X and the points must have the same columns");
  std::vector<double> gaps(X.rows, kInfinity);
  for (std::size_t i = 0; i < X.rows; ++i) {
    for (std::size_t k = 0; k < points.rows; ++k)
      gaps[i] = std::min(gaps[i], capped_gap(X.row(i), points.row(k)));
  }
  return gaps;
}

}  // namespace manyfront
