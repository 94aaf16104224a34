package org.phasetrack.cli.track;

import static org.phasetrack.cli.common.Digits.rough;
import static org.phasetrack.core.internal.text.Quantity.format;

import java.util.ArrayList;
import java.util.List;
import org.phasetrack.core.Modulation;
import org.phasetrack.core.Setting;
import org.phasetrack.core.Settings;

/** What to try after a poor track, or none. */
final class Hints {
  /** A track is poor if it is present for less than this share of the time that it could be. */
  private static final double LEAST_SHARE = 0.7;

  /** It is also poor if it is in more pieces than this, unless it has hardly any gaps. */
  private static final int MOST_STRETCHES = 10;

  private static final double NEARLY_ALL = 0.95;

  /** It takes about so many timescales to find a signal. */
  private static final double TIMESCALES_TO_FIND = 4;

  private Hints() {}

  /** Returns nothing if the track is good. */
  static List<String> of(Settings settings, Summary summary) {
    double findable = 1 - TIMESCALES_TO_FIND * settings.timescale() / summary.samples();
    double share = summary.presentShare();
    long stretches = summary.stretches.count();
    List<String> lines = new ArrayList<>();
    if (stretches > 0
        && share >= LEAST_SHARE * findable
        && (stretches <= MOST_STRETCHES || share >= NEARLY_ALL)) {
      return lines;
    }
    if (findable < 0) {
      lines.add(
          settings.isAutomatic()
              ? "A shorter --latency, or a number for --bandwidth: this recording is very short."
              : "A wider --bandwidth: locking takes a few times 1/bandwidth, and this is too short.");
    }
    lines.add("--plot FILE.png, to see where the signal is and whether the format is right.");
    lines.add(
        settings.span() == 0
            ? "--center and --span, to shut out other signals."
            : "A wider --span, or another --center.");
    lines.addAll(settings.isAutomatic() ? automatic(settings) : fixed(settings));
    return lines;
  }

  private static List<String> automatic(Settings settings) {
    List<String> lines = new ArrayList<>();
    lines.add(
        ("A --latency above " + rough(settings.timescale() / settings.sampleRate()))
            + " s for a weak signal, or below it for short bursts.");
    lines.add("--modulation fsk --bandwidth N for FSK or FM, with N near the symbol rate.");
    if (!settings.toMap().getOrDefault(Setting.EXPONENT.key(), "auto").equalsIgnoreCase("auto")) {
      lines.add("No --exponent, so that it is chosen from the signal.");
    }
    return lines;
  }

  private static List<String> fixed(Settings settings) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "A --bandwidth below "
            + format(settings.bandwidth())
            + " Hz for a weak signal, or above it for one that moves fast.");
    if (settings.modulation() == Modulation.NONE) {
      lines.add(
          "No --bandwidth, so that it is chosen from the signal, which may fade or be keyed.");
      lines.add("A --max-rate above " + format(settings.maxRate()) + " Hz/s, for a steeper sweep.");
      lines.add("--modulation fsk for FSK, FM, hops and fast chirps.");
    }
    if (settings.exponent() == 1) {
      lines.add("--exponent 2 for BPSK, or 4 for QPSK.");
    }
    return lines;
  }
}
