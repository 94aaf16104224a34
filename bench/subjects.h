#pragma once

#include <gnuradio/phasetrack/settings.h>

#include <complex>
#include <memory>
#include <optional>
#include <string>

constexpr int buffer_size = 8192;

/// In cycles per sample. A whole number of cycles fills a buffer.
constexpr double tone_frequency = 83.0 / buffer_size;

/// Something to time, with what is needed to check it. Sample rates are all 1.
class subject {
 public:
  virtual ~subject() = default;

  /// Takes one buffer. The sample before it is readable too.
  virtual void work(const std::complex<float>* input) = 0;

  /// Item n of the last buffer's outputs, in cycles per sample and in radians.
  virtual double frequency(int n) const = 0;
  virtual std::optional<double> phase(int /*n*/) const { return std::nullopt; }

  virtual bool locked() const { return true; }
  virtual long events() const { return 0; }
};

/**
 * Makes a pll, quadrature, quadrature_fir, liquid, copy or tracker.
 *
 * Besides its settings, a tracker takes `outputs` (names between commas), `connected` (how many of
 * them) and `seeded` (to start it on the tone).
 */
std::unique_ptr<subject> make_subject(const std::string& kind, gr::phasetrack::settings options);
