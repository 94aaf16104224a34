#include "subjects.h"

#include <gnuradio/analog/pll_freqdet_cf.h>
#include <gnuradio/analog/quadrature_demod_cf.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/filter/fir_filter_blk.h>
#include <gnuradio/phasetrack/tracker.h>
#include <liquid/liquid.h>

#include <cstring>
#include <sstream>
#include <stdexcept>
#include <volk/volk_alloc.hh>

namespace {

using floats = volk::vector<float>;
constexpr double turn = 2 * M_PI;

void call(gr::sync_block& block, const void* input, void* output) {
  gr_vector_const_void_star inputs{input};
  gr_vector_void_star outputs{output};
  block.work(buffer_size, inputs, outputs);
}

// Its one output is frequency in radians per sample.
class peer : public subject {
 public:
  double frequency(int n) const override { return d_output[n] / turn; }

 protected:
  floats d_output = floats(buffer_size);
};

class pll : public peer {
  void work(const gr_complex* input) override { call(*d_block, input, d_output.data()); }
  const gr::analog::pll_freqdet_cf::sptr d_block =
      gr::analog::pll_freqdet_cf::make(turn / 256, M_PI, -M_PI);
};

class quadrature : public peer {
  void work(const gr_complex* input) override { call(*d_block, input - 1, d_output.data()); }
  const gr::analog::quadrature_demod_cf::sptr d_block = gr::analog::quadrature_demod_cf::make(1);
};

class quadrature_fir : public peer {
  static constexpr int taps = 64;

  void work(const gr_complex* input) override {
    std::copy(d_between.end() - taps, d_between.end(), d_between.begin());
    call(*d_demodulator, input - 1, &d_between[taps]);
    call(*d_filter, &d_between[1], d_output.data());
  }

  const gr::analog::quadrature_demod_cf::sptr d_demodulator =
      gr::analog::quadrature_demod_cf::make(1);
  const gr::filter::fir_filter_fff::sptr d_filter =
      gr::filter::fir_filter_fff::make(1, std::vector<float>(taps, 1.0f / taps));
  floats d_between = floats(taps + buffer_size);
};

class liquid_pll : public peer {
 public:
  liquid_pll() { nco_crcf_pll_set_bandwidth(d_loop, 1e-3f); }
  ~liquid_pll() override { nco_crcf_destroy(d_loop); }

 private:
  void work(const gr_complex* input) override {
    for (int n = 0; n < buffer_size; n++) {
      gr_complex error;
      nco_crcf_mix_down(d_loop, input[n], &error);
      nco_crcf_pll_step(d_loop, std::arg(error));
      nco_crcf_step(d_loop);
      d_output[n] = nco_crcf_get_frequency(d_loop);
    }
  }

  const nco_crcf d_loop = nco_crcf_create(LIQUID_NCO);
};

// Eight bytes in and eight out, as for frequency and phase. The copy must still hold the tone.
class copy : public subject {
  void work(const gr_complex* input) override {
    std::memcpy(d_output.data(), input, buffer_size * sizeof *input);
  }
  double frequency(int n) const override {
    return std::arg(d_output[n] * std::conj(d_output[n - 1])) / turn;
  }
  volk::vector<gr_complex> d_output = volk::vector<gr_complex>(buffer_size);
};

std::string take(gr::phasetrack::settings& options, const std::string& name, const char* standard) {
  const auto entry = options.extract(name);
  return entry ? entry.mapped().text() : standard;
}

// It has real buffers for its tags, so that work() does all that it does in a flowgraph.
class our_tracker : public subject {
 public:
  explicit our_tracker(gr::phasetrack::settings options) {
    std::vector<std::string> names;
    std::istringstream list(take(options, "outputs", "frequency,phase"));
    for (std::string name; std::getline(list, name, ',');) names.push_back(name);
    const size_t connected = std::stoul(take(options, "connected", "2"));
    const bool seeded = take(options, "seeded", "no") == "yes";
    d_block = gr::phasetrack::tracker::make(1, {}, names, options);
    if (seeded) d_block->seed(0, tone_frequency);

    const gr::block_detail_sptr detail = gr::make_block_detail(1, connected);
    detail->set_input(0, gr::buffer_add_reader(tag_buffer(), 0, d_block));
    for (size_t port = 0; port < connected; port++) {
      detail->set_output(port, tag_buffer());
      d_outputs.push_back(d_items.emplace_back(2 * buffer_size).data());
    }
    d_block->set_detail(detail);
  }

 private:
  gr::buffer_sptr tag_buffer() { return gr::make_buffer(buffer_size, 8, 1, 1, d_block, d_block); }

  void work(const gr_complex* input) override {
    d_inputs[0] = input;
    if (d_block->work(buffer_size, d_inputs, d_outputs) != buffer_size) {
      throw std::runtime_error("work() failed");
    }
  }
  double frequency(int n) const override { return d_items[0][n]; }
  std::optional<double> phase(int n) const override {
    return d_items.size() > 1 ? std::optional<double>(d_items[1][n]) : std::nullopt;
  }
  bool locked() const override { return d_block->status().locked; }
  long events() const override {
    const gr::buffer_sptr tags = d_block->detail()->output(0);
    return std::distance(tags->get_tags_begin(), tags->get_tags_end());
  }

  gr::phasetrack::tracker::sptr d_block;
  std::vector<floats> d_items;
  gr_vector_const_void_star d_inputs{nullptr};
  gr_vector_void_star d_outputs;
};

}  // namespace

std::unique_ptr<subject> make_subject(const std::string& kind, gr::phasetrack::settings options) {
  if (kind == "pll") return std::make_unique<pll>();
  if (kind == "quadrature") return std::make_unique<quadrature>();
  if (kind == "quadrature_fir") return std::make_unique<quadrature_fir>();
  if (kind == "liquid") return std::make_unique<liquid_pll>();
  if (kind == "copy") return std::make_unique<copy>();
  if (kind == "tracker") return std::make_unique<our_tracker>(std::move(options));
  throw std::invalid_argument("There is no subject " + kind);
}
