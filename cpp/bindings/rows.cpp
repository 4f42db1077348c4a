// The plain lines of a large text table. python/manyfront/io/_bulk.py deals with all others.
#include <charconv>
#include <cmath>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "arrays.hpp"

namespace manyfront::bindings {
namespace {

enum class Content { nothing, number, anything };

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_blank(char c) { return c == ' ' || c == '\t'; }

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

// NaN unless all of the text is a finite number.
double finite_number(std::string_view text) {
  double value = 0;
#ifdef __cpp_lib_to_chars
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const bool is_whole = error == std::errc() && end == text.data() + text.size();
#else  // strtod would depend on the locale
  value = PyOS_string_to_double(std::string(text).c_str(), nullptr, nullptr);
  const bool is_whole = !PyErr_Occurred();
  PyErr_Clear();
#endif
  return is_whole && std::isfinite(value) ? value : NAN;
}

double plain_number(std::string_view cell, char mark) {
  if (cell.size() > 1 && cell[0] == '+' && cell[1] != '-') cell.remove_prefix(1);
  if (cell.empty()) return NAN;
  if (mark == '.') return finite_number(cell);
  std::string spelled(cell);
  for (std::size_t i = 0; i < cell.size(); ++i) {
    if (cell[i] == '.' || (cell[i] == mark && !is_digit(spelled[i + 1]))) return NAN;
    if (cell[i] == mark) spelled[i] = '.';
  }
  return finite_number(spelled);
}

// Whether digits would be lost in a number, as in 007 or an identifier of 16 digits.
bool is_identifier(std::string_view cell) {
  std::size_t digits = 0;
  while (digits < cell.size() && is_digit(cell[digits])) ++digits;
  return digits >= 16 || (digits > 1 && cell[0] == '0');
}

// Says whether the line is plain: no comment, and no quotation marks but those around a cell.
bool split_line(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
  cells.clear();
  const std::string_view bare = trimmed(line);
  if (bare.empty() || std::string_view("%/!").find(bare[0]) != bare.npos) return false;
  if (line.find('#') != line.npos) return false;
  const bool has_quotes = line.find('"') != line.npos;
  if (delimiter == ' ') {
    for (line = bare; !line.empty(); line = trimmed(line.substr(cells.back().size()))) {
      std::size_t end = 0;
      while (end < line.size() && !is_blank(line[end])) ++end;
      cells.push_back(line.substr(0, end));
    }
    return !has_quotes;
  }
  for (std::size_t end = 0; end != line.npos; line.remove_prefix(end + 1)) {
    const bool is_quoted = has_quotes && line.starts_with('"');
    const std::size_t closing = is_quoted ? line.find('"', 1) : 0;
    if (closing == line.npos) return false;
    end = line.find(delimiter, closing);
    std::string_view cell = line.substr(0, end);
    if (is_quoted && cell.size() != closing + 1) return false;
    if (is_quoted) cell = cell.substr(1, closing - 1);
    if (has_quotes && cell.find('"') != cell.npos) return false;
    cells.push_back(trimmed(cell));
  }
  return true;
}

// `kinds` has a Content for each column. Returns a row of numbers for each plain line, the indices
// of those lines, the text of each column that may hold anything, and the other lines by their
// index. `with_neighbours`, the first plain line after another kind and the last line count as
// others.
py::tuple scan_rows(std::string_view text, char delimiter, char mark, std::string_view kinds,
                    bool with_neighbours) {
  std::vector<double> values, row(kinds.size());
  std::vector<std::int64_t> indices;
  std::map<std::size_t, std::string> texts;
  std::vector<std::string_view> cells;
  py::dict others;
  bool follows_plain = false;
  for (std::int64_t index = 0; !text.empty(); ++index) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    bool is_plain = split_line(line, delimiter, cells) && cells.size() == kinds.size();
    for (std::size_t j = 0; is_plain && j < kinds.size(); ++j) {
      const auto content = static_cast<Content>(kinds[j]);
      const bool is_label = content == Content::anything && is_identifier(cells[j]);
      row[j] = is_label ? NAN : plain_number(cells[j], mark);
      is_plain = content == Content::number ? !std::isnan(row[j])
                                            : content == Content::anything || cells[j].empty();
    }
    if (is_plain && (!with_neighbours || (follows_plain && !text.empty()))) {
      values.insert(values.end(), row.begin(), row.end());
      indices.push_back(index);
      for (std::size_t j = 0; j < kinds.size(); ++j) {
        if (static_cast<Content>(kinds[j]) == Content::anything) (texts[j] += cells[j]) += '\n';
      }
    } else {
      others[py::int_(index)] = py::str(line.data(), line.size());
    }
    follows_plain = is_plain;
  }
  return py::make_tuple(py::array_t<double>({indices.size(), kinds.size()}, values.data()),
                        py::array_t<std::int64_t>(indices.size(), indices.data()), texts, others);
}

bool has_control_characters(std::string_view text) {
  unsigned char found = 0;
  for (const unsigned char c : text) found |= (c < 32) & (c != '\t') & (c != '\n');
  return found;
}

}  // namespace

void bind_rows(py::module_& module) {
  module.def("scan_rows", scan_rows);
  module.def("has_control_characters", has_control_characters);
}

}  // namespace manyfront::bindings
