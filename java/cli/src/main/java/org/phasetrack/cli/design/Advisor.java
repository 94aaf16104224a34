package org.phasetrack.cli.design;

import static org.phasetrack.cli.common.Digits.brief;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.phasetrack.core.ErrorBudget;
import org.phasetrack.core.Method;
import org.phasetrack.core.Modulation;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Tracker;
import org.phasetrack.core.internal.design.FilterSpec;
import org.phasetrack.core.internal.text.Quantity;

/** Works backwards from a signal and what is wanted of its track to a bandwidth. */
final class Advisor {
  /** The share of a wanted error that the prediction may use. */
  private static final double MARGIN = 0.9;

  /** How much steeper than the link's sweep the search goes. */
  private static final double SEARCH_MARGIN = 1.25;

  /** The steps begin so many decades below the sample rate, which is past the longest timescale. */
  private static final int DECADES = 13;

  private static final int[] STEPS = {
    10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 40, 45, 50, 55, 60, 65, 70, 80, 90
  };

  /** One bandwidth. Its settings search for the link's sweep, if any can. */
  private record Candidate(Settings settings, ErrorBudget budget, boolean searches) {}

  private record Need(String words, Predicate<Candidate> test) {}

  private final RadioLink link;
  private final List<Candidate> candidates = new ArrayList<>();
  private final List<Need> needs = new ArrayList<>();
  private boolean precisionWanted;

  /** The longest timescale that is known to have a tracker. Any that a filter takes has one. */
  private double searchable = FilterSpec.MAX_TIMESCALE;

  /**
   * Lists the bandwidths to choose from, rising.
   *
   * @param given the user's other settings, which are kept
   */
  Advisor(Map<String, String> given, double sampleRate, RadioLink link) {
    this.link = link;
    SettingException refusal = null;
    int top = (int) Math.floor(Math.log10(sampleRate));
    for (int decade = top - DECADES; decade < top; decade++) {
      for (int step : STEPS) {
        String bandwidth = BigDecimal.valueOf(step, -decade).stripTrailingZeros().toPlainString();
        Map<String, String> values = new HashMap<>(given);
        values.put("bandwidth", bandwidth);
        try {
          candidates.add(candidate(Settings.parse(values)));
        } catch (SettingException refused) {
          // The user did not choose this bandwidth, so a refusal of it would tell them nothing.
          if (refusal == null || isAllowed(bandwidth, sampleRate)) {
            refusal = refused;
          }
        }
      }
    }
    if (candidates.isEmpty()) {
      throw refusal;
    }
    Settings any = candidates.get(0).settings;
    if (any.method() != Method.AUTO || any.modulation() != Modulation.NONE) {
      throw new SettingException(
          "--recommend is for a carrier and method=auto. Leave out --method and --modulation.");
    }
    needs.add(new Need("Holding lock on this signal", c -> link.isHeldBy(c.budget)));
    if (link.rate() != 0) {
      needs.add(new Need("Searching for this sweep", Candidate::searches));
    }
  }

  /** Asks for at most this rms error in a derivative of phase. */
  void wantError(int order, double error) {
    precisionWanted = true;
    String what = order == 0 ? "A phase error of %s rad" : "A frequency error of %s Hz";
    needs.add(
        new Need(what.formatted(brief(error)), c -> link.error(c.budget, order) <= MARGIN * error));
  }

  /** Asks for the track to be at most this many seconds late. */
  void wantDelay(double seconds) {
    needs.add(new Need("A delay of " + brief(seconds) + " s", c -> isPrompt(c.settings, seconds)));
  }

  /**
   * Returns the widest bandwidth that gives the wanted precision, since that is the promptest. If
   * none was asked for, returns the narrowest that needs no long search.
   */
  Optional<Settings> recommend() {
    List<Settings> fit =
        candidates.stream()
            .filter(c -> needs.stream().allMatch(need -> need.test.test(c)))
            .map(Candidate::settings)
            .toList();
    Optional<Settings> widest =
        fit.stream().reduce((narrower, wider) -> wider).filter(this::isSearchable);
    return precisionWanted
        ? widest
        : fit.stream()
            .filter(s -> !s.toMap().containsKey("max_rate") && isSearchable(s))
            .findFirst()
            .or(() -> widest);
  }

  /** Says which bandwidths each need allows. */
  List<String> reasons() {
    List<String> lines = new ArrayList<>();
    for (Need need : needs) {
      List<Candidate> fit = candidates.stream().filter(need.test).toList();
      lines.add(
          fit.isEmpty()
              ? need.words + " is out of reach at any bandwidth."
              : "%s takes %s to %s Hz."
                  .formatted(need.words, hertz(fit.get(0)), hertz(fit.get(fit.size() - 1))));
    }
    Candidate narrowest = candidates.get(0);
    Candidate first =
        candidates.stream().filter(c -> isSearchable(c.settings)).findFirst().orElse(narrowest);
    if (!first.equals(narrowest)) {
      lines.add(
          "Searching so wide a band takes %s Hz or more. For less, narrow it with --center and --span."
              .formatted(hertz(first)));
    } else if (needs.stream().anyMatch(need -> candidates.stream().noneMatch(need.test))) {
      lines.add(
          "The narrowest tried is %s Hz. For a narrower one, decimate the signal first."
              .formatted(hertz(narrowest)));
    }
    return lines;
  }

  private Candidate candidate(Settings settings) {
    ErrorBudget budget = new ErrorBudget(settings);
    double rate = Math.abs(link.rate());
    if (settings.toMap().containsKey("max_rate")) {
      return new Candidate(settings, budget, settings.maxRate() >= rate);
    }
    if (settings.maxRate() >= SEARCH_MARGIN * rate) {
      return new Candidate(settings, budget, true);
    }
    try {
      return new Candidate(
          settings.with("max_rate", Quantity.format(SEARCH_MARGIN * rate)), budget, true);
    } catch (SettingException tooSteep) {
      return new Candidate(settings, budget, false);
    }
  }

  /** Returns whether core takes a bandwidth when every other setting has its default. */
  private static boolean isAllowed(String bandwidth, double sampleRate) {
    try {
      Settings.builder().sampleRate(sampleRate).set("bandwidth", bandwidth).build();
      return true;
    } catch (SettingException outOfRange) {
      return false;
    }
  }

  /** Returns whether a tracker will search the band. A long search is costly even to set up. */
  private boolean isSearchable(Settings settings) {
    if (settings.timescale() > searchable) {
      try {
        searchable = new Tracker(settings).settings().timescale();
      } catch (SettingException tooLong) {
        return false;
      }
    }
    return true;
  }

  private boolean isPrompt(Settings settings, double seconds) {
    double samples = seconds * settings.sampleRate();
    // The filter's own delay rules most out, and is much cheaper to find than a tracker's.
    DescribedFilter filter = DescribedFilter.of(settings);
    return filter.inputSamples(filter.design().delay()) <= samples
        && isSearchable(settings)
        && new Tracker(settings).frequencyDelay() <= samples;
  }

  private static String hertz(Candidate candidate) {
    return brief(candidate.settings.bandwidth());
  }
}
