// Row-major matrices of doubles, with one point or solution per row.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <new>
#include <span>
#include <vector>

namespace manyfront {

using Index = std::uint32_t;
using Row = std::span<const double>;
using MutableRow = std::span<double>;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// A contiguous matrix that somebody else owns.
template <class T>
struct BasicMatrixView {
  T* data = nullptr;
  std::size_t rows = 0;
  std::size_t cols = 0;

  T& operator()(std::size_t i, std::size_t j) const { return data[i * cols + j]; }
  std::span<T> row(std::size_t i) const { return {data + i * cols, cols}; }
  std::span<T> values() const { return {data, rows * cols}; }
  BasicMatrixView slice(std::size_t first, std::size_t count) const {
    return {data + first * cols, count, cols};
  }
  operator BasicMatrixView<const T>() const { return {data, rows, cols}; }
};

using MatrixView = BasicMatrixView<const double>;
using MutableMatrixView = BasicMatrixView<double>;

/// Copies a short row; a plain loop beats a call to memmove at these sizes.
inline void copy_row(Row from, MutableRow to) {
  for (std::size_t j = 0; j < from.size(); ++j) to[j] = from[j];
}

/// Starts large arrays on a cache line: a vector load that spans two lines costs twice as much.
template <class T>
struct LineAllocator {
  using value_type = T;

  LineAllocator() = default;
  template <class U>
  LineAllocator(const LineAllocator<U>&) {}
  bool operator==(const LineAllocator&) const = default;

  T* allocate(std::size_t n) {
    const std::size_t bytes = n * sizeof(T);
    return static_cast<T*>(is_large(n) ? ::operator new(bytes, kLine) : ::operator new(bytes));
  }
  void deallocate(T* memory, std::size_t n) {
    // Not with ?:, of which Clang 14 runs both sides.
    if (is_large(n)) return ::operator delete(memory, kLine);
    ::operator delete(memory);
  }

 private:
  static constexpr std::align_val_t kLine{64};
  static bool is_large(std::size_t n) { return n * sizeof(T) > 2400; }
};

template <class T>
using LineVector = std::vector<T, LineAllocator<T>>;

/// A matrix that owns its values.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t cols, double value = 0.0)
      : values_(rows * cols, value), rows_(rows), cols_(cols) {}
  explicit Matrix(MatrixView view)
      : values_(view.values().begin(), view.values().end()), rows_(view.rows), cols_(view.cols) {}

  /// Some rows of a view.
  Matrix(MatrixView view, std::span<const Index> chosen) : Matrix(chosen.size(), view.cols) {
    for (std::size_t i = 0; i < rows_; ++i) copy_row(view.row(chosen[i]), row(i));
  }

  std::size_t rows() const { return rows_; }
  std::size_t cols() const { return cols_; }
  double& operator()(std::size_t i, std::size_t j) { return view()(i, j); }
  double operator()(std::size_t i, std::size_t j) const { return view()(i, j); }
  MutableRow row(std::size_t i) { return view().row(i); }
  Row row(std::size_t i) const { return view().row(i); }
  MutableMatrixView view() { return {values_.data(), rows_, cols_}; }
  MatrixView view() const { return {values_.data(), rows_, cols_}; }
  operator MatrixView() const { return view(); }

  void append(Row row) {
    values_.insert(values_.end(), row.begin(), row.end());
    ++rows_;
  }
  void resize(std::size_t rows) {
    values_.resize(rows * cols_);
    rows_ = rows;
  }

 private:
  LineVector<double> values_;
  std::size_t rows_ = 0;
  std::size_t cols_ = 0;
};

/// What some columns of a box stand for.
///
/// An integer or a choice has one column, which is cut into `levels` equal cells. The cells of an
/// integer are in order, and those of a choice are not. A permutation has a column per item, which
/// holds that item's key: the items are in the order of their keys (Bean 1994).
struct Variable {
  enum class Kind { real, integer, choice, permutation };

  Kind kind;
  std::size_t first;
  std::size_t size = 1;
  double levels = 0;
};

/// The box of a decision space. A variable with equal bounds is fixed.
struct Bounds {
  std::vector<double> lower;
  std::vector<double> upper;
  /// Covers all columns, or is empty. If it is empty, operators take every column for a real.
  std::vector<Variable> layout = {};

  std::size_t size() const { return lower.size(); }
  std::size_t n_variables() const { return layout.empty() ? size() : layout.size(); }
  Variable variable(std::size_t k) const {
    return layout.empty() ? Variable{Variable::Kind::real, k} : layout[k];
  }
};

}  // namespace manyfront
