#pragma once

#include <optional>
#include <vector>

#include "core/dispatch.hpp"
#include "manyfront/matrix.hpp"

namespace manyfront {

/// The dominated rows in any order, or nothing if F is not of a size that repays a k-d tree, or is
/// not finite. On a front, a row need only be compared with those near it.
std::optional<std::vector<Index>> dominated_rows_by_tree(MatrixView F);

inline constexpr std::size_t kSuspectPadding = 128;

/// A mark is 0 or less if an earlier point has no greater y and z. The keys are not negative, and
/// all three arrays are padded to a multiple of kSuspectPadding.
template <Isa>
void mark_suspects(const std::int16_t* y, const std::int16_t* z, std::size_t count,
                   std::int16_t* marks);

}  // namespace manyfront
