package org.phasetrack.core.internal.lock;

import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/**
 * Decides when to search, and which line a {@link CarrierEngine} is offered. It counts in the
 * samples before any reduction.
 *
 * <p>While the engine is locked it glances at the band, ever more rarely. It moves the engine only
 * off a line that was second best from the start: a still one at 0 Hz, or one that was taken while
 * a stronger carrier had faded. Any other much stronger line is only reported.
 */
public final class LineSelector {
  /** What the latest search calls for. */
  public enum Verdict {
    NOTHING,
    /** Offer the line to the engine, which is not locked. */
    OFFER,
    /** Have the engine let go of its line, and offer it this one. */
    MOVE,
    /** Have the engine follow a line that is too faint to lock on. */
    FOLLOW
  }

  /** A ratio of powers of 10 dB, which is beyond most fading. */
  private static final double MUCH_STRONGER = 10;

  /** A carrier that was held before needs only this ratio to be taken back. */
  private static final double STRONGER = 2;

  /** The timescales for which a lost carrier is waited for: twice the longest coast. */
  private static final double PATIENCE = 16;

  /** Lines within so many bandwidths are the same. A search's band reaches that far each way. */
  private static final double SAME_LINE = 4;

  /** A line is at 0 Hz within this share of a bandwidth, which is half a window's resolution. */
  private static final double STILL = 0.25;

  /** The timescales from a lock to the first glance. It is a choice between cost and delay. */
  private static final double FIRST_WAIT = 16;

  /** Each wait is so many times the one before. */
  private static final double BACK_OFF = 4;

  /**
   * On a line that is second best, the wait is so many timescales, and glances take a third of the
   * time. It grows as our own carrier stays away, to an eighth of its absence.
   */
  private static final double WARY_WAIT = 4;

  /** The longest wait of all. Glances then take 0.4% of the time. */
  private static final double LONGEST_WAIT = 512;

  /** A faint line is sought in windows so many times as long, which show one 6 dB weaker. */
  private static final int FAINT_STRETCH = 4;

  /** It is not sought above this timescale, at which those windows take 35 MB. */
  private static final double LONGEST_FAINT = 1 << 18;

  private final CarrierEngine engine;

  /** Null if the timescale is too long. */
  private final Acquisition faint;

  private boolean seekingFaint;
  private Sighting sighting;
  private final Acquisition acquisition;
  private final double timescale;
  private final int factor;
  private final boolean avoidsDc;
  private final Polynomial scratch = new Polynomial();
  private long position;
  private long losses = -1;
  private boolean wasLocked;
  private boolean searching;
  private long nextGlance;
  private double wait;
  private double zero = Double.NaN;

  /** Whether this window has the line at 0 Hz taken out, and whether the one before had. */
  private boolean notched;

  private boolean triedNotched;
  private boolean onSpike;

  /** The carrier that is ours, as it was at the last glance. Its power is 0 if there is none. */
  private double homePower;

  private double homeFrequency;
  private long homeLost;

  /** Whether the engine holds another line than that. */
  private boolean away;

  /** Whether the user chose that carrier, so that it is waited for even beside stronger ones. */
  private boolean chosen;

  private double rival = Double.NaN;

  public LineSelector(LockPlan plan, CarrierEngine engine) {
    this.engine = engine;
    acquisition = new Acquisition(plan, engine.densestNoise(), 1);
    factor = plan.reduction().factor();
    timescale = plan.timescale() * factor;
    avoidsDc = plan.avoidsDc();
    faint =
        timescale > LONGEST_FAINT
            ? null
            : new Acquisition(plan, FAINT_STRETCH * engine.densestNoise(), FAINT_STRETCH);
  }

  /** Sets the middles of the band and the search, and the radio's 0 Hz or NaN if it is shut out. */
  public void setCenter(double ofBand, double ofRange, double radioZero) {
    acquisition.setCenter(ofBand, ofRange);
    if (faint != null) {
      faint.setCenter(ofBand, ofRange);
    }
    zero = radioZero;
  }

  /** Forgets every line. */
  public void reset() {
    homePower = 0;
    chosen = false;
    seekingFaint = false;
    away = false;
    onSpike = false;
    rival = Double.NaN;
    wasLocked = false;
    searching = false;
  }

  /** Says that the user chose the carrier that the engine holds, or has been seeded with. */
  public void insist() {
    chosen = true;
    away = false;
    onSpike = false;
    homeFrequency = frequency();
    homeLost = position;
  }

  /** The line that the latest verdict was about. */
  public Sighting sighting() {
    return sighting;
  }

  /** How far above the line held a much stronger one is; NaN if the last glance saw none. */
  public double rival() {
    return engine.locked() ? rival : Double.NaN;
  }

  /** Whether {@link #add} reads its samples. */
  public boolean isSearching() {
    return searching;
  }

  /** The most samples that the next {@link #add} may take, if it is searching. */
  public int remaining() {
    return Math.min(acquisition.remaining(), seekingFaint ? faint.remaining() : Integer.MAX_VALUE);
  }

