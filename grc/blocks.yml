# What GNU Radio Companion shows of each block. generate.py turns this into block YAML, and adds
# each setting's default, choices and help from core. The build fails unless settings and
# tracker_outputs list all of core's. A setting that GRC should not show is null.
#
# A parameter has GRC's usual keys, and also:
#   when:     a condition on enum parameters and AUTO, which holds if the bandwidth is auto;
#             otherwise it is hidden and not passed
#   together: it depends on the sample rate, so a slider changes all such settings in one call
#   fixed:    it cannot change while running, so it follows no slider
#   words:    the texts that it takes; any other is a numeric expression. GRC evaluates a raw one,
#             so the checks can check it
#   listed:   it takes a whole number, or a list of numbers
#   argument: it is no setting, but the constructor's last argument
#   help:     for a parameter that is not one of core's settings, or is written otherwise in GRC

settings:
  sample_rate: {label: Sample Rate (Hz), dtype: real, default: samp_rate, category: General, together: true}
  bandwidth: {label: Bandwidth (Hz), words: [auto], default: auto, category: General, together: true}
  timescale: null  # In GRC, write samp_rate / N as the bandwidth.
  modulation: {label: Modulation, category: General, when: AUTO or method == 'auto'}
  exponent: {label: 'Exponent (BPSK 2, QPSK 4)', words: [auto], default: auto, category: General}
  latency: {label: Latency (s), category: General, together: true}
  carriers:
    label: Carriers
    category: General
    when: AUTO
    together: true
    listed: true
    help: >-
      How many carriers to track at once, or a list of their frequencies in Hz, such as
      [-1200, 300]. Each has a slot in every output item, so give the next block that Vector Length.
  center: {label: Center (Hz), dtype: real, category: General, together: true}
  span: {label: Span (Hz), dtype: real, category: General, together: true}
  tuning: {label: Tuning (Hz), category: General}
  guide: {label: Guide (Doppler File), dtype: file_open, category: General}
  decimation: {label: Decimation, dtype: int, category: General, fixed: true}
  phase_format: {label: Phase Format, category: General, when: out_phase == 'True'}
  method: {label: Method, when: not AUTO}
  dc: {label: 0 Hz Line, options: [default, avoid, track], default: default}
  max_rate: {label: Max Rate (Hz/s), when: not AUTO and method == 'auto', together: true}
  beyond_nyquist: {label: Beyond Nyquist, options: ['false', 'true'], when: AUTO or method == 'auto'}
  pre_differences: {label: Pre-differences, dtype: int, when: not AUTO and method == 'paper'}
  unwrap_with: {label: Unwrap With, when: not AUTO and method == 'paper'}
  domain: {label: Domain, when: not AUTO and method == 'paper'}
  degree: {label: Degree, dtype: int, when: not AUTO}
  delay: {label: Delay (samples), dtype: string, words: [optimal, shortest, quietest], when: not AUTO, together: true}
  basis: {label: Basis, when: not AUTO}
  poles: {label: Poles, dtype: int, when: not AUTO and basis != 'fir'}
  noise_order: {label: Noise Order, dtype: int, when: not AUTO}
  noise_autocorrelation: {label: Noise Autocorrelation, dtype: string, when: not AUTO}
  nyquist: {label: Nyquist Response, when: not AUTO}
  rate_tags: {label: Rate Tags}
  start_time: {label: Start Time (UTC), dtype: string}
  dead_band: {label: Dead Band (Hz)}

# These catch the common slips in the editor, and say what to do. Core checks everything when the
# flowgraph starts.
filter_checks:
  sample_rate > 0: Sample Rate must be above 0. Give the input's samples per second.
  AUTO or not isinstance(bandwidth, str) and 0 < bandwidth <= sample_rate / 4:
    Bandwidth must be above 0, and at most a quarter of the Sample Rate. Change it.
  AUTO or basis != 'fir' or bandwidth >= sample_rate / 65536:
    An FIR filter this narrow needs over 65536 taps. Set Basis to bessel, or widen the Bandwidth.
  AUTO or 0 <= degree <= 4: Set Degree to a number from 0 to 4.
  AUTO or 0 <= noise_order <= 4: Set Noise Order to a number from 0 to 4.
  AUTO or basis == 'fir' or degree < poles <= 10: Set Poles to more than Degree, and at most 10.

