#include "manyfront/breeding.hpp"

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "core/vectors.hpp"
#include "variation/breeder.hpp"

namespace manyfront {
namespace {

struct PoolOfRows {
  const MatingPool& pool;

  std::size_t size() const { return pool.X.rows; }
  std::size_t n_obj() const { return pool.Z.cols; }
  Index member(Index i) const { return i; }
  MatrixView X() const { return pool.X; }
  std::span<const Index> extremes() const { return pool.extremes; }
  double merit(Index row) const { return pool.merits[row]; }
  double squared_distance(Index a, Index b) const {
    return manyfront::squared_distance(pool.Z.row(a), pool.Z.row(b));
  }
};

}  // namespace

Matrix breed(const MatingPool& pool, std::span<const Index> moves, const Bounds& bounds,
             Random& random) {
  const std::size_t n = pool.X.rows;
  require(n > 0 && pool.Z.rows == n && pool.Z.cols > 0 && pool.merits.size() == n,
          "X, Z and merits must have a row for each solution, and at least one");
  require(pool.X.cols == bounds.size(), "X must have ", bounds.size(), " columns");
  for (const Index row : pool.extremes) require(row < n, "there is no row ", row);
  Matrix children(moves.size(), bounds.size());
  const PoolOfRows rows{pool};
  Breeding breeding(rows, bounds, random);
  InterruptMeter meter;
  for (std::size_t i = 0; i < moves.size(); ++i) {
    require(moves[i] < kMoves, "there is no move ", moves[i]);
    meter.add(20 * bounds.size());
    breeding.make(static_cast<Move>(moves[i]), children.view().slice(i, 1));
  }
  return children;
}

}  // namespace manyfront
