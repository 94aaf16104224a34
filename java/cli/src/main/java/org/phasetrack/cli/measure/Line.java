package org.phasetrack.cli.measure;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.phasetrack.cli.common.Station;
import org.phasetrack.core.Carrier;
import org.phasetrack.core.Carrier.Reading;
import org.phasetrack.recordings.whole.Part;
import org.phasetrack.recordings.write.Annotation;

/**
 * A carrier of one part, with its number and its times in the whole recording.
 *
 * @param note empty if there is none
 * @param rate the sample rate in Hz
 */
record Line(int number, Carrier carrier, String note, Part part, double rate, Station station) {
  /** A time in samples is rounded by less than this on its way through seconds. */
  private static final double ROUNDING = 1e-3;

  /** So many readings show a line's range, and are more than a plot is wide. */
  private static final int GLANCES = 2000;

  /** Two bins of inspectrum's first view, of 512, keep a box's edges off the line. */
  private static final double BOX_MARGIN = 2.0 / 512;

  /** Returns the radio's tuning in Hz, or NaN. */
  double tuning() {
    return station.tuning(part.tuning());
  }

  /** Returns the index of the first sample at which it is present. */
  long first() {
    return part.origin() + Math.max(0, (long) Math.ceil(carrier.start() * rate - ROUNDING));
  }

  /** Returns the index of the last. */
  long last() {
    long last = Math.min(part.length() - 1, (long) Math.floor(carrier.end() * rate + ROUNDING));
    return Math.max(first(), part.origin() + last);
  }

  /** Reads it at a sample of the recording. */
  Reading at(long index) {
    double seconds = (double) (index - part.origin()) / rate;
    return carrier.at(Math.max(carrier.start(), Math.min(carrier.end(), seconds)));
  }

  /** Returns the time of a reading in seconds from the recording's first sample. */
  double time(Reading reading) {
    return (double) part.origin() / rate + reading.time();
  }

  /** Returns evenly spaced readings from its start to its end. */
  List<Reading> glances() {
    double step = (carrier.end() - carrier.start()) / GLANCES;
    return IntStream.rangeClosed(0, GLANCES)
        .mapToObj(i -> carrier.at(Math.min(carrier.end(), carrier.start() + i * step)))
        .toList();
  }

  /** Returns its number and its note. */
  String label() {
    return "carrier " + number + (note.isEmpty() ? "" : " (" + note + ")");
  }

  /** Returns a box around it, over some samples or rows. */
  Annotation annotation(long start, long count) {
    DoubleSummaryStatistics range = range();
    double margin = rate * BOX_MARGIN;
    return new Annotation(start, count, range.getMin() - margin, range.getMax() + margin, label());
  }

  /** Returns the range of its frequency, in Hz. */
  DoubleSummaryStatistics range() {
    return glances().stream().mapToDouble(Reading::frequency).summaryStatistics();
  }
}
