#include "manyfront/seen_designs.hpp"

#include <bit>
#include <utility>

#include "manyfront/random.hpp"

namespace manyfront {
namespace {

// Where the fingerprint is, or else the empty slot in which it belongs.
std::size_t slot_for(const std::vector<std::uint64_t>& table, std::uint64_t fingerprint) {
  const std::size_t mask = table.size() - 1;
  std::size_t slot = fingerprint & mask;
  while (table[slot] != 0 && table[slot] != fingerprint) slot = (slot + 1) & mask;
  return slot;
}

}  // namespace

std::uint64_t SeenDesigns::fingerprint(Row design) {
  std::uint64_t sum = 0;  // of independent terms, which the processor can overlap
  for (std::size_t j = 0; j < design.size(); ++j)
    sum += Random::word_for(std::bit_cast<std::uint64_t>(design[j] + 0.0), j + 1);
  return sum | std::uint64_t{1} << 63;
}

bool SeenDesigns::contains(std::uint64_t fingerprint) const {
  return recent_[slot_for(recent_, fingerprint)] != 0 || older_[slot_for(older_, fingerprint)] != 0;
}

void SeenDesigns::insert(std::uint64_t fingerprint) {
  if (n_recent_ == capacity_) {
    std::swap(older_, recent_);
    recent_.assign(older_.size(), 0);
    n_recent_ = 0;
  } else if (2 * n_recent_ == recent_.size()) {
    const Table smaller = std::exchange(recent_, Table(2 * recent_.size()));
    for (const std::uint64_t kept : smaller) {
      if (kept != 0) recent_[slot_for(recent_, kept)] = kept;
    }
  }
  n_recent_ += std::exchange(recent_[slot_for(recent_, fingerprint)], fingerprint) == 0;
}

}  // namespace manyfront
