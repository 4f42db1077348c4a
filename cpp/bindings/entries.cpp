#include "entries.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>

#include "function.hpp"

namespace manyfront::bindings {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr auto kCrcTables = [] {
  std::array<std::array<std::uint32_t, 256>, 8> tables{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t remainder = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) remainder = remainder >> 1 ^ (remainder & 1) * 0xedb88320;
      table[byte] = remainder;
    }
  }
  return tables;
}();

// The CRC-32 of zlib, eight bytes at a time.
std::uint32_t crc_of(std::string_view bytes) {
  std::uint32_t crc = ~0u;
  for (; bytes.size() >= 8; bytes.remove_prefix(8)) {
    std::uint64_t word;
    std::memcpy(&word, bytes.data(), 8);
    word ^= std::exchange(crc, 0);
    for (int i = 0; i < 8; ++i) crc ^= kCrcTables[7 - i][word >> 8 * i & 255];
  }
  for (const unsigned char byte : bytes) crc = crc >> 8 ^ kCrcTables[0][(crc ^ byte) & 255];
  return ~crc;
}

struct Entry {
  char tag = 0;
  std::size_t rows = 1, count = 1, batch = 0, first_row = 0, end = 0;
  std::string_view proposals, designs, values, tail;
};

class EntryReader {
 public:
  EntryReader(std::string_view bytes, std::size_t n_var, std::size_t n_values)
      : bytes_(bytes), n_var_(n_var), n_values_(n_values) {}

  /// Nothing if it is cut short or changed.
  std::optional<Entry> at(std::size_t start) {
    rest_ = bytes_.substr(start);
    is_whole_ = !rest_.empty() && rest_[0] != 0;
    Entry entry;
    entry.tag = is_whole_ ? take(1, 1)[0] : 0;
    const bool has_designs = entry.tag == 'p' || entry.tag == 'e';
    if (has_designs) entry.tag = entry.tag == 'p' ? 'P' : 'E';
    if (entry.tag == 'V') entry.batch = number(), entry.first_row = number();
    if (entry.tag == 'P' || entry.tag == 'V') entry.rows = number();
    if (entry.tag == 'P') entry.count = number();
    if (entry.tag == 'P' || entry.tag == 'E') entry.proposals = take(entry.rows, 8 * n_var_);
    if (has_designs) entry.designs = take(entry.rows, 8 * n_var_);
    if (entry.tag == 'V' || entry.tag == 'E') entry.values = take(entry.rows, 8 * n_values_);
    entry.tail = take(number(), 1);
    const std::size_t size = bytes_.size() - rest_.size() - start;
    const std::string_view check = take(4, 1);
    if (!is_whole_) return {};
    const std::uint32_t crc = crc_of(bytes_.substr(start, size));
    if (std::memcmp(&crc, check.data(), 4) != 0) return {};
    entry.end = start + size + 4;
    return entry;
  }

 private:
  std::string_view take(std::size_t count, std::size_t width) {
    is_whole_ = is_whole_ && count <= rest_.size() / width;
    const std::string_view part = rest_.substr(0, is_whole_ ? count * width : 0);
    rest_.remove_prefix(part.size());
    return part;
  }

  std::size_t number() {
    std::size_t value = 0;
    for (int shift = 0; shift < 63; shift += 7) {
      const std::string_view byte = take(1, 1);
      if (byte.empty()) break;
      value |= static_cast<std::size_t>(byte[0] & 127) << shift;
      if (!(byte[0] & 128)) break;
    }
    return value;
  }

  std::string_view bytes_, rest_;
  std::size_t n_var_, n_values_;
  bool is_whole_ = true;
};

Array joined_rows(std::span<const Entry> entries, std::string_view Entry::* part,
                  std::size_t width) {
  std::size_t size = 0;
  for (const Entry& entry : entries) size += (entry.*part).size();
  Array rows = new_array(size / 8 / width, width);
  auto* out = reinterpret_cast<char*>(rows.mutable_data());
  for (const Entry& entry : entries) out = std::ranges::copy(entry.*part, out).out;
  return rows;
}

// How many entries make a whole batch that is proposed and then recorded in order; 0 if none do.
std::size_t whole_batch(std::span<const Entry> entries) {
  if (entries.empty() || entries[0].tag != 'P') return !entries.empty() && entries[0].tag == 'E';
  std::size_t used = 1, row = 0;
  for (; row < entries[0].count; row += entries[used++].rows) {
    const bool continues = used < entries.size() && entries[used].tag == 'V' &&
                           entries[used].batch == 0 && entries[used].first_row == row;
    if (!continues) return 0;
  }
  return row == entries[0].rows && row > 0 ? used : 0;
}

