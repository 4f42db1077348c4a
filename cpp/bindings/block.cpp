// A compiled loop, which writes its evaluations as a block of rows into the run's table.
#include <functional>

#include "core/parallel.hpp"
#include "function.hpp"
#include "manyfront/screen.hpp"
#include "manyfront/search.hpp"

namespace manyfront::bindings {
namespace {

/// Sets the values of the leading designs, each a row of F, G, H and cv, and returns their number.
using ValueSource = std::function<std::size_t(MatrixView designs, MutableMatrixView values)>;

ValueSource computed_by(const Problem& problem, Watch& watch) {
  return [&, F = Matrix(0, problem.n_obj()), G = Matrix(0, problem.n_ieq()), n_batches = 0u](
             MatrixView designs, MutableMatrixView values) mutable {
    if (F.rows() != designs.rows) F.resize(designs.rows), G.resize(designs.rows);
    problem.evaluate(designs, F.view(), G.view());
    for (std::size_t i = 0; i < designs.rows; ++i) {
      copy_row(F.row(i), values.row(i));
      copy_row(G.row(i), values.row(i).subspan(F.cols()));
      values.row(i).back() = violation(G.row(i));
    }
    // Reading the clock for each child would add a twentieth to its time.
    if (designs.rows > 1 || ++n_batches % 16 == 0) watch.note_evaluation(true);
    return designs.rows;
  };
}

// `call` maps an array of designs to one of their values.
ValueSource returned_by(py::function call, std::size_t n_obj, Watch& watch) {
  return [call, n_obj, &watch](MatrixView designs, MutableMatrixView values) {
    const auto returned = call(to_array(designs)).cast<Array>();
    for (std::size_t i = 0; i < designs.rows; ++i) {
      copy_row(Row(returned.data(i), values.cols), values.row(i));
      if (const bool succeeded = has_succeeded(values.row(i).first(n_obj), values.row(i).back());
          i + 1 == designs.rows || !succeeded || watch.has_failures())
        watch.note_evaluation(succeeded);
    }
    return designs.rows;
  };
}

// The stored rows serve for as long as the search proposes their designs again.
ValueSource stored_in(Array X, Array stored) {
  return [X, stored, next = py::ssize_t{0}](MatrixView designs, MutableMatrixView values) mutable {
    std::size_t i = 0;
    for (; i < designs.rows && next < X.shape(0); ++i, ++next) {
      if (!std::ranges::equal(designs.row(i), Row(X.data(next), designs.cols))) break;
      copy_row(Row(stored.data(next), values.cols), values.row(i));
    }
    return i;
  };
}

/// The search gets minimised objectives, and each row's id in the last column of its constraints.
class Block final : public Evaluator {
 public:
  /// `X` and `values` are the free rows of the table. Without a screen, proposals are designs.
  Block(const py::object& source, DesignScreen* screen, Row signs, Watch& watch, Array X,
        Array values, std::size_t first_id)
      : screen_(screen),
        signs_(to_vector(signs)),
        watch_(watch),
        X_(mutable_view(X)),
        values_(mutable_view(values)),
        first_id_(first_id),
        end_(X_.rows),
        needs_gil_(!py::isinstance<Problem>(source)) {
    if (!needs_gil_) {
      problem_ = &source.cast<const Problem&>();
      source_ = computed_by(*problem_, watch);
    } else if (py::isinstance<Function>(source)) {
      source_ = [&function = source.cast<Function&>(), &watch](auto designs, auto rows) {
        return function.call(designs, rows, watch);
      };
    } else if (py::isinstance<py::function>(source)) {
      source_ = returned_by(source, signs.size(), watch);
    } else {
      source_ = std::apply(stored_in, source.cast<std::tuple<Array, Array>>());
    }
  }

  /// Fills the rows, unless the watch, the source or the screen ends it earlier.
  void run(Search& search, std::size_t batch_size) {
    std::optional<GilReleased> released;
    if (!needs_gil_) released.emplace();
    search.sweep(*this, end_ - n_rows, batch_size);
  }

  /// The rows that are free, or none if the watch ends the loop.
  std::size_t room() { return goes_on() ? end_ - n_rows : 0; }

  /// Lets only so many rows be filled for now.
  void pause_at(std::size_t count) { end_ = std::clamp(count, n_rows, X_.rows); }

  /// Adds the rows of a batch, and says whether all have their values. The proposals may change.
  bool add(MutableMatrixView proposals) {
    const std::size_t first = n_rows, size = proposals.rows;
    const auto leave_unfinished = [&] {
      n_unfinished = size;
      unfinished = Matrix(proposals.slice(0, n_rows - first));
    };
    try {
      admit(proposals);
      if (n_rows == first + size)
        n_evaluated += source_(X_.slice(first, size), values_.slice(first, size));
    } catch (...) {  // from a rule or a vectorized function; the rows before it still count
      leave_unfinished();
      throw;
    }
    for (std::size_t i = first; i < n_evaluated; ++i) n_failed += !succeeded(i);
    if (n_evaluated < first + size) leave_unfinished();
    return n_unfinished == 0;
  }

  std::size_t n_rows = 0, n_evaluated = 0, n_failed = 0;
  std::size_t n_unfinished = 0;  ///< proposals of a last batch that the search has not accepted
  Matrix unfinished;             ///< those of them that have become rows

 private:
  bool goes_on() override { return watch_.goes_on(); }

  bool succeeded(std::size_t row) const {
    return has_succeeded(values_.row(row).first(signs_.size()), values_.row(row).back());
  }

  std::optional<std::size_t> evaluate(Population& batch, std::span<Serial> serials) override {
    const std::size_t first = n_rows;
    if (!add(batch.X.view().slice(0, serials.size()))) return {};
    return keep_succeeded(first, batch, serials);
  }

