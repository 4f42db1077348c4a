// The storage that SIMD kernels scan.
#pragma once

#include <cstddef>
#include <limits>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// Points in blocks of eight, transposed within each block so that one aligned load reads one
/// coordinate of several points. The layout is the same on every SIMD path. Places past the last
/// point hold NaN, which fails every comparison.
class PointBlocks {
 public:
  static constexpr std::size_t kWidth = 8;

  explicit PointBlocks(std::size_t dimension) : dimension_(dimension) {}
  explicit PointBlocks(MatrixView points) : dimension_(points.cols) {
    reserve(points.rows);
    for (std::size_t i = 0; i < points.rows; ++i) append(points.row(i));
  }

  std::size_t size() const { return size_; }
  std::size_t dimension() const { return dimension_; }

  /// The first coordinate of point i; coordinate j lies j * kWidth further on.
  const double* at(std::size_t i) const {
    return reinterpret_cast<const double*>(lines_.data()) + offset(i);
  }

  double* at(std::size_t i) { return reinterpret_cast<double*>(lines_.data()) + offset(i); }

  void reserve(std::size_t size) { lines_.reserve((size + kWidth - 1) / kWidth * dimension_); }

  void append(Row point) {
    if (size_ / kWidth * dimension_ == lines_.size()) lines_.resize(lines_.size() + dimension_);
    set(size_++, point);
  }

  void set(std::size_t i, Row point) {
    double* place = at(i);
    for (std::size_t j = 0; j < dimension_; ++j) place[j * kWidth] = point[j];
  }

  /// Leaves NaN in the place of point i.
  void clear(std::size_t i) {
    for (std::size_t j = 0; j < dimension_; ++j) at(i)[j * kWidth] = kEmpty;
  }

  /// Removes point i by moving the last point to its place.
  void swap_remove(std::size_t i) {
    double* place = at(i);
    double* last = at(--size_);
    for (std::size_t j = 0; j < dimension_; ++j) {
      place[j * kWidth] = last[j * kWidth];
      last[j * kWidth] = kEmpty;
    }
  }

 private:
  static constexpr double kEmpty = std::numeric_limits<double>::quiet_NaN();
  struct alignas(64) Line {
    double lanes[kWidth] = {kEmpty, kEmpty, kEmpty, kEmpty, kEmpty, kEmpty, kEmpty, kEmpty};
  };

  std::size_t offset(std::size_t i) const { return i / kWidth * kWidth * dimension_ + i % kWidth; }

  std::vector<Line> lines_;
  std::size_t dimension_;
  std::size_t size_ = 0;
};

}  // namespace manyfront
