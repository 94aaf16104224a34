#pragma once

#include <gnuradio/phasetrack/settings.h>
#include <phasetrack.h>
#include <pmt/pmt.h>

#include <map>
#include <string>
#include <vector>

namespace gr::phasetrack {

/// Returns a C function's result. Throws std::invalid_argument if it was refused, and
/// std::runtime_error if it failed otherwise.
int checked(int result);

/// Owns one object of the C API.
class object {
 public:
  static object tracker(const settings& values, const std::vector<std::string>& outputs);
  static object smoother(const settings& values);
  static object sweep(const settings& values);
  static object recorder(const settings& values);

  object(object&& other) noexcept : d_handle(std::exchange(other.d_handle, 0)) {}
  ~object();

  phasetrack_handle handle() const { return d_handle; }
  void set(const settings& changes) const;
  double get(const std::string& name) const;

  /// Sends the fields of phasetrack_private_tell().
  void tell(const std::map<std::string, pmt::pmt_t>& fields) const;

  /// A tracker's status message.
  pmt::pmt_t status() const;

  /// The oldest waiting message, as a pair of its port and its value.
  pmt::pmt_t next_message() const;

 private:
  object() = default;

  phasetrack_handle d_handle = 0;
};

}  // namespace gr::phasetrack
