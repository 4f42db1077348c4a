// The DTLZ, WFG and ZDT suites and the constrained DTLZ problems.
//
// Rows are evaluated one per SIMD lane, so a row's values do not depend on the rest of the batch.
// A row costs O(n_var + n_obj); WFG6 and WFG9 cost O(n_var^2). Invalid sizes, and rows
// outside the bounds, throw std::invalid_argument.
#pragma once

#include <cstddef>
#include <memory>

#include "manyfront/problem.hpp"

namespace manyfront {

/// DTLZ1 to DTLZ7 (Deb, Thiele, Laumanns and Zitzler 2005). `inverted` negates all objectives
/// (Ishibuchi, Setoguchi, Masuda and Nojima 2017).
std::unique_ptr<Problem> make_dtlz(int number, std::size_t n_obj, std::size_t n_var,
                                   bool inverted = false);

/// WFG1 to WFG9 (Huband, Hingston, Barone and While 2006), with k position variables. In
/// single precision, the scaled variables, the linear shift and the flat region are floats.
std::unique_ptr<Problem> make_wfg(int number, std::size_t n_obj, std::size_t n_var, std::size_t k,
                                  bool inverted = false, bool single_precision = false);

/// ZDT1 to ZDT4 and ZDT6 (Zitzler, Deb and Thiele 2000).
std::unique_ptr<Problem> make_zdt(int number, std::size_t n_var);

/// The constrained problems, by equations (20) to (23) of Li, Deb, Zhang and Kwong 2015.
std::unique_ptr<Problem> make_c1_dtlz1(std::size_t n_obj, std::size_t n_var);
std::unique_ptr<Problem> make_c2_dtlz2(std::size_t n_obj, std::size_t n_var, double radius);
std::unique_ptr<Problem> make_c3_dtlz1(std::size_t n_obj, std::size_t n_var);
std::unique_ptr<Problem> make_c3_dtlz4(std::size_t n_obj, std::size_t n_var);

/// F1 to F10 of Zhang, Zhou and Jin 2008, whose variables are linked. F4 and F8 have 3 objectives.
std::unique_ptr<Problem> make_linkage(int number, std::size_t n_var);

}  // namespace manyfront
