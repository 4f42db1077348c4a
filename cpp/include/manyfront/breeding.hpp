// A portfolio of variation operators, each with its own way of choosing parents.
#pragma once

#include <cstddef>
#include <span>

#include "manyfront/matrix.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

enum class Move {
  sbx,                   ///< of two tournament winners, with polynomial mutation
  differential,          ///< a step along the difference between any two members
  local_differential,    ///< the same between neighbours, or along the line through one
  mutation,              ///< of about two variables, at any scale
  partial_differential,  ///< a few variables come from another member, or from its step
  local_gaussian,        ///< a sample with the mean and the covariance of six neighbours
  manifold,              ///< a sample of the extended principal axes of sixteen, as in RM-MEDA
  flip,                  ///< one bit is set, or one is cleared, or both
};
inline constexpr std::size_t kMoves = 8;

/// The solutions from which parents are drawn.
struct MatingPool {
  MatrixView X;
  MatrixView Z;                     ///< the normalised objectives, which say who is a neighbour
  Row merits;                       ///< the greater one wins a tournament
  std::span<const Index> extremes;  ///< rows that are parents more often
};

/// A child for each move, within the bounds. One that equals its first parent is mutated.
Matrix breed(const MatingPool& pool, std::span<const Index> moves, const Bounds& bounds,
             Random& random);

}  // namespace manyfront
