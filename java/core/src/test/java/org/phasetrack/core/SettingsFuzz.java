package org.phasetrack.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.phasetrack.core.internal.text.Quantity;

/** For bench/fuzz.sh: lines of name=value give sound settings, or a short refusal on one line. */
public final class SettingsFuzz {
  private SettingsFuzz() {}

  public static void main(String[] args) throws IOException {
    for (Setting setting : Setting.values()) {
      String value = setting.defaultText().isEmpty() ? "1.5e1" : setting.defaultText();
      String text = "sample_rate=2.4MHz\nbandwidth=10k\n" + setting.key() + "=" + value;
      Files.writeString(Path.of(args[0], setting.key()), text);
    }
  }

  public static void fuzzerTestOneInput(byte[] input) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String line : new String(input, UTF_8).split("\n", -1)) {
      String[] pair = line.split("=", 2);
      values.put(pair[0], pair[pair.length - 1]);
    }
    values.values().forEach(text -> refusedClearlyOr(() -> checkQuantity(text)));
    refusedClearlyOr(() -> checkSettings(Settings.parse(values)));
  }

  private static void checkQuantity(String text) {
    double value = Quantity.parse("value", text, "Hz");
    require(Double.isFinite(value), text);
    require(Math.signum(Double.parseDouble(Quantity.format(value))) == Math.signum(value), text);
  }

  private static void checkSettings(Settings settings) {
    require(
        settings.timescale() >= 4 && (settings.isAutomatic() || settings.timescale() <= 1e12),
        settings);
    require(settings.bandwidth() > 0 && Double.isFinite(settings.maxRate()), settings);
    require(Math.abs(settings.center()) <= settings.sampleRate() / 2, settings);
    require(Settings.parse(settings.toMap()).toMap().equals(settings.toMap()), settings);
  }

  private static void refusedClearlyOr(Runnable check) {
    try {
      check.run();
    } catch (SettingException refused) {
      String message = refused.getMessage();
      require(message.length() < 600 && message.matches("[^\\p{Cc}\\p{Zl}\\p{Zp}]+"), message);
    }
  }

  private static void require(boolean sound, Object subject) {
    if (!sound) {
      throw new AssertionError(subject);
    }
  }
}
