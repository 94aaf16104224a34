#!/usr/bin/env python3
# -*- coding: utf-8 -*-

#
# SPDX-License-Identifier: GPL-3.0
#
# GNU Radio Python Flow Graph
# Title: Every block
# GNU Radio version: 3.10.5.1

from gnuradio import blocks
from gnuradio import gr
from gnuradio.filter import firdes
from gnuradio.fft import window
import sys
import signal
from argparse import ArgumentParser
from gnuradio.eng_arg import eng_float, intx
from gnuradio import eng_notation
from gnuradio import phasetrack




class every_block(gr.top_block):

    def __init__(self):
        gr.top_block.__init__(self, "Every block", catch_exceptions=True)

        ##################################################
        # Variables
        ##################################################
        self.samp_rate = samp_rate = 8000
        self.bandwidth = bandwidth = 20

        ##################################################
        # Blocks
        ##################################################

        self.head = blocks.head(gr.sizeof_gr_complex*1, 16000)
        self.truth_head = blocks.head(gr.sizeof_float*1, 16000)
        self.truth = blocks.file_sink(gr.sizeof_float*1, 'truth', False)
        self.truth.set_unbuffered(False)
        self.sweep = phasetrack.sweep_source(samp_rate, 1000, (-100), 40, **{})
        self.smoother = phasetrack.smoother(samp_rate, 10, 1, **{"degree": 1})
        self.slope = blocks.file_sink(gr.sizeof_float*1, 'slope', False)
        self.slope.set_unbuffered(False)
        self.near_snr = blocks.file_sink(gr.sizeof_float*1, 'near_snr', False)
        self.near_snr.set_unbuffered(False)
        self.near_rate = blocks.file_sink(gr.sizeof_float*1, 'near_rate', False)
        self.near_rate.set_unbuffered(False)
        self.near_phase = blocks.file_sink(gr.sizeof_float*1, 'near_phase', False)
        self.near_phase.set_unbuffered(False)
        self.near_lock = blocks.file_sink(gr.sizeof_char*1, 'near_lock', False)
        self.near_lock.set_unbuffered(False)
        self.near_frequency = blocks.file_sink(gr.sizeof_float*1, 'near_frequency', False)
        self.near_frequency.set_unbuffered(False)
        self.near_baseband = blocks.file_sink(gr.sizeof_gr_complex*1, 'near_baseband', False)
        self.near_baseband.set_unbuffered(False)
        self.near = phasetrack.tracker(samp_rate, bandwidth, ["frequency", "phase", "rate", "snr", "lock", "baseband"], **{})
        self.far_snr = blocks.file_sink(gr.sizeof_float*1, 'far_snr', False)
        self.far_snr.set_unbuffered(False)
        self.far_rate = blocks.file_sink(gr.sizeof_float*1, 'far_rate', False)
        self.far_rate.set_unbuffered(False)
        self.far_phase = blocks.file_sink(gr.sizeof_float*1, 'far_phase', False)
        self.far_phase.set_unbuffered(False)
        self.far_lock = blocks.file_sink(gr.sizeof_char*1, 'far_lock', False)
        self.far_lock.set_unbuffered(False)
        self.far_frequency = blocks.file_sink(gr.sizeof_float*1, 'far_frequency', False)
        self.far_frequency.set_unbuffered(False)
        self.far_baseband = blocks.file_sink(gr.sizeof_gr_complex*1, 'far_baseband', False)
        self.far_baseband.set_unbuffered(False)
        self.far = phasetrack.tracker_zmq(samp_rate, bandwidth, ["frequency", "phase", "rate", "snr", "lock", "baseband"], **{}, address='')


        ##################################################
        # Connections
        ##################################################
        self.connect((self.far, 5), (self.far_baseband, 0))
        self.connect((self.far, 0), (self.far_frequency, 0))
        self.connect((self.far, 4), (self.far_lock, 0))
        self.connect((self.far, 1), (self.far_phase, 0))
        self.connect((self.far, 2), (self.far_rate, 0))
        self.connect((self.far, 3), (self.far_snr, 0))
        self.connect((self.head, 0), (self.far, 0))
        self.connect((self.head, 0), (self.near, 0))
        self.connect((self.near, 5), (self.near_baseband, 0))
        self.connect((self.near, 0), (self.near_frequency, 0))
        self.connect((self.near, 4), (self.near_lock, 0))
        self.connect((self.near, 1), (self.near_phase, 0))
        self.connect((self.near, 2), (self.near_rate, 0))
        self.connect((self.near, 3), (self.near_snr, 0))
        self.connect((self.near, 0), (self.smoother, 0))
        self.connect((self.smoother, 0), (self.slope, 0))
        self.connect((self.sweep, 0), (self.head, 0))
        self.connect((self.sweep, 1), (self.truth_head, 0))
        self.connect((self.truth_head, 0), (self.truth, 0))


    def get_samp_rate(self):
        return self.samp_rate

    def set_samp_rate(self, samp_rate):
        self.samp_rate = samp_rate
        self.far.try_set(**{"sample_rate": self.samp_rate, "bandwidth": self.bandwidth})
        self.near.try_set(**{"sample_rate": self.samp_rate, "bandwidth": self.bandwidth})
        self.smoother.try_set(**{"sample_rate": self.samp_rate, "bandwidth": 10})
        self.sweep.try_set(**{"sample_rate": self.samp_rate})

    def get_bandwidth(self):
        return self.bandwidth

    def set_bandwidth(self, bandwidth):
        self.bandwidth = bandwidth
        self.far.try_set(**{"sample_rate": self.samp_rate, "bandwidth": self.bandwidth})
        self.near.try_set(**{"sample_rate": self.samp_rate, "bandwidth": self.bandwidth})




def main(top_block_cls=every_block, options=None):
    tb = top_block_cls()

    def sig_handler(sig=None, frame=None):
        tb.stop()
        tb.wait()

        sys.exit(0)

    signal.signal(signal.SIGINT, sig_handler)
    signal.signal(signal.SIGTERM, sig_handler)

    tb.start()

    tb.wait()


if __name__ == '__main__':
    main()
