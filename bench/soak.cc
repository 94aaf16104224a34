// Runs a flowgraph at 10 MS/s, and reports its memory and the longest work(): soak [SECONDS]
//
// Tags flow throughout. Every few seconds the signal vanishes and returns, and the bandwidth moves.
#include <gnuradio/blocks/null_sink.h>
#include <gnuradio/blocks/stream_to_tagged_stream.h>
#include <gnuradio/blocks/throttle.h>
#include <gnuradio/phasetrack/sweep_source.h>
#include <gnuradio/phasetrack/tracker.h>
#include <gnuradio/top_block.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <thread>

namespace {

using namespace std::chrono_literals;
using timer = std::chrono::steady_clock;

constexpr double sample_rate = 10e6;
constexpr auto cycle = 3s;
constexpr int rows = 10;

// Stands in a flowgraph for another block, lends it its buffers, and times its work().
class stopwatch : public gr::sync_block {
 public:
  explicit stopwatch(std::shared_ptr<gr::sync_block> timed)
      : gr::sync_block("stopwatch", timed->input_signature(), timed->output_signature()),
        d_timed(std::move(timed)) {
    set_tag_propagation_policy(TPP_DONT);
  }

  bool start() override {
    d_timed->set_detail(detail());
    return true;
  }

  int work(int count, gr_vector_const_void_star& inputs, gr_vector_void_star& outputs) override {
    const auto begun = timer::now();
    const int done = d_timed->work(count, inputs, outputs);
    const double took = std::chrono::duration<double, std::milli>(timer::now() - begun).count();
    if (took > d_longest) d_longest = took;
    return done;
  }

  double take_longest_ms() { return d_longest.exchange(0); }

 private:
  const std::shared_ptr<gr::sync_block> d_timed;
  std::atomic<double> d_longest{0};
};

double resident_mb() {
  double size = 0, resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return resident * sysconf(_SC_PAGESIZE) / 1e6;
}

}  // namespace

int main(int count, char** arguments) {
  const int cycles = std::max(1, (count > 1 ? std::atoi(arguments[1]) : 600) / int{cycle.count()});
  const auto source = gr::phasetrack::sweep_source::make(sample_rate, 1e6, -1e3, 10);
  const auto throttle = gr::blocks::throttle::make(sizeof(gr_complex), sample_rate);
  const auto tagger =
      gr::blocks::stream_to_tagged_stream::make(sizeof(gr_complex), 1, 10000, "tag");
  const auto tracker = gr::phasetrack::tracker::make(sample_rate, 10e3, {"frequency", "phase"},
                                                     {{"phase_format", "float64"}});
  const auto watch = gnuradio::make_block_sptr<stopwatch>(tracker);
  const auto flowgraph = gr::make_top_block("soak");
  flowgraph->connect(source, 0, throttle, 0);
  flowgraph->connect(throttle, 0, tagger, 0);
  flowgraph->connect(tagger, 0, watch, 0);
  flowgraph->connect(watch, 0, gr::blocks::null_sink::make(sizeof(float)), 0);
  flowgraph->connect(watch, 1, gr::blocks::null_sink::make(sizeof(double)), 0);

  std::puts(
      "| Time, s | Samples, millions | Resident, MB | Longest work() since the last row, ms |");
  std::puts("|--:|--:|--:|--:|");
  const auto begun = timer::now();
  flowgraph->start();
  int missed = 0;
  for (int done = 1; done <= cycles; done++) {
    std::this_thread::sleep_for(1s);
    source->set({{"snr", -100}, {"amplitude", 1e-5 / 3}});
    std::this_thread::sleep_for(500ms);
    missed += tracker->status().locked;
    source->set({{"snr", 10}, {"amplitude", 1}});
    std::this_thread::sleep_for(500ms);
    tracker->set_bandwidth(done % 2 ? 5e3 : 10e3);
    std::this_thread::sleep_until(begun + done * cycle);
    const gr::phasetrack::tracker_status status = tracker->status();
    const double truth = 1e6 - 1e3 * status.samples / sample_rate;
    missed +=
        !status.locked || std::abs(std::remainder(status.frequency - truth, sample_rate)) > 1e3;
    if (done * rows / cycles != (done - 1) * rows / cycles) {
      std::printf("| %d | %.0f | %.1f | %.2f |\n", int{done * int{cycle.count()}},
                  status.samples / 1e6, resident_mb(), watch->take_longest_ms());
      std::fflush(stdout);
    }
  }
  flowgraph->stop();
  flowgraph->wait();
  std::printf("\nLock or frequency was wrong at %d of %d checks.\n", missed, 2 * cycles);
  return missed > 0;
}
