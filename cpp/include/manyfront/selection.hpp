// How generational algorithms choose survivors, and which of those they prefer as parents.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "manyfront/matrix.hpp"
#include "manyfront/normalization.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

/// An object serves one run, as it may remember earlier generations.
class Selection {
 public:
  virtual ~Selection() = default;

  /// `count` different rows, by constraint domination: the feasible ones that the rule chooses,
  /// then if need be the others in rising order of cv.
  std::vector<Index> survivors(MatrixView F, Row cv, std::size_t count, Random& random);

  /// Whether, of the last survivors, the one at position a wins a tournament against that at b.
  bool prefers(Index a, Index b) const {
    return cv_[a] != cv_[b] ? cv_[a] < cv_[b] : cv_[a] == 0 && prefers_feasible(a, b);
  }

 protected:
  /// As survivors(), for 1 to F.rows feasible rows. `ranks` are told apart up to the last that is
  /// needed. `chosen` holds the whole levels that fit, and `last` the next level, or nothing if
  /// they fit exactly; this adds rows of `last` until there are `count`.
  virtual void complete(MatrixView F, const std::vector<Index>& ranks, std::vector<Index>& chosen,
                        const std::vector<Index>& last, std::size_t count, Random& random) = 0;
  virtual bool prefers_feasible(Index, Index) const { return false; }

 private:
  std::vector<Index> feasible_survivors(MatrixView F, std::size_t count, Random& random);

  std::vector<double> cv_;
};

/// NSGA-II (Deb et al. 2002). With `one_at_a_time`, the distances are renewed after each removal
/// (Zhang, Zhou and Jin 2008, section III-E). O(m n log n) beyond the sorting.
std::unique_ptr<Selection> make_crowding_selection(bool one_at_a_time);

/// NSGA-III (Deb and Jain 2014). O(m n K) for K weight vectors. It normalises unless the scaling is
/// fixed.
std::unique_ptr<Selection> make_niching_selection(MatrixView weights, const Scaling& scaling = {});

/// GrEA (Yang, Li, Liu and Zheng 2013), with 1 to 255 divisions. O(m n^2), and more where many
/// cells dominate each other.
std::unique_ptr<Selection> make_grid_selection(std::size_t divisions);

/// HypE (Bader and Zitzler 2011). The reference point lies past the worst values of the rows that
/// are compared: by their range up to 3 objectives, which keeps the extreme points, and by half
/// of it above, which keeps the samples near the front.
std::unique_ptr<Selection> make_hype_selection(std::size_t samples);

struct LevelSplit {
  std::vector<Index> ranks;   ///< of all rows, told apart up to the last level that is needed
  std::vector<Index> chosen;  ///< the whole levels that fit, from the best
  std::vector<Index> last;    ///< the next level in random order, or nothing if those fit exactly
};

/// Sorts the rows into levels until `count` of them, at least 1, are ranked.
LevelSplit split_levels(MatrixView F, std::size_t count, Random& random);

struct Thinned {
  std::vector<Index> rows;
  std::vector<double> distances;  ///< of those rows
};

/// The `count` rows of a front with the greatest crowding distances.
Thinned thin_by_crowding(MatrixView F, std::size_t count, bool one_at_a_time);

struct Association {
  std::vector<Index> niches;              ///< the weight vector at the least angle to each row
  std::vector<double> squared_distances;  ///< of each row from the line along that vector
};

/// For normalised objectives Z. O(m n K) for K weight vectors.
Association associate(MatrixView Z, MatrixView weights);

/// Algorithm 4 of Deb and Jain 2014: `count` more rows, besides the first `n_chosen`, from the
/// niches that have fewest.
std::vector<Index> niching(const Association& association, std::size_t n_chosen, std::size_t count,
                           Random& random);

struct GridCells {
  std::vector<Index> coordinates;  ///< m for each row
  std::vector<double> crowding;    ///< GCD
};

/// Where the rows lie in GrEA's grid over them.
GridCells grid_cells(MatrixView F, std::size_t divisions);

/// GrEA's choice of `count` rows of a front, in the order taken.
std::vector<Index> thin_by_grid(MatrixView F, std::size_t count, std::size_t divisions);

/// For each row, the sum over the objectives of the gap between its two neighbours, as a share of
/// the range; infinite for the first and the last. A constant objective adds nothing. O(m n log n).
std::vector<double> crowding_distance(MatrixView F);

/// HypE's fitness: the volume that is expected to be lost through each row if it and k - 1 random
/// others are removed. Exact if `samples` is 0, which needs at most 3 objectives.
std::vector<double> hype_fitness(MatrixView F, Row ref, std::size_t k, std::size_t samples,
                                 std::uint64_t seed);

/// The same. An exact fitness leaves out volumes that are lost with a chance below `negligible`.
std::vector<double> hype_fitness(MatrixView F, Row ref, std::size_t k, std::size_t samples,
                                 double negligible, Random& random);

/// The `count` rows that stay if the one of least fitness is removed again and again.
std::vector<Index> thin_by_hype(MatrixView F, Row ref, std::size_t count, std::size_t samples,
                                Random& random);

}  // namespace manyfront
