// Names in capitals are those of Yang, Li, Liu and Zheng (2013). All but GCPD are equal for the
// points of one cell, so they are kept per cell.
#include <algorithm>
#include <cmath>
#include <optional>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "core/round_up.hpp"
#include "core/sort.hpp"
#include "manyfront/selection.hpp"
#include "selection/unit_box.hpp"

namespace manyfront {
namespace {

// The occupied cells of a grid that reaches half a division past the points at both ends.
class Grid {
 public:
  Grid(Matrix F, std::size_t divisions)
      : m_(static_cast<int>(F.cols())), stride_(round_up(F.cols(), 16)), cell_of_(F.rows()) {
    const Matrix unit = in_unit_box(std::move(F));
    const auto div = static_cast<double>(divisions);
    Matrix keys(unit.rows(), m_ + 1);  // the coordinates, then GCPD squared
    for (std::size_t i = 0; i < unit.rows(); ++i) {
      for (int j = 0; j < m_; ++j) {
        const double place = (unit(i, j) * div + 0.5) * div / (div + 1);
        keys(i, j) = static_cast<int>(place);
        keys(i, m_) += (place - keys(i, j)) * (place - keys(i, j));
      }
    }
    points_ = lexicographic_order(keys);
    for (Index i = 0; i < points_.size(); ++i) {
      const Row cell = keys.row(points_[i]).first(m_);
      if (i == 0 || !std::ranges::equal(cell, keys.row(points_[i - 1]).first(m_)))
        add_cell(cell, i);
      cell_of_[points_[i]] = static_cast<Index>(size() - 1);
      gcpd_.push_back(keys(points_[i], m_));
    }
    starts_.push_back(static_cast<Index>(points_.size()));
  }

  std::size_t size() const { return sums_.size(); }
  int n_obj() const { return m_; }
  Index cell_of(Index point) const { return cell_of_[point]; }
  int rank(std::size_t cell) const { return sums_[cell]; }  // GR
  Index coordinate(std::size_t cell, int j) const { return coordinates_[cell * stride_ + j]; }
  // A cell's points come in rising order of GCPD.
  int count(std::size_t cell) const { return static_cast<int>(starts_[cell + 1] - starts_[cell]); }
  Index point(std::size_t cell, int i) const { return points_[starts_[cell] + i]; }
  double gcpd(std::size_t cell, int i) const { return gcpd_[starts_[cell] + i]; }

  // GD. Compilers turn the inner loop into one instruction.
  int distance(std::size_t a, std::size_t b) const {
    int total = 0;
    for (std::size_t first = 0; first < stride_; first += 16) {
      const std::uint8_t *p = &coordinates_[a * stride_ + first],
                         *q = &coordinates_[b * stride_ + first];
#ifdef __GNUC__
#pragma GCC unroll 1
#endif
      for (int j = 0; j < 16; ++j) total += std::abs(p[j] - q[j]);
    }
    return total;
  }

  // The distance equals the rise in rank only if no coordinate falls.
  bool dominates(std::size_t a, std::size_t b, int gd) const {
    return a != b && gd == rank(b) - rank(a);
  }

 private:
  void add_cell(Row cell, Index start) {
    starts_.push_back(start);
    sums_.push_back(0);
    for (const double coordinate : cell) {
      coordinates_.push_back(static_cast<std::uint8_t>(coordinate));
      sums_.back() += coordinates_.back();
    }
    coordinates_.resize(size() * stride_);
  }

  int m_;
  std::size_t stride_;
  std::vector<std::uint8_t> coordinates_;
  std::vector<int> sums_;
  std::vector<Index> cell_of_, points_, starts_;
  std::vector<double> gcpd_;
};

// Algorithms 3 to 7: takes the best point again and again, and punishes those around and behind it.
class Picker {
 public:
  explicit Picker(const Grid& grid) : grid_(grid), cells_(grid.size()) {
    for (Index cell = 0; cell < grid.size(); ++cell) {
      cells_[cell].gr = grid.rank(cell);
      open_.push_back(cell);
    }
  }

  Index pick() {
    const auto best = std::ranges::min_element(open_, [&](Index a, Index b) {
      const Cell &p = cells_[a], &q = cells_[b];
      if (p.gr != q.gr) return p.gr < q.gr;
      return p.gcd != q.gcd ? p.gcd < q.gcd : grid_.gcpd(a, p.taken) < grid_.gcpd(b, q.taken);
    });
    const Index cell = *best, point = grid_.point(cell, cells_[cell].taken++);
    if (cells_[cell].taken == grid_.count(cell)) open_.erase(best);
    punish_around(cell);
    return point;
  }

 private:
  struct Cell {
    std::int64_t gr = 0, gcd = 0;
    int taken = 0, penalty = 0;
    std::optional<std::vector<Index>> dominated;
  };

