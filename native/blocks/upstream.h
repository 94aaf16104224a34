// Finds how the rate and the frequency change between a radio and a block. Both trackers use it.
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>
#include <pmt/pmt.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>
#include <string>
#include <typeinfo>
#include <vector>

namespace gr::phasetrack {

/// The blocks upstream of a running block, as Upstream.java describes them.
class upstream {
 public:
  explicit upstream(const gr::block& block) { visit_inputs(block, {}); }

  pmt::pmt_t to_pmt() const {
    std::vector<double> ratios = d_sources;
    ratios.insert(ratios.end(), d_writers.begin(), d_writers.end());
    if (ratios.empty()) ratios.push_back(1);
    pmt::pmt_t dict = pmt::make_dict();
    dict = pmt::dict_add(dict, pmt::mp("origin"), pmt::mp(d_origin));
    dict = pmt::dict_add(dict, pmt::mp("ratios"), pmt::init_f64vector(ratios.size(), ratios));
    dict = pmt::dict_add(dict, pmt::mp("measured"), pmt::from_bool(d_measured));
    dict = pmt::dict_add(dict, pmt::mp("stored"), pmt::from_bool(d_file || d_only_vectors));
    dict = pmt::dict_add(dict, pmt::mp("shifted"), pmt::from_bool(d_shifted));
    return pmt::dict_add(dict, pmt::mp("rounding"), pmt::from_double(d_rounding));
  }

 private:
  // The way from one block's output to our input.
  struct path {
    double items = 1;    // Our samples for each of its items.
    double samples = 1;  // Our samples for each of its samples.
    double rounding = 0;
  };

  static bool has(const std::string& text, const char* part) {
    return text.find(part) != std::string::npos;
  }

  // These change the size of an item, and so their relative rate is no change of sample rate.
  static bool repacks(const std::string& name) {
    return has(name, "interleaved_") || has(name, "stream_to_vector") ||
           has(name, "vector_to_stream");
  }

  // These move frequencies, and leave rx_freq as it was. A product of two streams is a mixer.
  static bool shifts(const std::string& name) {
    for (const char* part :
         {"xlating", "rotator", "channelizer", "conjugate", "freqshift", "doppler"}) {
      if (has(name, part)) return true;
    }
    return name == "multiply" || name == "multiply_cc" || name == "phasetrack_tracker" ||
           name == "phasetrack_tracker_zmq";
  }

  static double exact_rate(const gr::block& block) {
    const gr::thread::scoped_lock guard(*block.detail()->input(0)->mutex());
    return 1.0 / block.relative_rate_d();
  }

  void visit_inputs(const gr::block& block, const path& way) {
    const block_detail_sptr detail = block.detail();
    for (int port = 0; detail && port < detail->ninputs(); port++) {
      const block_sptr writer = detail->input(port)->buffer()->link();
      if (writer && d_seen.insert(writer.get()).second) visit(*writer, way);
    }
  }

  void visit(gr::block& block, path way) {
    const std::string name = block.name();
    if (!block.detail() || block.detail()->ninputs() == 0) {
      d_sources.push_back(way.samples);
      d_rounding = std::max(d_rounding, way.rounding);
      d_file |= has(name, "file_source") || has(name, "file_meta_source");
      d_only_vectors &= has(name, "vector_source");
      if (name == "file_meta_source") d_origin = "recording";
      for (const char* relay : {"pull_source", "sub_source", "req_source"}) {
        if (name == relay) d_origin = "relay";
      }
      return;
    }
    d_shifted |= shifts(name);
    // A Python block, or one that moves tags for itself, may also have rewritten them.
    const bool moves_tags = block.tag_propagation_policy() != gr::block::TPP_ALL_TO_ALL ||
                            has(typeid(block).name(), "block_gateway");
    if (moves_tags) d_writers.push_back(way.samples);
    // A tracker_zmq that has stopped keeps its true rate only as a fraction. See bindings.cc.
    const bool is_ours = name == "phasetrack_tracker_zmq";
    double rate = is_ours ? exact_rate(block) : block.relative_rate();
    bool measured = block.update_rate();
    if (rate == 1 && moves_tags && !block.fixed_rate() && !is_ours && name != "skiphead" &&
        name != "delay") {
      // Keep 1 in N declares no rate, and a Python block may not, so their counts must tell.
      const double written = block.detail()->noutputs() ? block.nitems_written(0) : 0;
      const double read = block.nitems_read(0);
      measured = written > 0 && read > 0 && written != read;
      if (measured) {
        rate = written / read;
        // Keep 1 in N works out a tag's place in float32.
        way.rounding += way.items * written * std::numeric_limits<float>::epsilon() * 2;
      }
    }
    d_measured |= measured;
    if (rate > 0 && std::isfinite(rate)) {
      if (rate != std::rint(rate) || measured) way.rounding += way.items;
      way.items *= rate;
      if (!repacks(name)) way.samples *= rate;
    }
    visit_inputs(block, way);
  }

  std::set<const gr::block*> d_seen;
  std::vector<double> d_sources;
  std::vector<double> d_writers;
  std::string d_origin = "radio";
  bool d_measured = false;
  bool d_file = false;
  bool d_only_vectors = true;
  bool d_shifted = false;
  double d_rounding = 0;
};

}  // namespace gr::phasetrack