tracker_checks:
  abs(center) <= sample_rate / 2:
    Center is an offset, within half the Sample Rate. Give the signal's frequency less the radio's, which goes in Tuning.
  span == 0 or (0 if AUTO else 2 * bandwidth) <= span <= sample_rate:
    Set Span to 0 for the whole band, or to between twice the Bandwidth and the Sample Rate.
  decimation >= 1: Set Decimation to 1 or more.
  not AUTO or not isinstance(carriers, str) and 1 <= SLOTS <= 128:
    Set Carriers to a number from 1 to 128, or to a list of frequencies such as [-1200, 300].
  exponent in ('auto', 1, 2, 3, 4, 5, 6, 7, 8):
    Set Exponent to auto, or to 1 for a carrier, 2 for BPSK or 4 for QPSK.
  latency is None or latency >= 0: Set Latency to 0 seconds or more, or leave it empty.
  dead_band is None or 0 <= dead_band <= sample_rate / 2:
    Set Dead Band to between 0 and half the Sample Rate, or leave it empty.
  not AUTO or modulation == 'none':
    FSK and FM need a number for Bandwidth. Set it to between 0.6 and 1 times the symbol rate.
  AUTO or method == 'auto' or pre_differences == 0 or out_phase == 'False':
    Pre-differences leave no phase. Set them to 0, or turn Phase Out off.

# A 64-bit item is a vector of bytes, because stock sinks offer no such port. vlen is for each slot.
tracker_outputs:
  frequency: {label: Frequency Out (Hz), port: freq, dtype: "'float'", default: 'True'}
  phase:
    label: Phase Out (rad)
    port: phase
    dtype: "('float' if phase_format == 'float32' else 'byte')"
    vlen: "{'float32': 1, 'float64': 8, 'cycles': 12}[phase_format]"
  rate: {label: Rate Out (Hz/s), port: rate, dtype: "'float'"}
  snr: {label: SNR Out (dB), port: snr, dtype: "'float'"}
  lock: {label: Lock Out (0 or 1), port: lock, dtype: "'byte'"}
  baseband: {label: Baseband Out, port: baseband, dtype: "'complex'"}
  present: {label: Present Out (0 or 1), port: present, dtype: "'byte'"}
  frequency_error: {label: Frequency Error Out (Hz), port: error, dtype: "'float'"}
  cn0: {label: C/N0 Out (dB-Hz), port: cn0, dtype: "'float'"}
  carrier: {label: Carrier Number Out, port: carrier, dtype: "'float'"}

tracker_help: |-
  Start with Bandwidth at auto. The block then finds a carrier, BPSK or QPSK by itself, and follows
  it through fades and keying. Use the frequency while Present is 1, and the phase while Lock is 1.
  Frequency Error is one standard deviation. In a crowded band, set Center and Span. For a weak pass,
  give Guide a table from "phasetrack predict --tuning", and leave the radio at that tuning.

  Choosing a bandwidth yourself gives one fixed filter, and shows its settings on the Advanced tab.
  FSK and FM need one, and Modulation. Start from the bandwidth that the status port reports, and take
  the narrowest that still follows the signal. The search finds a sweep of up to twice the square of
  the bandwidth, so 100 Hz/s needs 7 Hz. FSK needs 0.6 to 1 times the symbol rate.

  There is one output item for every Decimation input samples. It is late by Latency with auto, and
  otherwise by about 0.6 / bandwidth seconds; tags move by the same delay.
  Phase is unwrapped, and is constant for a carrier at Center. Baseband is the
  input with the carrier removed. It has no delay unless it is decimated, which filters it too.
  float64 and cycles phase leave as 8 or 12 bytes: give the sink type Byte and that Vector Length.

  With Carriers above 1, every output is a vector with a slot for each. Vector to Streams splits it.
  Carrier Number is 0 in an empty slot, and changes when another carrier takes the slot.

  Settings follow sliders while running, but for Decimation and the number of Carriers.
  The command port takes a dict of settings, "reset" or "seed", or the freq message of a click on a
  spectrum. The status port feeds Track Display and Track Recorder. The tune port retunes a radio
  to keep the carrier at Center, and needs Tuning. The shift port gives the carrier's offset to a
  Rotator or a Frequency Xlating FIR Filter.

tracker:
  label: Phase Tracker (Carrier, Doppler, PLL)
  summary: Tracks the phase and frequency of one signal. Use it in place of the PLL blocks.

tracker_zmq:
  label: Phase Tracker (ZeroMQ)
  summary: The Phase Tracker, with Java in another process or on another machine.
  cpp: false  # It is written in Python.
  parameters:
    address:
      label: Address
      dtype: string
      category: General
      argument: true
      help: >-
        Leave it empty, and the block starts and stops its own Java process. Or give the address of
        a running "phasetrack bridge --serve ADDRESS", such as tcp://127.0.0.1:5550.

