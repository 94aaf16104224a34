// Uses all of release 1.0's C++ interface. Each virtual function is told apart by its effect.
#include <gnuradio/blocks/head.h>
#include <gnuradio/blocks/vector_sink.h>
#include <gnuradio/phasetrack/smoother.h>
#include <gnuradio/phasetrack/sweep_source.h>
#include <gnuradio/phasetrack/tracker.h>
#include <gnuradio/top_block.h>

#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#define CHECK(...)                                                 \
  if (!(__VA_ARGS__)) {                                            \
    std::printf("Line %d is false: %s\n", __LINE__, #__VA_ARGS__); \
    std::exit(1);                                                  \
  }

namespace pt = gr::phasetrack;

// status() fills the caller's struct, so it cannot even grow.
struct released_status {
  bool locked;
  double snr, frequency;
  uint64_t samples, gaps;
};
#define SAME_FIELD(name)                                                       \
  static_assert(                                                               \
      offsetof(pt::tracker_status, name) == offsetof(released_status, name) && \
      std::is_same_v<decltype(pt::tracker_status::name), decltype(released_status::name)>)
SAME_FIELD(locked);
SAME_FIELD(snr);
SAME_FIELD(frequency);
SAME_FIELD(samples);
SAME_FIELD(gaps);
static_assert(sizeof(pt::tracker_status) == sizeof(released_status));
static_assert(sizeof(pt::value) == sizeof(std::string));
static_assert(std::is_same_v<pt::settings, std::map<std::string, pt::value>>);

// The library's try_set() calls this class through the table that the headers laid out.
struct refuser : pt::configurable {
  std::string heard;
  void reset() override { heard = "reset"; }
  void apply(const pt::settings& changes) override {
    throw std::invalid_argument(changes.at("name").text());
  }
  void warn(const std::string& words) override { heard = words; }
};

template <typename Call>
bool refuses(Call call) {
  try {
    call();
  } catch (const std::invalid_argument&) {
    return true;
  }
  return false;
}

bool near(double value, double wanted, double tolerance) {
  return std::abs(value - wanted) <= tolerance;
}

int main() {
  refuser own;
  CHECK(!own.try_set("name", "no") && own.heard.find("no") != std::string::npos);
  CHECK(pt::value().text().empty() && pt::value(true).text() == "true");
  CHECK(pt::value(3).text() == "3" && std::stod(pt::value(0.5).text()) == 0.5);
  CHECK(pt::value(std::string("2k")).text() == "2k");

  const int count = 8000;
  pt::sweep_source::sptr sweep = pt::sweep_source::make(count, 1000, -100, 40, {{"seed", 1}});
  pt::tracker::sptr tracker =
      pt::tracker::make("8k", 40.0, {"frequency", "phase"}, {{"method", "auto"}});
  pt::smoother::sptr smoother = pt::smoother::make(count, 10, 1, {{"degree", 1}});
  CHECK(pt::sweep_source::make(count)->output_signature()->max_streams() == 2);
  CHECK(pt::tracker::make(count, 20)->output_signature()->max_streams() == 2);
  CHECK(near(pt::smoother::make(count, {}, 0, {{"timescale", 20}})->delay(), 12.13, 0.1));
  CHECK(near(pt::smoother::make(count, 400)->delay(), 12.13, 0.1));
  CHECK(refuses([] { pt::tracker::make(-1); }));

  pt::tracker_control& control = *tracker;
  control.set_bandwidth(20);
  CHECK(near(control.delay("frequency"), 251.1, 1) && control.delay("baseband") == 0);
  CHECK(control.frequency_delay() == control.phase_delay());
  CHECK(refuses([&] { control.set("bandwidth", -1); }));
  CHECK(!control.try_set({{"bandwidth", -1}}) && control.try_set("degree", 2));
  control.set({{"center", 0}, {"beyond_nyquist", false}});

  auto head = gr::blocks::head::make(sizeof(gr_complex), count);
  auto frequency = gr::blocks::vector_sink_f::make(), phase = gr::blocks::vector_sink_f::make();
  auto slope = gr::blocks::vector_sink_f::make();
  auto top = gr::make_top_block("released");
  top->connect(sweep, 0, head, 0);
  top->connect(head, 0, tracker, 0);
  top->connect(tracker, 0, frequency, 0);
  top->connect(tracker, 1, phase, 0);
  top->connect(tracker, 0, smoother, 0);
  top->connect(smoother, 0, slope, 0);
  sweep->set("frequency", 2000);
  sweep->reset();
  smoother->reset();
  control.reset();
  control.seed(0, 2000);
  control.seed(0, 2000, -100);
  top->run();

  // Only a seeded tracker has the frequency so soon.
  CHECK(frequency->data().size() == count && near(frequency->data()[20], 2000, 10));
  CHECK(near(frequency->data().back(), 1900 + 100 * control.frequency_delay() / count, 0.1));
  CHECK(near(slope->data().back(), -100, 5));
  const pt::tracker_status status = control.status();
  CHECK(status.locked && near(status.snr, 40, 3) && near(status.frequency, 1900, 5));
  CHECK(status.samples == count && status.gaps == 0);
  std::puts("All is as released.");
}
