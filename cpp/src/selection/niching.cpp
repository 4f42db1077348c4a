#include <algorithm>
#include <limits>
#include <utility>

#include "core/check.hpp"
#include "manyfront/directions.hpp"
#include "manyfront/normalization.hpp"
#include "manyfront/selection.hpp"
#include "manyfront/weights.hpp"

namespace manyfront {
namespace {

double squared_distance_to_line(Row z, Row direction) {
  double along = 0, squared = 0;
  for (std::size_t j = 0; j < z.size(); ++j) along += z[j] * direction[j];
  for (std::size_t j = 0; j < z.size(); ++j)
    squared += (z[j] - along * direction[j]) * (z[j] - along * direction[j]);
  return squared;
}

Association associate_with(MatrixView Z, const Directions& directions) {
  Association found{directions.nearest(Z), std::vector<double>(Z.rows)};
  for (std::size_t i = 0; i < Z.rows; ++i)
    found.squared_distances[i] =
        squared_distance_to_line(Z.row(i), directions.units().row(found.niches[i]));
  return found;
}

class NichingSelection final : public Selection {
 public:
  NichingSelection(MatrixView weights, const Scaling& scaling)
      : directions_(weights), normalization_(weights.cols, scaling) {}

 private:
  void complete(MatrixView F, const std::vector<Index>&, std::vector<Index>& chosen,
                const std::vector<Index>& last, std::size_t count, Random& random) override {
    require(F.cols == directions_.units().cols, "the weights do not match the objectives");
    const std::size_t n_chosen = chosen.size();
    std::vector<Index> rows = chosen;
    rows.insert(rows.end(), last.begin(), last.end());
    const Matrix Z = normalization_.fit(Matrix(F, rows));
    if (last.empty()) return;
    for (const Index i :
         niching(associate_with(Z, directions_), n_chosen, count - n_chosen, random))
      chosen.push_back(rows[i]);
  }

  Directions directions_;
  HyperplaneNormalization normalization_;
};

}  // namespace

Association associate(MatrixView Z, MatrixView weights) {
  require_weights(weights, Z.cols);
  return associate_with(Z, Directions(weights));
}

std::vector<Index> niching(const Association& association, std::size_t n_chosen, std::size_t count,
                           Random& random) {
  constexpr Index kNone = std::numeric_limits<Index>::max();
  const auto& [niches, distances] = association;
  const std::size_t n = niches.size();
  require(distances.size() == n, "there are ", n, " niches, but ", distances.size(), " distances");
  require(n_chosen + count <= n, "cannot add ", count, " to ", n_chosen, " of ", n, " rows");
  if (count == 0) return {};
  const std::size_t n_niches = std::size_t{std::ranges::max(niches)} + 1;
  require(n_niches <= kMostWeightValues, "niches must be rows of the weights");

  // Each niche lists its candidates: the nearest to its line first if it has no member yet, and
  // otherwise in their given order.
  std::vector<Index> members(n_niches), head(n_niches, kNone), best(n_niches, kNone), next(n), open;
  for (std::size_t i = 0; i < n_chosen; ++i) ++members[niches[i]];
  for (Index i = static_cast<Index>(n_chosen); i < n; ++i) {
    const Index niche = niches[i];
    if (best[niche] == kNone) open.push_back(niche);
    if (best[niche] == kNone || (members[niche] == 0 && distances[i] < distances[best[niche]]))
      best[niche] = i;
  }
  for (Index i = static_cast<Index>(n_chosen); i < n; ++i) {
    if (best[niches[i]] != i) next[i] = std::exchange(head[niches[i]], i);
  }
  for (const Index niche : open) next[best[niche]] = std::exchange(head[niche], best[niche]);

  // The emptiest niches take one candidate each, in random order.
  std::vector<Index> added;
  added.reserve(count);
  for (Index level = 0; added.size() < count; ++level) {
    random.shuffle(std::span(open));
    for (const Index niche : open) {
      if (members[niche] > level || added.size() == count) continue;
      added.push_back(std::exchange(head[niche], next[head[niche]]));
    }
    std::erase_if(open, [&](Index niche) { return head[niche] == kNone; });
  }
  return added;
}

std::unique_ptr<Selection> make_niching_selection(MatrixView weights, const Scaling& scaling) {
  require_weights(weights, weights.cols);
  return std::make_unique<NichingSelection>(weights, scaling);
}

}  // namespace manyfront
