// Finds which of a block's message outputs are connected. Both trackers use it.
#pragma once

#include <gnuradio/basic_block.h>
#include <pmt/pmt.h>

#include <vector>

namespace gr::phasetrack {

/// Returns a vector of their names.
inline pmt::pmt_t heard_ports(gr::basic_block& block) {
  const pmt::pmt_t ports = block.message_ports_out();
  std::vector<pmt::pmt_t> heard;
  for (size_t n = 0; n < pmt::length(ports); n++) {
    const pmt::pmt_t port = pmt::vector_ref(ports, n);
    if (!pmt::is_null(block.message_subscribers(port))) heard.push_back(port);
  }
  const pmt::pmt_t names = pmt::make_vector(heard.size(), pmt::PMT_NIL);
  for (size_t n = 0; n < heard.size(); n++) pmt::vector_set(names, n, heard[n]);
  return names;
}

}  // namespace gr::phasetrack
