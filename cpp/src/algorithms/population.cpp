#include "manyfront/population.hpp"

#include <algorithm>
#include <cmath>

#include "core/check.hpp"

namespace manyfront {
namespace {

// Of term(first) to term(first + n - 1). The order of the additions is that of NumPy's sum.
template <class Term>
double pairwise_sum(std::size_t first, std::size_t n, const Term& term) {
  const std::size_t in_eights = n / 8 * 8, half = n / 16 * 8;
  if (n > 128) return pairwise_sum(first, half, term) + pairwise_sum(first + half, n - half, term);
  double s[8] = {};
  for (std::size_t i = 0; i < in_eights; ++i) s[i % 8] += term(first + i);
  double total = ((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7]));
  for (std::size_t i = in_eights; i < n; ++i) total += term(first + i);
  return total;
}

double positive_part(double value) { return value < 0 ? 0 : value; }

}  // namespace

double violation(Row g, Row h, Row tolerances) {
  const auto of_g = [&](std::size_t i) { return positive_part(g[i]); };
  const auto of_h = [&](std::size_t i) { return positive_part(std::abs(h[i]) - tolerances[i]); };
  return pairwise_sum(0, g.size(), of_g) + pairwise_sum(0, h.size(), of_h);
}

double violation(Row g, Row h, double tolerance) {
  return violation(g, h, std::vector<double>(h.size(), tolerance));
}

Summary summarize(MatrixView F, Row cv) {
  require(F.rows > 0 && cv.size() == F.rows, "F and cv must have the same, positive length");
  Summary summary{std::ranges::min(cv), std::vector<double>(F.cols)};
  for (std::size_t j = 0; j < F.cols; ++j) {
    double least = kInfinity;
    for (std::size_t i = 0; i < F.rows; ++i) {
      if (cv[i] == summary.cv) least = std::min(least, F(i, j));
    }
    summary.best[j] = least;
  }
  return summary;
}

}  // namespace manyfront
