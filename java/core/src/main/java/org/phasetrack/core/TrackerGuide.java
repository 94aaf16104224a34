package org.phasetrack.core;

import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.pipeline.Plan;
import org.phasetrack.core.internal.reduce.DcBlocker;
import org.phasetrack.core.internal.reduce.DopplerGuide;
import org.phasetrack.core.internal.reduce.DopplerMixer;

/** A {@link Tracker}'s Doppler table: where it lies on the samples, and what takes it out. */
final class TrackerGuide {
  private final DopplerGuide guide = new DopplerGuide();
  private final DopplerMixer mixer = new DopplerMixer(guide);
  private Settings settings;

  /** The sample before which the latest loss was. */
  private long lostAt = -1;

  TrackerGuide(Settings settings) {
    this.settings = settings;
    mixer.setBlocker(blocker(settings));
  }

  /** Once the table is out, 0 Hz is where the carrier is expected, and must not be avoided. */
  static Plan plan(Settings settings) {
    return settings.with(Setting.DC.key(), Dc.TRACK.name()).plan(false);
  }

  DopplerGuide guide() {
    return guide;
  }

  /**
   * Follows a table whose time 0 is at a sample. Outputs still describe so many samples before it.
   */
  void follow(DopplerTable table, long position, double delay) {
    table.lay(guide, position, settings.sampleRate());
    guide.forgetBefore((double) position - (position == lostAt ? 0 : Math.max(0, delay) + 1));
  }

  /**
   * After a loss, even the outputs that describe earlier instants are of the signal that follows
   * it.
   */
  void lose(long position) {
    lostAt = position;
    guide.forgetBefore((double) position);
  }

  void configure(Settings next, long position) {
    boolean resampled = next.sampleRate() != settings.sampleRate();
    if (resampled) {
      guide.setSampleRate(position, next.sampleRate());
    }
    if (resampled || next.center() != settings.center() || next.dc() != settings.dc()) {
      mixer.setBlocker(blocker(next));
    }
    settings = next;
  }

  /** As {@link DopplerMixer#mix}. */
  float[] mix(float[] iq, int offset, int count, long position) {
    return mixer.mix(iq, offset, count, position);
  }

  /**
   * Takes the table's whole turns to be 0 at a sample, and subtracts it from a phase from there.
   */
  Polynomial subtractFrom(Polynomial phase, long position) {
    guide.dropTurns(position);
    double now = (double) position;
    return phase.add(
        new Polynomial().set(-guide.at(0, now), -guide.at(1, now), -guide.at(2, now) / 2, 0, 0));
  }

  private static DcBlocker blocker(Settings settings) {
    return settings.dc() == Dc.AVOID
        ? new DcBlocker(settings.sampleRate(), settings.center())
        : null;
  }
}
