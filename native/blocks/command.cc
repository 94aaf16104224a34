#include "command.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace gr::phasetrack {
namespace {

std::optional<double> number_in(const pmt::pmt_t& item) {
  if (pmt::is_uint64(item)) return pmt::to_uint64(item);
  if (pmt::is_integer(item) || pmt::is_real(item)) return pmt::to_double(item);
  return std::nullopt;
}

bool is_entry(const pmt::pmt_t& item) {
  return pmt::is_pair(item) && pmt::is_symbol(pmt::car(item));
}

// A dict is a list of pairs.
std::vector<pmt::pmt_t> entries_in(pmt::pmt_t message) {
  if (is_entry(message)) return {message};
  std::vector<pmt::pmt_t> entries;
  for (; !pmt::is_null(message); message = pmt::cdr(message)) {
    if (!pmt::is_pair(message) || !is_entry(pmt::car(message))) {
      throw std::invalid_argument(
          "a command is a dict or a pair with symbols for keys, or the symbol reset.");
    }
    entries.push_back(pmt::car(message));
  }
  return entries;
}

std::array<double, 3> seed_in(const pmt::pmt_t& item) {
  const std::vector<double> given = numbers_in(item).value_or(std::vector<double>());
  if (given.size() < 2 || given.size() > 3 ||
      !std::all_of(given.begin(), given.end(), [](double x) { return std::isfinite(x); })) {
    throw std::invalid_argument(
        "seed takes phase (rad), frequency (Hz) and optionally rate (Hz/s).");
  }
  return {given[0], given[1], given.size() > 2 ? given[2] : 0};
}

value value_in(const std::string& name, const pmt::pmt_t& item) {
  if (pmt::is_null(item)) return {};
  if (pmt::is_symbol(item)) return pmt::symbol_to_string(item);
  if (pmt::is_bool(item)) return pmt::to_bool(item);
  const auto numbers = numbers_in(item);
  if (!numbers) throw std::invalid_argument("'" + name + "' takes a number, a bool or a symbol.");
  std::string joined;
  for (const double number : *numbers) joined += (joined.empty() ? "" : " ") + value(number).text();
  return joined;
}

}  // namespace

std::optional<std::vector<double>> numbers_in(const pmt::pmt_t& item) {
  if (const auto number = number_in(item)) return std::vector<double>{*number};
  if (pmt::is_f64vector(item)) return pmt::f64vector_elements(item);
  if (pmt::is_f32vector(item)) {
    const std::vector<float> floats = pmt::f32vector_elements(item);
    return std::vector<double>(floats.begin(), floats.end());
  }
  const bool tuple = pmt::is_tuple(item);
  if (!tuple && !pmt::is_vector(item)) return std::nullopt;
  std::vector<double> numbers;
  for (size_t i = 0; i < pmt::length(item); i++) {
    const auto number = number_in(tuple ? pmt::tuple_ref(item, i) : pmt::vector_ref(item, i));
    if (!number) return std::nullopt;
    numbers.push_back(*number);
  }
  return numbers;
}

command::command(const pmt::pmt_t& message, bool seedable) {
  if (pmt::eq(message, pmt::mp("reset"))) {
    reset = true;
    return;
  }
  for (const pmt::pmt_t& entry : entries_in(message)) {
    const std::string name = pmt::symbol_to_string(pmt::car(entry));
    if (name == "reset") {
      reset = true;
    } else if (name == "seed" && seedable) {
      seed = seed_in(pmt::cdr(entry));
    } else {
      changes.emplace(name, value_in(name, pmt::cdr(entry)));
    }
  }
}

}  // namespace gr::phasetrack
