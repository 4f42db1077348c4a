#include "manyfront/subregions.hpp"

#include <algorithm>

#include "decomposition/kernels.hpp"
#include "decomposition/pbi.hpp"

namespace manyfront {

Subregions::Subregions(MatrixView weights, std::size_t capacity)
    : directions_(weights),
      region_of_(capacity),
      members_(weights.rows),
      place_in_crowded_(weights.rows) {}

double Subregions::pbi(Index solution, Row z, double theta) const {
  return pbi_value(z.data(), direction(region_of(solution)).data(), z.size(), theta);
}

void Subregions::add(Index solution, Index region) {
  region_of_[solution] = region;
  note_change(region);
  members_[region].push_back(solution);
  if (members_[region].size() != 2) return;
  place_in_crowded_[region] = static_cast<Index>(crowded_.size());
  crowded_.push_back(region);
}

void Subregions::remove(Index solution) {
  const Index region = region_of_[solution];
  note_change(region);
  auto& members = members_[region];
  *std::ranges::find(members, solution) = members.back();
  members.pop_back();
  if (members.size() != 1) return;
  const Index place = place_in_crowded_[region];
  crowded_[place] = crowded_.back();
  place_in_crowded_[crowded_[place]] = place;
  crowded_.pop_back();
}

}  // namespace manyfront
