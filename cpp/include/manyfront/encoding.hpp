// The translation between designs, in a problem's own terms, and the box that algorithms search.
#pragma once

#include <cstdint>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// The values that a variable takes in a design. It has the same columns there as in the box.
///
/// A number lies from `least` to `most`. With a `step`, it is `least` plus a multiple of that, and
/// a choice is such a number. With `log`, the box holds its logarithm. Shares add up to `most`, and
/// the box holds any multiple of them. A permutation lists its items, and the box holds their keys.
struct Domain {
  enum class Kind { number, choice, shares, permutation };

  Kind kind;
  std::size_t size = 1;
  double least = 0, most = 1, step = 0;
  bool log = false;
  /// A power of ten that makes each step a whole number, so that three steps of 0.1 give 0.3; or 0.
  double decimal_scale = 0;
  /// If it has these rising values, the box holds their index, and `step` is their mean distance.
  std::vector<double> levels = {};

  /// The nearest value of a number.
  double snapped(double value) const;
  /// The value next above or below one of its values, or that value if it is the last.
  double beside(double value, bool upwards) const;
  /// The number of its values, which may be infinite.
  double n_values() const;
};

/// A variable is active only if its `parent` is, and the parent's `column` of the design holds one
/// of the rising `values`. In a list of conditions, those of a parent come first.
struct Condition {
  std::size_t variable, parent, column;
  std::vector<double> values;
};

/// A flag for each of `count` variables.
std::vector<char> find_inactive(std::span<const Condition> conditions, std::size_t count,
                                Row design);

/// In a design, an inactive variable has the value at the centre of its box. So designs that differ
/// only there are equal.
class Encoding {
 public:
  explicit Encoding(std::vector<Domain> domains, std::vector<Condition> conditions = {});

  /// A number with a step reaches half a step past its first and last value, so that every value
  /// has a cell of the same size.
  const Bounds& box() const { return box_; }
  const std::vector<Domain>& domains() const { return domains_; }
  std::size_t size() const { return box_.size(); }

  /// The design for a point of the box.
  void decode(Row point, MutableRow design) const;
  /// A point whose design this is, but for rounding errors in logarithms and shares.
  void encode(Row design, MutableRow point) const;
  /// The same, which keeps the columns of `point` that already give their variable's value.
  void update(Row design, MutableRow point) const;
  /// Moves each number to its nearest value.
  void snap(MutableRow design) const;
  /// Gives each inactive variable its central value.
  void deactivate(MutableRow design) const;

  /// The number of designs, which may be infinite.
  double n_designs() const { return n_designs_; }
  /// Each index below n_designs() gives another design.
  void design_at(std::uint64_t index, MutableRow design) const;

 private:
  std::vector<Domain> domains_;
  std::vector<Condition> conditions_;
  std::vector<double> centre_;
  Bounds box_;
  double n_designs_ = 1;
  bool is_identity_ = true;
};

}  // namespace manyfront
