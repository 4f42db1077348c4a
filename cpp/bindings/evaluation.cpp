// The evaluators of a sweep: for a built-in problem, and for a user's function.
#include "function.hpp"
#include "manyfront/search.hpp"
#include "screening.hpp"

namespace manyfront::bindings {
namespace {

class WatchedProblem final : public ProblemEvaluator {
 public:
  WatchedProblem(const Problem& problem, Watch& watch, Recorder* recorder)
      : ProblemEvaluator(problem),
        watch_(watch),
        recorder_(recorder),
        values_(0, problem.n_obj() + problem.n_ieq()) {}

  std::optional<std::size_t> evaluate(Population& batch, std::span<Serial> serials) override {
    const std::size_t size = *ProblemEvaluator::evaluate(batch, serials);
    if (!recorder_) return size;
    values_.resize(size);
    for (std::size_t i = 0; i < size; ++i) {
      copy_row(batch.F.row(i), values_.row(i));
      copy_row(batch.constraints.row(i), values_.row(i).subspan(batch.F.cols()));
    }
    if (const MatrixView X = batch.X.view().slice(0, size); size == 1) {
      recorder_->evaluated(X.row(0), X.row(0), values_.row(0), {});
    } else {
      recorder_->proposed(X, X, size);
      recorder_->recorded(0, 0, values_, {});
    }
    return size;
  }

  // Reading the clock for each batch would add a twentieth to the time of a single child.
  bool goes_on() override {
    if (++n_batches_ % 16 == 0) watch_.note_evaluation(true);
    return watch_.goes_on();
  }

 private:
  Watch& watch_;
  Recorder* recorder_;
  Matrix values_;
  std::size_t n_batches_ = 0;
};

// Keeps the proposals and designs, as the function keeps their values, for the run's records.
class FunctionEvaluator final : public Evaluator {
 public:
  FunctionEvaluator(Function& function, RunScreen& screen, Row signs, Watch& watch,
                    Recorder* recorder)
      : function_(function),
        screen_(screen),
        signs_(to_vector(signs)),
        watch_(watch),
        recorder_(recorder),
        proposals_(0, screen.encoding().size()),
        designs_(proposals_),
        latest_(proposals_) {}

  bool goes_on() override { return function_.goes_on(watch_); }

  std::optional<std::size_t> evaluate(Population& batch, std::span<Serial> serials) override {
    const MutableMatrixView X = batch.X.view().slice(0, serials.size());
    is_batch_recorded = false;
    if (!admit(X)) return {};
    if (recorder_ && X.rows > 1) {
      recorder_->proposed(X, latest_, X.rows);
      is_batch_recorded = true;
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < X.rows; ++i) {
      if (!goes_on()) return {};
      const Row values = function_.call(latest_.row(i), watch_);
      if (values.empty()) return {};
      if (recorder_) record(X, i);
      if (!function_.has_succeeded(values)) continue;
      ++n_succeeded_;
      if (kept < i) copy_row(X.row(i), X.row(kept));
      const std::size_t m = signs_.size();
      for (std::size_t j = 0; j < m; ++j) batch.F(kept, j) = values[j] * signs_[j];
      copy_row(values.subspan(m, batch.constraints.cols()), batch.constraints.row(kept));
      batch.cv[kept] = values.back();
      serials[kept++] = serials[i];
    }
    return kept;
  }

  /// The designs are None unless there are rules, since the proposals then tell them.
  py::tuple admitted() const {
    const py::object designs = screen_.has_rules() ? py::object(to_array(designs_)) : py::none();
    return py::make_tuple(to_array(proposals_), designs);
  }
  bool all_succeeded() const { return n_succeeded_ == proposals_.rows() && !function_.has_error(); }

  bool is_batch_recorded = false;  ///< whether the recorder has the proposals of the latest batch

 private:
  void record(MatrixView X, std::size_t row) {
    function_.record(*recorder_, [&](Row values, std::string_view note) {
      if (X.rows == 1) return recorder_->evaluated(X.row(0), latest_.row(0), values, note);
      recorder_->recorded(0, row, {values.data(), 1, values.size()}, note);
    });
  }

