// Variation operators for integers, choices and permutations.
//
// The operators of variation.hpp use these for the variables that Bounds::layout declares.
#pragma once

#include <span>
#include <vector>

#include "manyfront/matrix.hpp"
#include "manyfront/random.hpp"

namespace manyfront {

/// The items 0 to n - 1, each once.
using Order = std::vector<Index>;

/// The items by rising key, and by their number where keys are equal. Keys lie from 0 to 1.
Order order_of(Row keys);
/// Gives the items evenly spaced keys.
void set_keys(const Order& order, MutableRow keys);

/// Linear order crossover (Falkenauer and Bouffouix 1991). A random stretch of `a` stays in its
/// place, and the other items fill the other places in the order that they have in `b`.
Order order_crossover(const Order& a, const Order& b, Random& random);
/// Reverses a random stretch of at least two items.
void invert_stretch(Order& order, Random& random);
/// Moves a random item to another place.
void reinsert_item(Order& order, Random& random);

/// The cell in which a value of an integer or a choice lies, and the centre of a cell.
double level_of(double value, const Variable& variable, const Bounds& bounds);
double centre_of(double level, const Variable& variable, const Bounds& bounds);

/// Completes a child whose columns were all crossed as reals. An integer is rounded. With
/// probability `prob`, each choice comes from either parent (uniform crossover, Syswerda 1989), and
/// each permutation is, half of the time, their order crossover. Otherwise they are those of `a`.
void cross_discrete(Row a, Row b, double prob, const Bounds& bounds, Random& random,
                    MutableRow child);

/// The centre of the cell of `mutant`, but at least one cell away from `value` if there is another.
double integer_step(double value, double mutant, const Variable& variable, const Bounds& bounds);

/// Gives a choice another value, which flips a bit, or inverts or reinserts in a permutation.
void mutate_unordered(const Variable& variable, const Bounds& bounds, Random& random, MutableRow x);

}  // namespace manyfront
