#include <gnuradio/phasetrack/tracker.h>

#include "java_block.h"

namespace gr::phasetrack {
namespace {

class tracker_impl final : public configurable_block<tracker> {
 public:
  tracker_impl(object&& java, const std::vector<std::string>& outputs)
      : gr::sync_block("phasetrack_tracker", input_of(java), outputs_of(java, outputs, 0)),
        configurable_block(std::move(java), outputs) {
    message_port_register_out(d_status_port);
    // Not in start(), which runs while a radio is already filling its buffers.
    checked(phasetrack_warm_up(d_java.handle()));
  }

  void seed(double phase, double frequency, double rate) override {
    checked(phasetrack_seed(d_java.handle(), phase, frequency, rate));
  }

  double delay(const std::string& output) override { return d_java.get(output + "_delay"); }

  tracker_status status() override {
    return {d_java.get("locked") != 0, d_java.get("snr"), d_java.get("frequency"),
            static_cast<uint64_t>(d_java.get("samples")),
            static_cast<uint64_t>(d_java.get("gaps"))};
  }

 private:
  void report() override {
    if (!pmt::is_null(message_subscribers(d_status_port))) {
      message_port_pub(d_status_port, d_java.status());
    }
  }

  const pmt::pmt_t d_status_port = pmt::mp("status");
};

}  // namespace

tracker::sptr tracker::make(const value& sample_rate, const value& bandwidth,
                            const std::vector<std::string>& outputs, const settings& more) {
  const settings all = merged(more, {{"sample_rate", sample_rate}, {"bandwidth", bandwidth}});
  return gnuradio::make_block_sptr<tracker_impl>(object::tracker(all, outputs), outputs);
}

}  // namespace gr::phasetrack
