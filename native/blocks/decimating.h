// What the scheduler must be told of a tracker that decimates. Both trackers use it.
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>

#include <algorithm>
#include <cstdint>

namespace gr::phasetrack::decimating {

/// Call this before a flowgraph makes its buffers, and declare_rate() once it has.
///
/// GNU Radio gives a block's input room for twice the inverse of its relative rate, which could be
/// gigabytes. A tracker takes any number of samples at a time, so for the moment it declares the
/// rate that gets it a useful buffer. Calls of 10 ms spread the cost of each, and add little delay.
inline void size_input(gr::block& block, double sample_rate) {
  constexpr double seconds = 0.01;
  constexpr double most_samples = 32768;
  block.set_relative_rate(1, std::clamp(sample_rate * seconds, 1.0, most_samples));
}

/// Declares the true rate. The scheduler would starve a block with no outputs unless that is 1.
inline void declare_rate(gr::block& block, uint64_t decimation) {
  const bool is_sink = block.detail() && block.detail()->noutputs() == 0;
  block.set_relative_rate(1, is_sink ? 1 : decimation);
}

/// Returns whether every output's reader has finished, as a Head does. The scheduler would notice
/// only once a buffer was full, which could take days.
inline bool is_unread(const gr::block& block) {
  const block_detail_sptr detail = block.detail();
  for (int port = 0; port < detail->noutputs(); port++) {
    const buffer_sptr output = detail->output(port);
    const gr::thread::scoped_lock guard(*output->mutex());
    if (!output->done()) return false;
  }
  return detail->noutputs() > 0;
}

}  // namespace gr::phasetrack::decimating
