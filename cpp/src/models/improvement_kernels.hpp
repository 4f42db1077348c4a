// Integrals of normal distribution functions over the pieces of a region.
#pragma once

#include "core/dispatch.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

/// The members of an OpenRegion. The matrices have a row per objective.
struct Pieces {
  MatrixView levels;  // as logarithms, for a log-normal objective
  MatrixView rises;   // of the levels over the origin, or 0 for a normal objective
  Row units;
  std::span<const Index> corners;
  Row weights;
};

/// In units of the objectives.
template <Isa>
void log_integrals(const Pieces& pieces, MatrixView mean, MatrixView deviation, bool tails,
                   double* out);

/// For normal objectives. It reads no `rises`.
template <Isa>
void rough_integrals(const Pieces& pieces, MatrixView mean, MatrixView deviation, double* out);

template <Isa>
void log_normal_cdfs(Row z, double* out);

}  // namespace manyfront
