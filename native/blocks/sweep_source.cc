#include <gnuradio/phasetrack/sweep_source.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "java_block.h"

namespace gr::phasetrack {
namespace {

class sweep_source_impl final : public configurable_block<sweep_source> {
 public:
  explicit sweep_source_impl(object&& java)
      : gr::sync_block("phasetrack_sweep_source", input_of(java), outputs_of(java, ports(), 1)),
        configurable_block(std::move(java), ports()) {}

  bool start() override {
    d_due = clock::now();
    return java_block::start();
  }

  int work(int count, gr_vector_const_void_star& inputs, gr_vector_void_star& outputs) override {
    if (d_pace > 0) {
      count = std::clamp<double>(d_pace * step_seconds, 1, count);
      // The wait is cut up, so that a slow source can still be stopped.
      const seconds step(count / d_pace);
      const seconds wait = d_due + step - clock::now();
      std::this_thread::sleep_for(std::min(wait, seconds(2 * step_seconds)));
      if (wait > seconds(2 * step_seconds)) return 0;
      d_due += step;
      d_pace = d_java.get("pace");
    }
    return run(count, inputs, outputs);
  }

 private:
  using clock = std::chrono::steady_clock;
  using seconds = std::chrono::duration<double>;

  // In real time, samples come in pieces this long.
  static constexpr double step_seconds = 0.02;

  // Samples per second, or 0 for as fast as they are taken.
  double d_pace = d_java.get("pace");
  std::chrono::time_point<clock, seconds> d_due;

  static std::vector<std::string> ports() { return {"signal", "frequency"}; }
};

}  // namespace

sweep_source::sptr sweep_source::make(const value& sample_rate, const value& frequency,
                                      const value& rate, const value& snr, const settings& more) {
  return gnuradio::make_block_sptr<sweep_source_impl>(object::sweep(merged(
      more,
      {{"sample_rate", sample_rate}, {"frequency", frequency}, {"rate", rate}, {"snr", snr}})));
}

}  // namespace gr::phasetrack
