package org.phasetrack.cli.common;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.core.Setting;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.internal.text.Quantity;
import org.phasetrack.recordings.decode.RtlTcp;
import org.phasetrack.recordings.read.Recording;
import picocli.CommandLine.Option;

/** An input like {@code rtl_tcp://HOST:PORT}, and the option that only it has. */
public final class Dongle {
  /** A path has lost one of the two slashes. */
  private static final Pattern ADDRESS =
      Pattern.compile("rtl_tcp:/(\\w[\\w.-]*|\\[[\\w:.%]+])(?::(\\d{1,5}))?");

  // These two are the server's own defaults.
  private static final int USUAL_PORT = 1234;
  private static final String USUAL_RATE = "2048000";

  private static final double MOST_GAIN = 60;

  @Option(
      names = "--gain",
      paramLabel = "DB",
      description = "The gain of an rtl_tcp dongle. Default: auto")
  private String gain;

  public static boolean isNamedBy(Path file) {
    return file.toString().startsWith("rtl_tcp:");
  }

  /** Refuses the option for an input that is no dongle. */
  public void refuse() {
    if (gain != null) {
      throw new SettingException("--gain is only for rtl_tcp://HOST:PORT. Leave it out.");
    }
  }

  /** Connects, with the settings that the user gave. They are all checked first. */
  public Recording open(
      Path file, Map<String, String> given, InputOptions input, Consumer<String> warnings)
      throws IOException {
    Matcher address = ADDRESS.matcher(file.toString());
    int port =
        !address.matches()
            ? 0
            : address.group(2) == null ? USUAL_PORT : Integer.parseInt(address.group(2));
    if (port < 1 || port > 65535) {
      throw new SettingException("Write the dongle's address like rtl_tcp://127.0.0.1:1234.");
    }
    given.putIfAbsent(Setting.SAMPLE_RATE.key(), USUAL_RATE);
    Settings settings = Settings.parse(given);
    double rate = settings.sampleRate();
    // The driver keeps its old rate if it is asked for any other, and the server does not say.
    if (rate != Math.rint(rate)
        || !((rate > 225e3 && rate <= 300e3) || (rate > 900e3 && rate <= 3.2e6))) {
      throw new SettingException(
          "An RTL-SDR has no such sample rate. Give whole hertz from 225001 to 300k, or from 900001 to 3.2M.");
    }
    double tuning = settings.tuning();
    if (!(tuning >= 0 && tuning < 0x1p32 && tuning == Math.rint(tuning))) {
      throw new SettingException(
          "rtl_tcp needs --tuning, in whole hertz below 4.29G, such as 10M.");
    }
    return input.open(
        new RtlTcp.Request(address.group(1), port, (long) rate, (long) tuning, decibels()),
        warnings);
  }

  private double decibels() {
    if (gain == null || gain.strip().equalsIgnoreCase("auto")) {
      return Double.NaN;
    }
    double value = Quantity.parse("--gain", gain, "dB");
    if (Math.abs(value) > MOST_GAIN) {
      throw new SettingException("--gain is in dB, up to 60, or auto.");
    }
    return value;
  }
}
