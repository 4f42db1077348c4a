#include "hypervolume/exclusive.hpp"

#include <algorithm>
#include <memory>

#include "hypervolume/kernels.hpp"

namespace manyfront {

void BoxSet::add(Row corner) {
  corners_.append(corner);
  blocks_.append(corner);
}

void BoxSet::drop_within(Row corner) {
  positions_.resize(blocks_.size());
  for (auto count = MANYFRONT_DISPATCH(find_within)(blocks_, corner, positions_.data());
       count-- > 0;) {
    blocks_.swap_remove(positions_[count]);
    copy_row(corners_.row(blocks_.size()), corners_.row(positions_[count]));
  }
  corners_.resize(blocks_.size());
}

double BoxSet::exclusive_volume(Row corner, Region& region, std::size_t ignored,
                                double limit) const {
  region.lower = origin_;
  region.upper.assign(corner.begin(), corner.end());
  if (!MANYFRONT_DISPATCH(raise_lower)(blocks_, ignored, corner, region.lower)) return 0;
  const std::unique_ptr<Index[]> above(new Index[blocks_.size()]);
  const auto count = MANYFRONT_DISPATCH(find_above)(blocks_, region.lower, above.get());
  region.members.assign(above.get(), std::remove(above.get(), above.get() + count, ignored));
  Tally tally;
  tally.limit = limit;
  add_volume(Measure::uncovered, corners_, region, tally);
  return tally.volume;
}

}  // namespace manyfront
