#!/usr/bin/python3
"""A Python flowgraph that tracks a noisy sweep."""

from gnuradio import blocks, gr, phasetrack

SAMPLE_RATE = 48000
SECONDS = 3

sweep = phasetrack.sweep_source(SAMPLE_RATE, frequency=1000, rate=-100, snr=10)
head = blocks.head(gr.sizeof_gr_complex, SECONDS * SAMPLE_RATE)
tracker = phasetrack.tracker(SAMPLE_RATE, bandwidth=20, outputs=["frequency"])
sink = blocks.vector_sink_f()

flowgraph = gr.top_block()
flowgraph.connect(sweep, head, tracker, sink)
flowgraph.run()

frequency = sink.data()
for n in range(SAMPLE_RATE - 1, len(frequency), SAMPLE_RATE):
    print(f"{(n - tracker.frequency_delay()) / SAMPLE_RATE:.4f} s: {frequency[n]:.2f} Hz")
