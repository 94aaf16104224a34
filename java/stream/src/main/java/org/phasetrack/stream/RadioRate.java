package org.phasetrack.stream;

import static org.phasetrack.core.internal.text.Quantity.format;

import java.util.function.Consumer;
import org.phasetrack.core.RateTags;

/**
 * Turns the tag {@code rx_rate}, which is the radio's rate, into the rate at our input.
 *
 * <p>The first tag settles the ratio between the two, and later tags are scaled by it. The ratio is
 * settled anew whenever the user changes the sample rate or the setting.
 */
final class RadioRate {
  private Upstream upstream;
  private final Consumer<String> warnings;
  private double tagged = Double.NaN;
  private double rate = Double.NaN;
  private RateTags policy;

  RadioRate(Upstream upstream, Consumer<String> warnings) {
    this.upstream = upstream;
    this.warnings = warnings;
  }

  void upstream(Upstream now) {
    upstream = now;
  }

  /** Returns the latest tag; NaN if there was none. */
  double tagged() {
    return tagged;
  }

  /** Returns our rate over the radio's, as far as it is known. */
  double ratio() {
    return Double.isNaN(tagged) ? upstream.ratio() : rate / tagged;
  }

  /** Takes a tag, and returns the rate from its sample on. {@code current} is NaN if unknown. */
  double take(double tag, double current, RateTags nextPolicy) {
    boolean settled = current == rate && nextPolicy == policy;
    double next =
        switch (nextPolicy) {
          case IGNORE -> Double.isNaN(current) ? tag : current;
          case FOLLOW -> tag;
          case AUTO -> settled ? scale(tag, current) : settle(tag, current);
        };
    tagged = tag;
    policy = nextPolicy;
    rate = Ratios.agree(next, current, Ratios.EXACT) ? current : next;
    return rate;
  }

  private double scale(double tag, double current) {
    // A recording may open with its recorder's default rate, which the radio's tag then corrects.
    return upstream.isOpen() && fits(tag, current) ? current : tag * ratio();
  }

  private double settle(double tag, double current) {
    double seen = tag * upstream.ratio();
    if (Double.isNaN(current)) {
      return seen;
    }
    if (fits(tag, current)) {
      return current;
    }
    if (upstream.isOpen()
        && Ratios.isResampling(upstream.measured() ? current / tag : current / seen)) {
      return keep(tag, current, "which would be so if the stream was resampled after the radio");
    }
    if (upstream.measured()) {
      return keep(tag, current, "but a resampler makes that about " + format(seen) + " Hz here");
    }
    return seen;
  }

  /** Returns whether a tag gives the current rate, if written at any place that could have. */
  private boolean fits(double tag, double current) {
    for (double ratio : upstream.ratios()) {
      double tolerance = Ratios.isFraction(ratio, Ratios.EXACT) ? Ratios.EXACT : Ratios.NOMINAL;
      if (Ratios.agree(tag * ratio, current, upstream.measured() ? Ratios.SAME_RATE : tolerance)) {
        return true;
      }
    }
    return false;
  }

  private double keep(double tag, double current, String doubt) {
    warnings.accept(
        "The tag rx_rate says "
            + format(tag)
            + " Hz, "
            + doubt
            + ". Keeping the sample_rate of "
            + format(current)
            + " Hz. If that is wrong, correct it, or set rate_tags to follow; if it is right,"
            + " rate_tags=ignore ends this warning.");
    return current;
  }
}