  void punish_around(Index picked) {
    const int m = grid_.n_obj();
    neighbours_.clear();
    for (const Index cell : open_) {
      const int gd = grid_.distance(picked, cell), closeness = std::max(m - gd, 0);
      const bool dominated = grid_.dominates(picked, cell, gd);
      cells_[cell].gcd += closeness;
      cells_[cell].penalty = gd == 0 ? m + 2 : dominated ? m : closeness;
      if (closeness > 0 && gd > 0 && !dominated) neighbours_.emplace_back(cell, closeness);
    }
    for (const auto& [neighbour, closeness] : neighbours_) {
      for (const Index cell : dominated_by(neighbour)) {
        cells_[cell].penalty = std::max(cells_[cell].penalty, closeness);
      }
    }
    for (const Index cell : open_) cells_[cell].gr += cells_[cell].penalty;
    meter_.add(open_.size() * (neighbours_.size() + 5));
  }

  // Cells are in lexicographic order, so only later ones can be dominated.
  const std::vector<Index>& dominated_by(Index cell) {
    auto& list = cells_[cell].dominated;
    if (list) return *list;
    list.emplace();
    meter_.add(grid_.size());
    for (Index other = cell + 1; other < grid_.size(); ++other) {
      if (grid_.dominates(cell, other, grid_.distance(cell, other))) list->push_back(other);
    }
    return *list;
  }

  const Grid& grid_;
  std::vector<Cell> cells_;
  std::vector<Index> open_;
  std::vector<std::pair<Index, int>> neighbours_;
  InterruptMeter meter_;
};

void require_divisions(std::size_t divisions) {
  require(divisions >= 1 && divisions <= 255, "divisions must lie between 1 and 255, got ",
          divisions);
}

class GridSelection final : public Selection {
 public:
  explicit GridSelection(std::size_t divisions) : divisions_(divisions) {}

 private:
  void complete(MatrixView F, const std::vector<Index>&, std::vector<Index>& chosen,
                const std::vector<Index>& last, std::size_t count, Random&) override {
    for (const Index kept : thin_by_grid(Matrix(F, last), count - chosen.size(), divisions_))
      chosen.push_back(last[kept]);
    F_ = Matrix(F, chosen);
    cells_ = grid_cells(F_, divisions_);
  }

  // Algorithm 2.
  bool prefers_feasible(Index a, Index b) const override {
    return beats(a, b) || (!beats(b, a) && cells_.crowding[a] < cells_.crowding[b]);
  }

  bool beats(Index a, Index b) const {
    const auto dominates = [](auto p, auto q) {
      return std::ranges::equal(p, q, std::less_equal{}) && !std::ranges::equal(p, q);
    };
    const BasicMatrixView<const Index> cells{cells_.coordinates.data(), F_.rows(), F_.cols()};
    return dominates(cells.row(a), cells.row(b)) || dominates(F_.row(a), F_.row(b));
  }

  std::size_t divisions_;
  Matrix F_;
  GridCells cells_;
};

}  // namespace

GridCells grid_cells(MatrixView F, std::size_t divisions) {
  require_finite_points(F, "F");
  require_divisions(divisions);
  if (F.rows == 0) return {};
  const Grid grid{Matrix(F), divisions};
  std::vector<std::int64_t> gcd(grid.size());
  InterruptMeter meter;
  for (std::size_t a = 0; a < grid.size(); ++a) {
    meter.add(a);
    gcd[a] += grid.n_obj() * (grid.count(a) - 1);
    for (std::size_t b = 0; b < a; ++b) {
      const std::int64_t closeness = std::max(grid.n_obj() - grid.distance(a, b), 0);
      gcd[a] += closeness * grid.count(b);
      gcd[b] += closeness * grid.count(a);
    }
  }
  GridCells cells;
  for (Index row = 0; row < F.rows; ++row) {
    const Index cell = grid.cell_of(row);
    for (int j = 0; j < grid.n_obj(); ++j) cells.coordinates.push_back(grid.coordinate(cell, j));
    cells.crowding.push_back(static_cast<double>(gcd[cell]));
  }
  return cells;
}

std::vector<Index> thin_by_grid(MatrixView F, std::size_t count, std::size_t divisions) {
  require_choice(F, count);
  require_divisions(divisions);
  std::vector<Index> rows;
  if (count == 0) return rows;
  const Grid grid{Matrix(F), divisions};
  for (Picker picker(grid); rows.size() < count;) rows.push_back(picker.pick());
  return rows;
}

std::unique_ptr<Selection> make_grid_selection(std::size_t divisions) {
  require_divisions(divisions);
  return std::make_unique<GridSelection>(divisions);
}

}  // namespace manyfront
