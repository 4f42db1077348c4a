// A user's Python function of one design, called row by row.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "designs.hpp"
#include "entries.hpp"
#include "outputs.hpp"
#include "watch.hpp"

namespace manyfront::bindings {

/// It needs the GIL. The values of a design are a row of F, G, H and cv, and are kept until take().
class Function {
 public:
  /// `read_carefully(output)` gives F, G and H as one vector, and the kept outputs, where the quick
  /// reading does not. `reason_for(error)` gives the text under which an exception counts as a
  /// failed evaluation, or None if it ends the run.
  Function(py::object func, const py::object& form, const py::object& outputs, Row tolerances,
           py::object read_carefully, py::object reason_for)
      : func_(std::move(func)),
        read_carefully_(std::move(read_carefully)),
        reason_for_(std::move(reason_for)),
        make_design_(form),
        reader_(outputs),
        tolerances_(to_vector(tolerances)),
        values_(0, reader_.width() + 1) {}

  const QuickReader& reader() const { return reader_; }
  bool goes_on(const Watch& watch) const { return watch.goes_on() && !has_error(); }
  bool has_error() const { return !error_.is_none(); }

  /// The design's values, until the next call; none if an exception ends the run.
  Row call(Row x, Watch& watch) {
    const std::size_t row = values_.rows();
    values_.resize(row + 1);
    const MutableRow values = values_.row(row);
    const bool allowed = std::exchange(watch.allows_interrupt, true);
    py::object& kept = latest_kept_ = latest_reason_ = py::none();
    try {
      compute(x, values, kept);
    } catch (py::error_already_set& raised) {
      note_exception(raised, values);
    }
    watch.allows_interrupt = allowed;
    if (!error_.is_none()) {
      values_.resize(row);
      return {};
    }
    if (reader_.keeps_outputs()) kept_.append(kept);
    watch.note_evaluation(has_succeeded(values));
    return values;
  }

  /// Calls write(values without cv, note) for the latest evaluation, and flushes the recorder. An
  /// exception, as from a full disk, ends the run.
  template <class Write>
  void record(Recorder& recorder, const Write& write) {
    try {
      const Row values = values_.row(values_.rows() - 1).first(reader_.width());
      write(values, recorder.note(latest_reason_, latest_kept_));
      recorder.flush();
    } catch (py::error_already_set& raised) {
      error_ = with_traceback(raised);
    }
  }

  bool has_succeeded(Row values) const {
    return !std::isnan(values.back()) &&
           std::ranges::all_of(reader_.F(values), [](double f) { return std::isfinite(f); });
  }

  /// The values so far, the kept outputs of each row or None, the reasons of failures by row, and
  /// the exception that ended them or None.
  py::tuple take() {
    py::tuple taken = py::make_tuple(to_array(values_), kept_, std::exchange(reasons_, py::dict()),
                                     std::exchange(error_, py::none()));
    forget();
    return taken;
  }

  void forget() {
    values_.resize(0);
    kept_ = py::list();
  }

 private:
  void compute(Row x, MutableRow values, py::object& kept) const {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();  // compiled functions never look
    const py::object output = called(func_, make_design_(x));
    const MutableRow numbers = values.first(reader_.width());
    if (!reader_.read(output.ptr(), numbers, kept)) {
      const py::tuple parts = called(read_carefully_, output);
      require(reader_.read_vector(parts[0].ptr(), numbers), "the careful reading gave no vector");
      kept = parts[1];
    }
    values.back() = violation(reader_.G(Row(values)), reader_.H(Row(values)), tolerances_);
  }

  void note_exception(const py::error_already_set& raised, MutableRow values) {
    try {
      const py::object reason = called(reason_for_, with_traceback(raised));
      if (reason.is_none()) {
        error_ = raised.value();
        return;
      }
      reasons_[py::int_(values_.rows() - 1)] = latest_reason_ = reason;
      std::ranges::fill(values, std::nan(""));
      values.back() = violation(reader_.G(Row(values)), reader_.H(Row(values)), tolerances_);
    } catch (py::error_already_set& interrupt) {
      error_ = with_traceback(interrupt);
    }
  }

  static py::object with_traceback(const py::error_already_set& raised) {
    if (raised.trace()) PyException_SetTraceback(raised.value().ptr(), raised.trace().ptr());
    return raised.value();
  }

  py::object func_, read_carefully_, reason_for_;
  DesignMaker make_design_;
  QuickReader reader_;
  std::vector<double> tolerances_;
  Matrix values_;
  py::list kept_;
  py::dict reasons_;
  py::object error_ = py::none(), latest_kept_, latest_reason_;
};

}  // namespace manyfront::bindings