  bool allows_speculation() const override {
    return problem_ && !screen_ && std::ranges::min(signs_) > 0;
  }

  void evaluate_ahead(Population& block, std::size_t first, std::size_t count) override {
    const MatrixView designs = block.X.view().slice(first, count);
    Matrix G(count, problem_->n_ieq());
    problem_->evaluate(designs, block.F.view().slice(first, count), G.view());
    std::ranges::copy(designs.values(), X_.row(n_rows + first).data());
    for (std::size_t i = 0; i < count; ++i) {
      const MutableRow carried = block.constraints.row(first + i);
      copy_row(G.row(i), carried);
      carried.back() = static_cast<double>(static_cast<Serial>(first_id_ + n_rows + first + i));
      block.cv[first + i] = violation(G.row(i));
    }
  }

  void keep(const PopulationView& block) override {
    for (std::size_t i = 0; i < block.size(); ++i) {
      const MutableRow values = values_.row(n_rows++);
      copy_row(block.F.row(i), values);
      copy_row(block.constraints.row(i).first(problem_->n_ieq()), values.subspan(block.F.cols));
      values.back() = block.cv[i];
    }
    n_evaluated = n_rows;
    watch_.note_evaluation(true);
  }

  void admit(MutableMatrixView proposals) {
    if (!screen_) {
      std::ranges::copy(proposals.values(), X_.row(n_rows).data());
      n_rows += proposals.rows;
      return;
    }
    for (std::size_t i = 0; i < proposals.rows; ++i, ++n_rows) {
      if (!screen_->admit(proposals.row(i), X_.row(n_rows), false)) return;
    }
  }

  std::size_t keep_succeeded(std::size_t first, Population& batch, std::span<Serial> serials) {
    const std::size_t m = signs_.size();
    std::size_t kept = 0;
    for (std::size_t i = 0; i < serials.size(); ++i) {
      const Row values = values_.row(first + i);
      if (n_failed > 0 && !succeeded(first + i)) continue;
      if (kept < i) copy_row(batch.X.row(i), batch.X.row(kept));
      for (std::size_t j = 0; j < m; ++j) batch.F(kept, j) = values[j] * signs_[j];
      const MutableRow carried = batch.constraints.row(kept);
      for (std::size_t j = 0; j + 1 < carried.size(); ++j) carried[j] = values[m + j];
      carried.back() = static_cast<double>(first_id_ + first + i);
      batch.cv[kept] = values.back();
      serials[kept++] = serials[i];
    }
    return kept;
  }

  ValueSource source_;
  const Problem* problem_ = nullptr;  // if it is built in
  DesignScreen* screen_;
  std::vector<double> signs_;
  Watch& watch_;
  MutableMatrixView X_, values_;
  std::size_t first_id_, end_;
  bool needs_gil_;
};

// F with its signs, G, H and cv, from some rows of a table's values.
py::tuple minimised(Array values, py::array_t<py::ssize_t> rows, Row signs, std::size_t n_ieq) {
  const std::size_t n = rows.size(), m = signs.size(), width = values.shape(1);
  Matrix F(n, m), G(n, n_ieq), H(n, width - m - n_ieq - 1);
  Array cv(n);
  for (std::size_t i = 0; i < n; ++i) {
    const Row row(values.data(rows.at(i)), width);
    for (std::size_t j = 0; j < m; ++j) F(i, j) = row[j] * signs[j];
    copy_row(row.subspan(m, n_ieq), G.row(i));
    copy_row(row.subspan(m + n_ieq, H.cols()), H.row(i));
    cv.mutable_at(i) = row.back();
  }
  return py::make_tuple(to_array(F), to_array(G), to_array(H), cv);
}

// Copies some rows, in rising order, to the start of an array. That may be their own, so each wave
// writes only below the rows that it reads.
void take_rows(MatrixView from, py::array_t<py::ssize_t> places, Array to) {
  const MutableMatrixView out = mutable_view(to);
  const std::span rows(places.data(), static_cast<std::size_t>(places.size()));
  require(rows.size() <= out.rows && out.cols == from.cols, "the rows do not fit");
  for (const auto row : rows) checked(row, from.rows, "row");
  const GilReleased released;
  for (std::size_t done = 0, end = 0; done < rows.size(); done = end) {
    end = from.data == out.data ? std::clamp<std::size_t>(rows[done], done + 1, rows.size())
                                : rows.size();
    parallel_ranges(end - done, 2.0 * double(from.cols), [&](std::size_t first, std::size_t count) {
      for (std::size_t i = done + first; i < done + first + count; ++i)
        copy_row(from.row(rows[i]), out.row(i));
    });
  }
}

}  // namespace

void bind_block(py::module_& module) {
  py::class_<Block>(module, "Block")
      .def(py::init<const py::object&, DesignScreen*, Row, Watch&, Array, Array, std::size_t>(),
           py::keep_alive<1, 2>(), py::keep_alive<1, 3>(), py::keep_alive<1, 5>(),
           py::keep_alive<1, 6>(), py::keep_alive<1, 7>())
      .def("run", &Block::run, "search"_a, "batch_size"_a)
      .def("pause_at", &Block::pause_at)
      .def("room", &Block::room)
      .def("add", [](Block& self, Array proposals) { return self.add(mutable_view(proposals)); })
      .def_readonly("n_rows", &Block::n_rows)
      .def_readonly("n_evaluated", &Block::n_evaluated)
      .def_readonly("n_failed", &Block::n_failed)
      .def_readonly("n_unfinished", &Block::n_unfinished)
      .def("unfinished", [](const Block& self) { return to_array(self.unfinished); });
  module.def("take_rows", &take_rows);
  module.def("minimised", &minimised);
}

}  // namespace manyfront::bindings
