package org.phasetrack.stream;

import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import org.phasetrack.core.Setting;
import org.phasetrack.core.internal.text.Utc;

/**
 * Chooses the clock that dates a channel's samples: a radio's tag, else {@code start_time}, else
 * the host's.
 */
final class Dating {
  private static final String TAG = "tag";
  private static final String GIVEN = Setting.START_TIME.key();

  private final Timebase timebase;
  private final Clock host;
  private final Consumer<String> warnings;
  private boolean stored;

  Dating(Timebase timebase, Clock host, Consumer<String> warnings) {
    this.timebase = timebase;
    this.host = host;
    this.warnings = warnings;
  }

  void upstream(Upstream path) {
    stored = path.stored();
  }

  /** Takes the user's time for the stream's first sample. */
  void start(Instant time, long position) {
    if (!timebase.clock().equals(TAG)) {
      double seconds = timebase.at((double) position).seconds();
      timebase.date(position, Utc.plus(time, seconds), GIVEN);
    }
  }

  /** Takes a radio's stamp, and the seconds that it shows to have been lost before its sample. */
  void stamp(Stamp stamp, double lost, long position) {
    Optional<Instant> date = stamp.date();
    boolean dated = timebase.clock().equals(TAG);
    if (date.isPresent() && !dated) {
      timebase.date(position, date.get(), TAG);
    } else if (lost != 0 && (date.isPresent() ? dated : !dated && lost > 0)) {
      timebase.lose(position, lost);
    } else if (lost != 0) {
      loseCount(position);
    }
  }

  /** Says that samples were lost, and that nothing says how many. */
  void loseCount(long position) {
    if (timebase.clock().equals(GIVEN)) {
      warnings.accept(
          "Samples may have been lost, so start_time no longer dates the stream. A live one now"
              + " takes the host's clock.");
    }
    timebase.loseCount(position);
  }

  /** Says that the samples before a position have just come. */
  void arrived(long position) {
    if (!stored) {
      timebase.arrived(position, host.instant());
    }
  }
}
