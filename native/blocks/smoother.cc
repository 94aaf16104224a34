#include <gnuradio/phasetrack/smoother.h>

#include "java_block.h"

namespace gr::phasetrack {
namespace {

class smoother_impl final : public configurable_block<smoother> {
 public:
  explicit smoother_impl(object&& java)
      : gr::sync_block("phasetrack_smoother", input_of(java), outputs_of(java, {"output"}, 1)),
        configurable_block(std::move(java), {"output"}) {}

  double delay() override { return d_java.get("output_delay"); }
};

}  // namespace

smoother::sptr smoother::make(const value& sample_rate, const value& bandwidth,
                              const value& differences, const settings& more) {
  return gnuradio::make_block_sptr<smoother_impl>(object::smoother(merged(
      more,
      {{"sample_rate", sample_rate}, {"bandwidth", bandwidth}, {"differences", differences}})));
}

}  // namespace gr::phasetrack
