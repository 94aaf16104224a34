package org.phasetrack.cli.lines;

import java.util.Optional;
import org.phasetrack.cli.common.Excerpt;
import org.phasetrack.cli.common.InputOptions;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what to read of a recording, and which of its lines are wanted or known. */
public final class LineOptions {
  @Option(
      names = "--carrier",
      paramLabel = "LIST",
      description = "Picks from the table of lines: a number, a list like 1,3,5-8, or all.")
  private String carrier;

  @Option(
      names = "--reference",
      paramLabel = "N",
      description =
          "Takes this carrier of the plain table as steady, and the receiver's drift out of the others.")
  private String reference;

  @Option(
      names = "--reference-channel",
      paramLabel = "N",
      description = "The channel that holds the reference, which is its carrier 1 by default.")
  private Integer referenceChannel;

  @Option(
      names = "--reference-frequency",
      paramLabel = "HZ",
      description = "The reference's true frequency. Default: its mean, as it was received")
  private String referenceFrequency;

  @Mixin private Excerpt excerpt;
  @Mixin private InputOptions input;

  public Choice choice() {
    return new Choice("--carrier", carrier);
  }

  public InputOptions input() {
    return input;
  }

  Excerpt excerpt() {
    return excerpt;
  }

  /** Returns the reference's tracks, if there is a reference. */
  Optional<Choice> reference() {
    boolean none = reference == null && referenceChannel == null;
    if (none && referenceFrequency != null) {
      throw new SettingException(
          "--reference-frequency needs --reference, or --reference-channel.");
    }
    return none
        ? Optional.empty()
        : Optional.of(new Choice("--reference", reference == null ? "1" : reference));
  }

  Optional<Integer> referenceChannel() {
    return Optional.ofNullable(referenceChannel);
  }

  /** Returns NaN if it was not given. */
  double referenceFrequency() {
    return referenceFrequency == null
        ? Double.NaN
        : Quantity.parse("--reference-frequency", referenceFrequency, "Hz");
  }
}
