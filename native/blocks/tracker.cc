#include <gnuradio/phasetrack/tracker.h>

#include <chrono>

#include "java_block.h"

namespace gr::phasetrack {
namespace {

class tracker_impl final : public configurable_block<tracker> {
 public:
  tracker_impl(object&& java, const std::vector<std::string>& outputs)
      : gr::sync_block("phasetrack_tracker", input_of(java), outputs_of(java, outputs, 0)),
        configurable_block(std::move(java), outputs, true) {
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
            static_cast<uint64_t>(d_java.get("samples")), gaps()};
  }

 private:
  using clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds status_period{100};

  uint64_t gaps() const { return d_java.get("gaps"); }

  void worked(bool had_event, bool had_tag) override {
    const clock::time_point now = clock::now();
    if (!had_event && now < d_status_due && !(had_tag && gaps() != d_reported_gaps)) return;
    d_status_due = now + status_period;
    if (pmt::is_null(message_subscribers(d_status_port))) return;

    const tracker_status latest = status();
    d_reported_gaps = latest.gaps;
    pmt::pmt_t dict = pmt::make_dict();
    dict = pmt::dict_add(dict, pmt::mp("gaps"), pmt::from_uint64(latest.gaps));
    dict = pmt::dict_add(dict, pmt::mp("samples"), pmt::from_uint64(latest.samples));
    dict = pmt::dict_add(dict, pmt::mp("frequency"), pmt::from_double(latest.frequency));
    dict = pmt::dict_add(dict, pmt::mp("snr"), pmt::from_double(latest.snr));
    dict = pmt::dict_add(dict, pmt::mp("locked"), pmt::from_bool(latest.locked));
    message_port_pub(d_status_port, dict);
  }

  const pmt::pmt_t d_status_port = pmt::mp("status");
  clock::time_point d_status_due;
  uint64_t d_reported_gaps = 0;
};

}  // namespace

tracker::sptr tracker::make(const value& sample_rate, const value& bandwidth,
                            const std::vector<std::string>& outputs, const settings& more) {
  const settings all = merged(more, {{"sample_rate", sample_rate}, {"bandwidth", bandwidth}});
  return gnuradio::make_block_sptr<tracker_impl>(object::tracker(all, outputs), outputs);
}

}  // namespace gr::phasetrack
