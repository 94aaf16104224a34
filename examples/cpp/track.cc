// A C++ flowgraph that tracks a noisy sweep.
#include <gnuradio/blocks/head.h>
#include <gnuradio/blocks/vector_sink.h>
#include <gnuradio/phasetrack/sweep_source.h>
#include <gnuradio/phasetrack/tracker.h>
#include <gnuradio/top_block.h>

#include <cstdio>

int main() {
  const int sample_rate = 48000;
  const int seconds = 3;
  // 1000 Hz, falling 100 Hz/s, at an SNR of 10 dB.
  auto sweep = gr::phasetrack::sweep_source::make(sample_rate, 1000, -100, 10);
  auto head = gr::blocks::head::make(sizeof(gr_complex), seconds * sample_rate);
  auto tracker = gr::phasetrack::tracker::make(sample_rate, 20, {"frequency"});
  auto sink = gr::blocks::vector_sink_f::make();

  auto flowgraph = gr::make_top_block("track");
  flowgraph->connect(sweep, 0, head, 0);
  flowgraph->connect(head, 0, tracker, 0);
  flowgraph->connect(tracker, 0, sink, 0);
  flowgraph->run();

  const auto frequency = sink->data();
  for (size_t n = sample_rate - 1; n < frequency.size(); n += sample_rate) {
    std::printf("%.4f s: %.2f Hz\n", (n - tracker->frequency_delay()) / sample_rate, frequency[n]);
  }
}