  /** The samples until a glance is due, if it is not searching. */
  public long untilGlance() {
    return nextGlance - position;
  }

  /** Starts or stops the search, to suit the engine. Call it at samples that no cut can move. */
  public void review() {
    boolean locked = engine.locked();
    if (locked && !wasLocked) {
      searching = false;
      seekingFaint = false;
      boolean isHome = isNear(frequency(), homeFrequency, SAME_LINE);
      away = homePower > STRONGER * power() && !isHome;
      onSpike = isSpike(frequency());
      if (!away && !onSpike) {
        homePower = Math.max(power(), isHome ? homePower : 0);
      }
      rest(FIRST_WAIT * timescale);
    } else if (locked && !searching && position >= nextGlance) {
      onSpike &= isSpike(frequency());
      if (!away && !onSpike) {
        homePower = power();
        homeFrequency = frequency();
      }
      begin(onSpike);
    } else if (!locked && (wasLocked || !searching || losses != engine.losses())) {
      if (wasLocked && !away && !onSpike) {
        homeFrequency = frequency();
        homeLost = position;
      }
      triedNotched = false;
      seekingFaint = false;
      begin(false);
    }
    wasLocked = locked;
    losses = engine.losses();
  }

  /** Takes the next samples, after the engine has. */
  public Verdict add(Planar samples, Planar unraised, int from, int count) {
    position += count;
    if (!searching) {
      return Verdict.NOTHING;
    }
    boolean ends = count == acquisition.remaining();
    boolean found = acquisition.add(samples, unraised, from, count);
    boolean foundFaint = seekingFaint && faint.add(samples, unraised, from, count);
    if (wasLocked != engine.locked()) {
      return Verdict.NOTHING;
    }
    sighting = acquisition;
    Verdict verdict = !ends ? Verdict.NOTHING : wasLocked ? endGlance(found) : endSearch(found);
    if (verdict == Verdict.NOTHING && foundFaint && isWorthTaking(faint)) {
      sighting = faint;
      return Verdict.FOLLOW;
    }
    return verdict;
  }

  /** Returns false for a much weaker line elsewhere, while ours is still to be waited for. */
  private boolean isWorthTaking(Sighting line) {
    return (!chosen && MUCH_STRONGER * line.amplitude() * line.amplitude() > homePower)
        || isNear(line.carrier(scratch).c1, homeFrequency, SAME_LINE)
        || (double) (position - homeLost) > PATIENCE * timescale;
  }

  private void begin(boolean withNotch) {
    searching = true;
    notched = withNotch;
    acquisition.clear();
    acquisition.ignore(withNotch ? zero : Double.NaN);
  }

  /** Stops searching for so many samples, or fewer if the line is second best. */
  private void rest(double samples) {
    double wary = Math.max(WARY_WAIT * timescale, onSpike ? 0 : (position - homeLost) / 8.0);
    wait = Math.min(samples, LONGEST_WAIT * timescale);
    nextGlance = position + (long) (away || onSpike ? Math.min(wait, wary) : wait);
    searching = false;
    rival = Double.NaN;
  }

  private Verdict endSearch(boolean found) {
    boolean wanted = faint != null && engine.isIdle();
    if (wanted && !seekingFaint) {
      faint.clear();
      faint.ignore(avoidsDc ? zero : Double.NaN);
    }
    seekingFaint = wanted;
    double frequency = found ? acquisition.carrier(scratch).c1 : Double.NaN;
    if (notched && !found) {
      triedNotched = true;
      begin(false);
    } else if (isSpike(frequency) && !triedNotched) {
      begin(true);
    } else if (found && isWorthTaking(acquisition)) {
      return Verdict.OFFER;
    }
    return Verdict.NOTHING;
  }

  private Verdict endGlance(boolean found) {
    rest(BACK_OFF * wait);
    if (!found) {
      return Verdict.NOTHING;
    }
    double frequency = acquisition.carrier(scratch).c1;
    if (isNear(frequency, frequency(), onSpike ? 2 * STILL : SAME_LINE) || isSpike(frequency)) {
      return Verdict.NOTHING;
    }
    double ratio = Math.pow(acquisition.amplitude(), 2) / power();
    boolean isHome = isNear(frequency, homeFrequency, SAME_LINE);
    if (onSpike || (away && ratio > (isHome ? STRONGER : MUCH_STRONGER))) {
      wasLocked = false;
      return Verdict.MOVE;
    }
    rival = ratio > MUCH_STRONGER ? frequency - frequency() : Double.NaN;
    return Verdict.NOTHING;
  }

  private boolean isSpike(double frequency) {
    return avoidsDc && isNear(frequency, zero, STILL);
  }

  private boolean isNear(double frequency, double other, double bandwidths) {
    return Math.abs(Turns.wrap(frequency - other)) * timescale < bandwidths;
  }

  private double frequency() {
    return engine.expected(scratch).c1 / factor;
  }

  private double power() {
    return engine.amplitude() * engine.amplitude();
  }
}