smoother:
  label: Polynomial Smoother
  summary: |-
    Smooths, predicts or differentiates any real stream, with no unwrapping. A polynomial up to
    Degree passes without bias, late by Delay.

    Choosing a bandwidth: take the narrowest that keeps the detail that you want. For a prediction,
    give a negative Delay.
  bandwidth:  # Only a tracker can choose its own.
    dtype: real
    words: []
    default: samp_rate / 1000
    help: About the one-sided noise bandwidth, in Hz. Narrower is quieter and later.
  parameters:
    differences:
      label: Differences
      dtype: int
      default: '0'
      category: General
      help: 0 smooths, 1 gives the rate of change per second, 2 the rate of that, up to 4.
    item_format:
      label: Item Format
      options: [float32, float64]
      default: float32
      help: float64 items come and go as vectors of 8 bytes, as the tracker's phase does.
  checks:
    bandwidth >= sample_rate / 1e6: Widen the Bandwidth to a millionth of the Sample Rate, or decimate first.
    0 <= differences <= 4: Set Differences to a number from 0 to 4.
  port:
    dtype: ${ 'float' if item_format == 'float32' else 'byte' }
    vlen: ${ 1 if item_format == 'float32' else 8 }

sweep_source:
  label: Sweep Source
  summary: |-
    An exact polynomial-phase signal in white noise, with its true frequency in Hz as a second
    output. Settings follow sliders with no jump in phase. The message "reset" starts it again.
  parameters:
    frequency: {label: Frequency (Hz), dtype: real, default: '1000', category: General, help: At the first sample.}
    rate: {label: Rate (Hz/s), dtype: real, default: '0', category: General}
    snr:
      label: SNR (dB)
      category: General
      help: Signal power over the noise power in the whole band. Leave it empty for no noise.
    real_time:
      label: Real Time
      options: ['false', 'true']
      default: 'false'
      category: General
      help: Paces the samples by the clock, so that the flowgraph needs no Throttle.
    acceleration: {label: Acceleration (Hz/s^2), dtype: real, default: '0'}
    phase: {label: Phase (rad), dtype: real, default: '0', help: At the first sample.}
    amplitude: {label: Amplitude, dtype: real, default: '1'}
    seed: {label: Seed, help: 'A whole number that picks the noise.'}
  checks:
    sample_rate > 0: Sample Rate must be above 0. Give the samples per second.

# These two have no settings of core's. GRC gets the keys under "grc" as they are.
display:
  label: Track Display
  summary: |-
    Shows a tracker at work: a waterfall with its tracks, readouts, a lamp, and the history of
    frequency and phase. Give it the tracker's own input, and connect the tracker's status port to
    its own. Connect its freq port to the tracker's command port, and a click chooses a carrier.
  parameters:
    sample_rate: {label: Sample Rate (Hz), dtype: real, default: samp_rate, category: General}
    history: {label: History (s), dtype: real, default: '600', category: General}
    name: {label: Name, dtype: string, category: General}
    gui_hint: {label: GUI Hint, dtype: gui_hint, category: General}
  checks:
    sample_rate > 0: Sample Rate must be above 0. Give the tracker's.
    history > 0: Set History to a number of seconds above 0.
  grc:
    flags: [python, need_qt_gui]
    inputs: [{domain: stream, dtype: complex}, {domain: message, id: status}]
    outputs: [{domain: message, id: freq, optional: true}]
    templates:
      imports: from gnuradio import phasetrack
      make: |-
        phasetrack.display(${sample_rate}, ${history}, ${name})
        ${gui_hint() % ('self.' + str(id) + '.widget()')}

recorder:
  label: Track Recorder
  summary: |-
    Logs a tracker's readings on whole seconds of UTC, in a CSV file for each day. Connect the
    tracker's status port to its own. It appends after a restart, and never overwrites. The column
    rf_hz needs the tracker's Tuning. A relative Path starts at the folder that the flowgraph runs in.
  parameters:
    path:
      label: Path
      dtype: string
      default: logs/track
      category: General
      help: The start of the files' names. logs/wwv gives logs/wwv-2024-01-31.csv.
    interval: {label: Interval (s), dtype: int, default: '1', category: General}
  checks:
    1 <= interval <= 86400: Set Interval to whole seconds, from 1 to 86400.
    path != '': Give a Path, such as logs/wwv.
  grc:
    flags: [python, cpp]
    inputs: [{domain: message, id: status}]
    templates:
      imports: from gnuradio import phasetrack
      make: phasetrack.recorder(${path}, ${interval})
    cpp_templates:
      includes: ['#include <gnuradio/phasetrack/recorder.h>']
      declarations: gr::phasetrack::recorder::sptr ${id};
      make: this->${id} = gr::phasetrack::recorder::make(${ str(path).replace(chr(39), chr(34)) }, ${interval});
      packages: [gnuradio-phasetrack]
      link: ['gnuradio::gnuradio-phasetrack']