  // Whether there is a design for every row.
  bool admit(MutableMatrixView X) {
    latest_.resize(X.rows);
    screen_.redraw_choices(X);
    screen_.admit_rows(X, latest_.view(), false);
    for (std::size_t i = 0; i < screen_.n_admitted; ++i) {
      proposals_.append(X.row(i));
      if (screen_.has_rules()) designs_.append(latest_.row(i));
    }
    return screen_.n_admitted == X.rows;
  }

  Function& function_;
  RunScreen& screen_;
  std::vector<double> signs_;
  Watch& watch_;
  Recorder* recorder_;
  Matrix proposals_, designs_, latest_;
  std::size_t n_succeeded_ = 0;
};

void bind_function(py::module_& module) {
  py::class_<Watch>(module, "Watch")
      .def(py::init())
      .def("allow", &Watch::allow, "seconds"_a, "n_failures"_a)
      .def_readwrite("allows_interrupt", &Watch::allows_interrupt)
      .def_readwrite("interrupt_waits", &Watch::interrupt_waits);
  py::class_<Function>(module, "Function")
      .def(
          py::init<py::object, const py::object&, const py::object&, Row, py::object, py::object>())
      .def(
          "call_rows",
          [](Function& self, MatrixView X, Watch& watch, Recorder* recorder, std::size_t batch,
             std::size_t first_row) {
            for (std::size_t i = 0; i < X.rows && self.goes_on(watch); ++i) {
              if (self.call(X.row(i), watch).empty() || !recorder) continue;
              self.record(*recorder, [&](Row values, std::string_view note) {
                recorder->recorded(batch, first_row + i, {values.data(), 1, values.size()}, note);
              });
            }
          },
          "X"_a, "watch"_a, "recorder"_a = nullptr, "batch"_a = 0, "first_row"_a = 0)
      .def("take", &Function::take)
      .def("forget", &Function::forget);
  module.def("succeeded", [](MatrixView F, Row cv) {
    require(cv.size() == F.rows, "F and cv differ in their rows");
    py::array_t<bool> flags(static_cast<py::ssize_t>(F.rows));
    bool* const out = flags.mutable_data();
    for (std::size_t i = 0; i < F.rows; ++i)
      out[i] = !std::isnan(cv[i]) &&
               std::ranges::all_of(F.row(i), [](double f) { return std::isfinite(f); });
    return flags;
  });
  module.def(
      "violations",
      [](MatrixView G, MatrixView H, Row tolerances) {
        require(H.cols == tolerances.size(), "H must have ", tolerances.size(), " columns, got ",
                H.cols);
        if (G.rows != H.rows) throw py::value_error("G and H differ in their rows");
        Array cv(G.rows);
        for (std::size_t i = 0; i < G.rows; ++i)
          cv.mutable_data()[i] = violation(G.row(i), H.row(i), tolerances);
        return cv;
      },
      "G"_a, "H"_a, "tolerances"_a);
}

}  // namespace

void bind_evaluation(py::module_& module) {
  bind_function(module);
  py::class_<Evaluator>(module, "Evaluator").def("goes_on", &Evaluator::goes_on);
  py::class_<WatchedProblem, Evaluator>(module, "WatchedProblem")
      .def(py::init<const Problem&, Watch&, Recorder*>(), py::keep_alive<1, 2>(),
           py::keep_alive<1, 3>(), py::keep_alive<1, 4>());
  py::class_<FunctionEvaluator, Evaluator>(module, "FunctionEvaluator")
      .def(py::init<Function&, RunScreen&, Row, Watch&, Recorder*>(), py::keep_alive<1, 2>(),
           py::keep_alive<1, 3>(), py::keep_alive<1, 5>(), py::keep_alive<1, 6>())
      .def_readonly("is_batch_recorded", &FunctionEvaluator::is_batch_recorded)
      .def("all_succeeded", &FunctionEvaluator::all_succeeded)
      .def("admitted", &FunctionEvaluator::admitted);
  module.def(
      "sweep",
      [](Search& search, Evaluator& evaluator, std::size_t count, std::size_t batch_size) {
        std::optional<GilReleased> released;
        if (!dynamic_cast<FunctionEvaluator*>(&evaluator)) released.emplace();
        return search.sweep(evaluator, count, batch_size);
      },
      "search"_a, "evaluator"_a, "count"_a, "batch_size"_a);
}

}  // namespace manyfront::bindings
