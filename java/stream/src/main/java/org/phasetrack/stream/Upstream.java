package org.phasetrack.stream;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What is known of the way from the radio to our input. A block that changes the rate moves the
 * radio's tags, but never changes their values.
 *
 * @param origin the farthest thing that can be seen
 * @param ratios our rate over the rate at each place that may have written a tag, the origin first
 * @param measured whether a block on the way only estimates its ratio, from the items so far
 * @param rounding how far the spacing of two tags may be out, in our samples
 * @param stored whether the samples come from a file, so that the host's clock cannot date them
 * @param shifted whether a block on the way moves frequencies, so that the radio's is not ours
 */
public record Upstream(
    Origin origin,
    List<Double> ratios,
    boolean measured,
    double rounding,
    boolean stored,
    boolean shifted) {
  /** Describes a way from a source that may be live, with no shift in frequency. */
  public Upstream(Origin origin, List<Double> ratios, boolean measured, double rounding) {
    this(origin, ratios, measured, rounding, origin == Origin.RECORDING, false);
  }

  /** Where the samples come from. */
  public enum Origin {
    /** A source whose tags describe its own samples. */
    RADIO,
    /** A socket. The sender may have changed the rate since the radio tagged it. */
    RELAY,
    /** A File Meta recording. That may be so here too, and the recorder adds stamps of its own. */
    RECORDING
  }

  /** Copies the list. */
  public Upstream {
    ratios = List.copyOf(ratios);
  }

  /** The tags describe our own input. */
  public static Upstream direct() {
    return straightFrom(Origin.RADIO);
  }

  /** The samples come straight from a socket. */
  public static Upstream relay() {
    return straightFrom(Origin.RELAY);
  }

  /** The samples come straight from a File Meta recording. */
  public static Upstream recording() {
    return straightFrom(Origin.RECORDING);
  }

  /**
   * Reads what a block found upstream of itself: a dict of {@code origin} (a symbol), {@code
   * ratios}, {@code measured} and {@code rounding}, and perhaps {@code stored} and {@code shifted}.
   */
  public static Upstream parse(Pmt dict) throws BadMessage {
    Map<String, Pmt> fields = dict.entries().orElse(Map.of());
    if (fields.keySet().containsAll(List.of("origin", "ratios", "measured", "rounding"))) {
      String name = fields.get("origin").symbol().orElse("");
      Optional<Origin> origin =
          Arrays.stream(Origin.values())
              .filter(each -> each.name().equalsIgnoreCase(name))
              .findAny();
      List<Double> ratios =
          Arrays.stream(fields.get("ratios").numbers().orElse(new double[0])).boxed().toList();
      double[] rounding = fields.get("rounding").numbers().orElse(new double[0]);
      if (origin.isPresent()
          && !ratios.isEmpty()
          && ratios.stream().allMatch(ratio -> ratio > 0 && Double.isFinite(ratio))
          && rounding.length == 1
          && rounding[0] >= 0) {
        return new Upstream(
            origin.get(),
            ratios,
            isTrue(fields, "measured"),
            rounding[0],
            isTrue(fields, "stored"),
            isTrue(fields, "shifted"));
      }
    }
    throw new BadMessage("upstream takes an origin, positive ratios, measured and rounding.");
  }

  private static boolean isTrue(Map<String, Pmt> fields, String key) {
    return fields.containsKey(key) && fields.get(key).bool().orElse(false);
  }

  private static Upstream straightFrom(Origin origin) {
    return new Upstream(origin, List.of(1.0), false, 0);
  }

  /** Returns our rate over the origin's. */
  double ratio() {
    return ratios.get(0);
  }

  /** Returns whether the rate may have changed beyond the origin, where nothing can be seen. */
  boolean isOpen() {
    return origin != Origin.RADIO;
  }
}
