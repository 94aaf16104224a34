#include <gnuradio/phasetrack/sweep_source.h>

#include "java_block.h"

namespace gr::phasetrack {
namespace {

class sweep_source_impl final : public configurable_block<sweep_source> {
 public:
  explicit sweep_source_impl(object&& java)
      : gr::sync_block("phasetrack_sweep_source", input_of(java), outputs_of(java, ports(), 1)),
        configurable_block(std::move(java), ports()) {}

 private:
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
