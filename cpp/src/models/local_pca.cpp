#include "manyfront/local_pca.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "manyfront/random.hpp"
#include "models/linear_algebra.hpp"

namespace manyfront {
namespace {

// The rows, padded, measured from the first in a unit that keeps their squares finite.
struct PaddedPoints {
  explicit PaddedPoints(MatrixView X) : rows(X.rows, padded(X.cols)), blocks(X.cols) {
    require(X.cols > 0, "X has no variables");
    require_finite_points(X, "X");
    require(X.rows > 0, "X has no rows");
    std::vector<double> reach(X.cols);
    for (std::size_t i = 0; i < X.rows; ++i) {
      const MutableRow row = rows.row(i);
      for (std::size_t j = 0; j < X.cols; ++j) row[j] = X(i, j) / 2 - X(0, j) / 2;
      for (std::size_t j = 0; j < X.cols; ++j) reach[j] = std::max(std::abs(row[j]), reach[j]);
    }
    const double half_unit =
        std::exp2(std::logb(std::clamp(std::ranges::max(reach), 1e-300, 1e300)));
    for (double& value : rows.view().values()) value *= 1 / half_unit;
    blocks.reserve(X.rows);
    for (std::size_t i = 0; i < X.rows; ++i) blocks.append(rows.row(i));
    unit = 2 * half_unit;
  }

  Matrix rows;
  PointBlocks blocks;
  double unit;
};

class Cluster {
 public:
  Cluster(const PaddedPoints& points, std::size_t n_components)
      : mean(points.rows.cols()),
        basis(n_components, points.rows.cols()),
        to_mean(padded(points.rows.rows())),
        to_subspace(to_mean.size()),
        points_(points),
        n_(points.blocks.dimension()),
        centred_(0, points.rows.cols()) {}

  void fit() {
    centred_.resize(members.size());
    MANYFRONT_DISPATCH(centre_rows)(points_.rows, members, mean, centred_.view());
    if (basis.rows() > 0) find_basis();
    MANYFRONT_DISPATCH(squared_distances)(points_.blocks, mean, basis, to_mean.data(),
                                          to_subspace.data());
  }

  // Appends this cluster to the model. The residuals are measured directly: the trace less the
  // leading eigenvalues would lose a small noise.
  void describe(Row origin, LocalPca& model) {
    const std::size_t d = basis.rows();
    std::vector<double> lower(d, kInfinity), upper(d, -kInfinity), coordinates(d), centre(n_);
    double residual = 0;
    for (std::size_t i = 0; i < members.size(); ++i) {
      residual += MANYFRONT_DISPATCH(remove_components)(centred_.row(i), basis, coordinates.data());
      for (std::size_t k = 0; k < d; ++k) {
        lower[k] = std::min(lower[k], coordinates[k] * points_.unit);
        upper[k] = std::max(upper[k], coordinates[k] * points_.unit);
      }
    }
    const auto freedom = static_cast<double>((members.size() - 1) * (n_ - d));
    for (std::size_t j = 0; j < n_; ++j)
      centre[j] = 2 * (origin[j] / 2 + mean[j] * (points_.unit / 2));
    model.means.append(centre);
    for (std::size_t k = 0; k < d; ++k) model.bases.append(basis.row(k).first(n_));
    model.lower.append(lower);
    model.upper.append(upper);
    model.noise.push_back(freedom > 0 ? std::sqrt(residual / freedom) * points_.unit : 0);
  }

  std::vector<Index> members;
  bool changed = true;
  std::vector<double> mean;
  Matrix basis;
  std::vector<double> to_mean, to_subspace;  // squared distances of all points

 private:
  // From the smaller of the two products of the centred rows with their transpose.
  void find_basis() {
    const std::size_t s = members.size();
    if (s >= n_) return leading_eigenvectors(scatter().view(), n_, basis.view());
    Matrix products(s, padded(s)), mixtures(std::min(basis.rows(), s - 1), padded(s));
    MANYFRONT_DISPATCH(row_products)(centred_, products.view());
    leading_eigenvectors(products.view(), s, mixtures.view());
    for (std::size_t k = 0; k < basis.rows(); ++k) {
      const Row mixture = k < mixtures.rows() ? mixtures.row(k).first(s) : Row();
      MANYFRONT_DISPATCH(combine_rows)(centred_, mixture, basis.row(k));
      orthonormalize(basis.view(), k, n_);
    }
  }

