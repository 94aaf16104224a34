#include <gnuradio/phasetrack/tracker.h>

#include "decimating.h"
#include "java_block.h"

namespace gr::phasetrack {
namespace {

class tracker_impl final : public configurable_block<tracker> {
 public:
  tracker_impl(object&& java, const std::vector<std::string>& outputs)
      : gr::sync_block("phasetrack_tracker", input_of(java), outputs_of(java, outputs, 0)),
        configurable_block(std::move(java), outputs) {
    for (const char* port : {"status", "tune", "shift"}) message_port_register_out(pmt::mp(port));
    set_fixed_rate(d_decimation == 1);
    decimating::declare_rate(*this, d_decimation);
    // Not in start(), which runs while a radio is already filling its buffers.
    checked(phasetrack_warm_up(d_java.handle()));
  }

  // A flowgraph calls this just before it makes its buffers, on each start and each unlock().
  bool check_topology(int, int) override {
    if (d_decimation > 1) decimating::size_input(*this, d_sample_rate);
    return true;
  }

  bool start() override {
    decimating::declare_rate(*this, d_decimation);
    return java_block::start();
  }

  // Samples are taken as they come, so that status flows and a stream's last item is made.
  void forecast(int items, gr_vector_int& needed) override {
    needed[0] = d_decimation == 1 ? items : 1;
  }

  int general_work(int room, gr_vector_int& available, gr_vector_const_void_star& inputs,
                   gr_vector_void_star& outputs) override {
    if (d_decimation > 1 && decimating::is_unread(*this)) return WORK_DONE;
    // Wherever they start, n times `decimation` samples make n items.
    const int count = std::min<int64_t>(available[0], room * d_decimation);
    const int made = run(count, inputs, outputs);
    if (made != WORK_DONE) consume_each(count);
    return made;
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

  double get(const std::string& name) override { return d_java.get(name); }

  pmt::pmt_t status_message() override { return d_java.status(); }

 private:
  const int64_t d_decimation = d_java.get("decimation");
  const double d_sample_rate = d_java.get("sample_rate");
};

}  // namespace

tracker::sptr tracker::make(const value& sample_rate, const value& bandwidth,
                            const std::vector<std::string>& outputs, const settings& more) {
  const settings all = merged(more, {{"sample_rate", sample_rate}, {"bandwidth", bandwidth}});
  return gnuradio::make_block_sptr<tracker_impl>(object::tracker(all, outputs), outputs);
}

}  // namespace gr::phasetrack