// Returns the events, and the place after the last whole entry. An event is its tag, two numbers,
// the proposals, their own designs by row, the values, and the tails by row. Whole batches of one
// size that follow each other become one event 'E', whose first number is that size.
py::tuple read_entries(std::string_view bytes, std::size_t n_var, std::size_t n_values) {
  std::vector<Entry> all;
  EntryReader reader(bytes, n_var, n_values);
  std::size_t end = 0;
  while (const std::optional<Entry> entry = reader.at(end)) end = all.emplace_back(*entry).end;
  py::list events;
  for (std::span<const Entry> rest = all; !rest.empty();) {
    const Entry& first = rest[0];
    std::size_t used = 0;
    while (const std::size_t more = whole_batch(rest.subspan(used))) {
      if (rest[used].rows != first.rows) break;
      used += more;
    }
    const char tag = used ? 'E' : first.tag;
    const std::span<const Entry> entries = rest.first(std::max<std::size_t>(used, 1));
    rest = rest.subspan(entries.size());
    py::dict designs, tails;
    std::size_t n_proposed = 0, n_recorded = 0;
    for (const Entry& entry : entries) {
      if (!entry.designs.empty())
        designs[py::int_(n_proposed)] = joined_rows({&entry, 1}, &Entry::designs, n_var);
      if (!entry.tail.empty()) tails[py::int_(n_recorded)] = py::bytes(entry.tail);
      n_proposed += entry.proposals.empty() ? 0 : entry.rows;
      n_recorded += entry.values.empty() ? 0 : entry.rows;
    }
    events.append(py::make_tuple(tag, tag == 'V' ? first.batch : first.count, first.first_row,
                                 joined_rows(entries, &Entry::proposals, n_var), designs,
                                 joined_rows(entries, &Entry::values, n_values), tails));
  }
  return py::make_tuple(events, end);
}

}  // namespace

void Recorder::proposed(MatrixView proposals, MatrixView designs, std::size_t count) {
  bool all_follow = true;
  for (std::size_t i = 0; i < proposals.rows; ++i)
    all_follow = all_follow && follows(proposals.row(i), designs.row(i));
  begin(all_follow ? 'P' : 'p');
  add(proposals.rows), add(count), add(proposals.values());
  if (!all_follow) add(designs.values());
  end({});
}

void Recorder::recorded(std::size_t batch, std::size_t first_row, MatrixView values,
                        std::string_view note) {
  begin('V');
  add(batch), add(first_row), add(values.rows), add(values.values());
  end(note);
}

void Recorder::evaluated(Row proposal, Row design, Row values, std::string_view note) {
  const bool is_own = !follows(proposal, design);
  begin(is_own ? 'e' : 'E');
  add(proposal);
  if (is_own) add(design);
  add(values);
  end(note);
}

void Recorder::other(char tag, std::string_view body) { begin(tag), end(body); }

std::string Recorder::note(const py::object& reason, const py::object& kept) const {
  return reason.is_none() && kept.is_none()
             ? ""
             : called(note_for_, py::make_tuple(reason, kept)).cast<std::string>();
}

void Recorder::flush() {
  if (!sink_.is_none() && !bytes_.empty()) called(sink_, take());
}

py::bytes Recorder::take() {
  py::bytes taken(bytes_);
  bytes_.clear();
  return taken;
}

bool Recorder::follows(Row proposal, Row design) {
  if (is_exact_) return true;
  encoding_.decode(proposal, decoded_);
  return std::ranges::equal(decoded_, design);
}

void Recorder::begin(char tag) {
  start_ = bytes_.size();
  bytes_ += tag;
}

void Recorder::add(std::size_t number) {
  for (; number >= 128; number >>= 7) bytes_ += static_cast<char>(number | 128);
  bytes_ += static_cast<char>(number);
}

void Recorder::add(Row values) {
  bytes_.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
}

void Recorder::end(std::string_view tail) {
  add(tail.size());
  bytes_ += tail;
  const std::uint32_t crc = crc_of(std::string_view(bytes_).substr(start_));
  bytes_.append(reinterpret_cast<const char*>(&crc), 4);
}

void bind_entries(py::module_& module) {
  py::class_<Recorder>(module, "Recorder")
      .def(py::init<const Encoding&, bool, py::object, py::object>())
      .def("proposed",
           [](Recorder& self, MatrixView proposals, MatrixView designs, std::size_t count) {
             require(designs.rows == proposals.rows, "wrong size");
             self.proposed(proposals, designs, count);
           })
      .def("recorded", &Recorder::recorded)
      .def("other", &Recorder::other)
      .def("size", &Recorder::size)
      .def("take", &Recorder::take);
  module.def("read_entries", read_entries);
}

}  // namespace manyfront::bindings