  Matrix scatter() const {
    constexpr std::size_t kRowsInCache = 64;
    Matrix product(centred_.cols(), centred_.cols());
    InterruptMeter meter;
    for (std::size_t first = 0; first < centred_.rows(); first += kRowsInCache) {
      const MatrixView some =
          centred_.view().slice(first, std::min(kRowsInCache, centred_.rows() - first));
      MANYFRONT_DISPATCH(add_cross_product)(some, product.view());
      meter.add(some.rows * n_ * n_ / 8);
    }
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t j = 0; j < i; ++j) product(j, i) = product(i, j);
    }
    return product;
  }

  const PaddedPoints& points_;
  std::size_t n_;
  Matrix centred_;
};

void fit_changed(std::vector<Cluster>& clusters, std::span<const Index> labels, std::size_t n) {
  for (Cluster& cluster : clusters) cluster.members.clear();
  for (Index row = 0; row < labels.size(); ++row) clusters[labels[row]].members.push_back(row);
  const double rows = static_cast<double>(labels.size() / clusters.size());
  const double nanoseconds = static_cast<double>(labels.size() * n) * std::min<double>(rows, n) / 8;
  parallel_for(clusters.size(), nanoseconds, [&](std::size_t k) {
    if (std::exchange(clusters[k].changed, false) && !clusters[k].members.empty())
      clusters[k].fit();
  });
}

// A row stays unless another subspace is nearer by more than rounding errors. Returns the moves.
std::size_t reassign(std::vector<Cluster>& clusters, std::span<Index> labels) {
  std::size_t moves = 0;
  for (Index row = 0; row < labels.size(); ++row) {
    const Index own = labels[row];
    double least = clusters[own].to_subspace[row] - 1e-13 * clusters[own].to_mean[row];
    for (Index k = 0; k < clusters.size(); ++k) {
      const double distance = clusters[k].to_subspace[row] + 1e-13 * clusters[k].to_mean[row];
      if (distance >= least || clusters[k].members.empty()) continue;
      least = distance;
      labels[row] = k;
    }
    if (labels[row] == own) continue;
    clusters[own].changed = clusters[labels[row]].changed = true;
    ++moves;
  }
  return moves;
}

// Renumbers the labels from 0 without gaps, in their order, and returns how many differ.
std::size_t close_gaps(std::span<Index> labels) {
  std::vector<Index> numbers(labels.size() + 1);
  for (const Index label : labels) numbers[label + 1] = 1;
  std::partial_sum(numbers.begin(), numbers.end(), numbers.begin());
  for (Index& label : labels) label = numbers[label];
  return numbers.back();
}

}  // namespace

std::vector<Index> random_partition(MatrixView X, std::size_t n_clusters, std::uint64_t seed) {
  require(n_clusters > 0, "n_clusters must be at least 1");
  const PaddedPoints points(X);
  std::vector<Index> centres(std::min(n_clusters, X.rows)), labels(X.rows);
  Random(seed).fill_distinct(centres, 0, X.rows);
  std::vector<double> least(X.rows, kInfinity), distances(padded(X.rows));
  for (Index k = 0; k < centres.size(); ++k) {
    MANYFRONT_DISPATCH(squared_distances)(points.blocks, points.rows.row(centres[k]), {},
                                          distances.data(), distances.data());
    for (std::size_t row = 0; row < X.rows; ++row) {
      labels[row] = distances[row] < least[row] ? k : labels[row];
      least[row] = std::min(least[row], distances[row]);
    }
  }
  return labels;
}

LocalPca local_pca(MatrixView X, std::vector<Index> labels, std::size_t n_components,
                   std::size_t max_iterations) {
  const PaddedPoints points(X);
  require(n_components <= X.cols, "n_components is ", n_components, ", but X has only ", X.cols,
          " variables");
  require(max_iterations > 0, "max_iterations must be at least 1");
  require(labels.size() == X.rows && std::ranges::max(labels) < X.rows,
          "each row of X needs one label, below the number of rows");
  std::vector<Cluster> clusters(close_gaps(labels), Cluster(points, n_components));

  LocalPca model{{}, {0, X.cols}, {0, X.cols}, {0, n_components}, {0, n_components}, {}};
  for (InterruptMeter meter; !model.converged && model.iterations < max_iterations;) {
    fit_changed(clusters, labels, X.cols);
    model.labels = labels;
    model.converged = reassign(clusters, labels) == 0;
    ++model.iterations;
    meter.add(X.rows * X.cols * clusters.size());
  }
  for (Cluster& cluster : clusters) {
    if (!cluster.members.empty()) cluster.describe(X.row(0), model);
  }
  close_gaps(model.labels);
  return model;
}

}  // namespace manyfront
