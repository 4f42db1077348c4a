// The entries of a checkpoint. python/manyfront/_loop/entries.py describes their layout.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "arrays.hpp"
#include "manyfront/encoding.hpp"

namespace manyfront::bindings {

/// Collects entries as bytes. Only flush() and the constructor need the GIL.
class Recorder {
 public:
  /// `sink(bytes)` writes them at each flush(). If it is None, they wait for take().
  /// `note_for(reason, kept)` gives the note of one evaluation.
  Recorder(const Encoding& encoding, bool is_exact, py::object sink, py::object note_for)
      : encoding_(encoding),
        is_exact_(is_exact),
        sink_(std::move(sink)),
        note_for_(std::move(note_for)),
        decoded_(encoding.size()) {}

  void proposed(MatrixView proposals, MatrixView designs, std::size_t count);
  void recorded(std::size_t batch, std::size_t first_row, MatrixView values, std::string_view note);
  void evaluated(Row proposal, Row design, Row values, std::string_view note);
  void other(char tag, std::string_view body);

  /// Empty if there is no reason and no kept output.
  std::string note(const py::object& reason, const py::object& kept) const;
  void flush();
  py::bytes take();
  std::size_t size() const { return bytes_.size(); }

 private:
  bool follows(Row proposal, Row design);
  void begin(char tag);
  void add(std::size_t number);
  void add(Row values);
  void end(std::string_view tail);

  Encoding encoding_;
  bool is_exact_;
  py::object sink_, note_for_;
  std::vector<double> decoded_;
  std::string bytes_;
  std::size_t start_ = 0;
};

}  // namespace manyfront::bindings
