#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/check.hpp"
#include "core/vectors.hpp"
#include "manyfront/local_pca.hpp"
#include "models/sampling.hpp"

namespace manyfront {
namespace {

constexpr double kNoVolume = -kInfinity;

void require_consistent(const LocalPca& model) {
  const std::size_t count = model.noise.size(), d = model.lower.cols();
  require(count > 0 && model.means.rows() == count && model.lower.rows() == count &&
              model.upper.rows() == count && model.upper.cols() == d &&
              model.bases.rows() == count * d && model.bases.cols() == model.means.cols() &&
              !model.labels.empty() && std::ranges::max(model.labels) < count,
          "the parts of the model do not fit together");
}

// A side that is as short as the rounding errors of the longest counts as 0.
double log_volume(Row lower, Row upper) {
  double total = 0;
  for (std::size_t i = 0; i < lower.size(); ++i) {
    const double half_side = upper[i] / 2 - lower[i] / 2;
    if (!(half_side > 1e-12 * upper[0] - 1e-12 * lower[0])) return kNoVolume;
    total += std::log(half_side);
  }
  return total;
}

}  // namespace

std::vector<double> cluster_shares(const LocalPca& model) {
  require_consistent(model);
  std::vector<double> shares(model.noise.size());
  for (std::size_t k = 0; k < shares.size(); ++k)
    shares[k] = log_volume(model.lower.row(k), model.upper.row(k));
  const double largest = std::ranges::max(shares);
  if (largest == kNoVolume || model.lower.cols() == 0) {
    std::ranges::fill(shares, 0);
    for (const Index label : model.labels) ++shares[label];
  } else {
    for (double& share : shares) share = std::exp(share - largest);
  }
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share /= total;
  return shares;
}

Matrix sample(const LocalPca& model, std::size_t count, double extension, std::uint64_t seed) {
  require_non_negative(extension, "extension");
  std::vector<double> limits = cluster_shares(model);
  std::partial_sum(limits.begin(), limits.end(), limits.begin());
  const std::size_t d = model.lower.cols();
  Random random(seed);
  Matrix X(count, model.means.cols());
  MANYFRONT_DISPATCH(fill_normal)(random, X.view().values());
  for (std::size_t row = 0; row < count; ++row) {
    const auto k = static_cast<std::size_t>(
        std::upper_bound(limits.begin(), limits.end() - 1, random.uniform()) - limits.begin());
    const MutableRow x = X.row(row);
    for (double& value : x) value *= model.noise[k];
    for (std::size_t i = 0; i < d; ++i) {
      const double share = random.uniform() * (1 + 2 * extension) - extension;
      add_multiple((1 - share) * model.lower(k, i) + share * model.upper(k, i),
                   model.bases.row(k * d + i), x);
    }
    add_multiple(1, model.means.row(k), x);
  }
  return X;
}

}  // namespace manyfront
