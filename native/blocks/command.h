#pragma once

#include <gnuradio/phasetrack/settings.h>
#include <pmt/pmt.h>

#include <array>
#include <optional>
#include <vector>

namespace gr::phasetrack {

/// Returns a real number, or a tuple, vector, f32vector or f64vector of them, as a list.
std::optional<std::vector<double>> numbers_in(const pmt::pmt_t& item);

/// A message on a `command` port, as tracker_control.h describes it.
struct command {
  /// Throws std::invalid_argument. Unless `seedable`, seed is a setting like any other.
  command(const pmt::pmt_t& message, bool seedable);

  settings changes;
  bool reset = false;
  std::optional<std::array<double, 3>> seed;
};

}  // namespace gr::phasetrack
