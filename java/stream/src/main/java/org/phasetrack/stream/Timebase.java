package org.phasetrack.stream;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.phasetrack.core.DopplerTable;
import org.phasetrack.core.internal.text.Utc;

/**
 * The time and the tuning of each sample of a stream. Outputs are late, so it remembers the changes
 * that they have yet to describe. Positions count the samples that arrived, and never go back.
 */
public final class Timebase {
  /** The name of the host's clock, which dates a live stream that nothing else does. */
  public static final String HOST = "host";

  /** Three centuries of seconds, beyond which no date is given. */
  private static final double LONGEST = 1e10;

  /**
   * What holds from one position until the next change.
   *
   * @param origin the time at which {@code seconds} was 0; null if it is not known
   * @param guide a Doppler table in those seconds, or null
   */
  private record Stretch(
      long from,
      double seconds,
      double rate,
      Instant origin,
      String clock,
      double tuning,
      DopplerTable guide) {
    double secondsAt(double position) {
      return seconds + (position - (double) from) / rate;
    }
  }

  private final List<Stretch> stretches = new ArrayList<>();
  private final HostClock host = new HostClock();
  private long resumed;

  /** Starts with no date. The tuning may be NaN. */
  public Timebase(double rate, double tuning) {
    stretches.add(new Stretch(0, 0, rate, null, "", tuning, null));
  }

  /** Gives the time of a sample, and names the clock that it came from. */
  public void date(long position, Instant time, String clock) {
    Stretch old = last();
    double seconds = old.secondsAt((double) position);
    add(
        new Stretch(
            position, seconds, old.rate, Utc.plus(time, -seconds), clock, old.tuning, old.guide));
  }

  /** Says that so many seconds were lost before a sample; negative if the time went back. */
  public void lose(long position, double seconds) {
    Stretch old = last();
    double then = old.secondsAt((double) position) + seconds;
    // A tracker starts again here, so its late outputs are those of the signal after the loss.
    stretches.clear();
    resumed = position;
    stretches.add(
        new Stretch(position, then, old.rate, old.origin, old.clock, old.tuning, old.guide));
  }

  /** Says that samples were lost before one, and that nothing says how many. The date is gone. */
  public void loseCount(long position) {
    Stretch old = last();
    add(
        new Stretch(
            position, old.secondsAt((double) position), old.rate, null, "", old.tuning, old.guide));
    host.forget();
  }

  public void setRate(long position, double rate) {
    Stretch old = last();
    double seconds = old.secondsAt((double) position);
    add(new Stretch(position, seconds, rate, old.origin, old.clock, old.tuning, old.guide));
  }

  public void tune(long position, double hertz) {
    Stretch old = last();
    double seconds = old.secondsAt((double) position);
    add(new Stretch(position, seconds, old.rate, old.origin, old.clock, hertz, old.guide));
  }

  /** Takes the Doppler table that is in use from a sample on, in the stream's seconds, or null. */
  void guide(long position, DopplerTable table) {
    Stretch old = last();
    double seconds = old.secondsAt((double) position);
    add(new Stretch(position, seconds, old.rate, old.origin, old.clock, old.tuning, table));
  }

  /** Says that the stream is known to be live, so that the host's clock dates it at once. */
  public void assumeLive() {
    host.assumeLive();
  }

  /** Says that the samples before a position have come by now. Do not call it for a file. */
  public void arrived(long position, Instant now) {
    if (last().origin == null) {
      host.arrived(last().secondsAt((double) position), now);
    }
  }

  /** Returns the latest tuning, or NaN. */
  public double tuning() {
    return last().tuning;
  }

  /** Returns the name of the clock that dates the latest sample; empty if none does. */
  public String clock() {
    return last().origin == null && host.origin().isPresent() ? HOST : last().clock;
  }

  /** Describes the instant at a position, which may be between two samples or before the first. */
  public Moment at(double position) {
    Stretch stretch = stretches.get(indexAt(position));
    double seconds = stretch.secondsAt(position);
    Optional<Instant> origin = Optional.ofNullable(stretch.origin).or(host::origin);
    Optional<Instant> utc =
        origin.filter(any -> Math.abs(seconds) < LONGEST).map(time -> Utc.plus(time, seconds));
    String clock = utc.isEmpty() ? "" : stretch.origin == null ? HOST : stretch.clock;
    return new Moment(
        seconds,
        utc,
        clock,
        stretch.tuning,
        stretch.guide == null ? Double.NaN : stretch.guide.frequency(seconds));
  }

  /** Returns the position of the first sample since the latest loss of known length, or else 0. */
  long resumed() {
    return resumed;
  }

  /** Returns the first position after one at which anything changes; infinity if there is none. */
  double nextChange(double position) {
    int next = indexAt(position) + 1;
    return next < stretches.size() ? (double) stretches.get(next).from : Double.POSITIVE_INFINITY;
  }

  /** Forgets what only the instants before a position need. */
  public void forgetBefore(double position) {
    if (stretches.size() > 1) {
      stretches.subList(0, indexAt(position)).clear();
    }
  }

  private int indexAt(double position) {
    int index = 0;
    while (index + 1 < stretches.size() && (double) stretches.get(index + 1).from <= position) {
      index++;
    }
    return index;
  }

  private Stretch last() {
    return stretches.get(stretches.size() - 1);
  }

  private void add(Stretch next) {
    if (last().from == next.from) {
      stretches.remove(stretches.size() - 1);
    }
    stretches.add(next);
  }
}
