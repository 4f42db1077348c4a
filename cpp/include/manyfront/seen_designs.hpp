// A bounded memory of designs.
#pragma once

#include <cstdint>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// Remembers at least the latest `capacity` designs, in at most 32 bytes for each of those.
///
/// It keeps a 64-bit hash of each. So a new design is taken for a known one with a probability
/// below 2^-42 at the default capacity, and a known one is never taken for new.
class SeenDesigns {
 public:
  static constexpr std::size_t kCapacity = std::size_t{1} << 20;

  explicit SeenDesigns(std::size_t capacity = kCapacity) : capacity_(capacity) {}

  /// 0 and -0 count as equal.
  static std::uint64_t fingerprint(Row design);
  bool contains(std::uint64_t fingerprint) const;
  void insert(std::uint64_t fingerprint);

 private:
  using Table = std::vector<std::uint64_t>;  // open addressing, at most half full; 0 is empty

  std::size_t capacity_, n_recent_ = 0;
  Table recent_ = Table(1024), older_ = Table(1);
};

}  // namespace manyfront
