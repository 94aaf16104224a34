package org.phasetrack.core;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.phasetrack.core.internal.output.Column;
import org.phasetrack.core.internal.pipeline.Plan;

/** A setting or an output that is declared, and then forgotten somewhere, fails here. */
class DeclarationsTest {
  /** These are for the front ends, and never reach the tracker. */
  private static final Set<Setting> NOT_THE_TRACKERS =
      Set.of(
          Setting.PHASE_FORMAT,
          Setting.RATE_TAGS,
          Setting.GUIDE,
          Setting.TUNING,
          Setting.START_TIME,
          Setting.DEAD_BAND);

  private static final List<Settings> BASES =
      Stream.of("bandwidth=auto", "timescale=64", "timescale=64 method=paper pre_differences=1")
          .map(Signals::settings)
          .toList();

  private static final List<String> VALUES = List.of("0.1", "0.001", "2", "4", "true", "1 0.5");

  @ParameterizedTest
  @EnumSource(Setting.class)
  void everySettingChangesThePlan(Setting setting) {
    boolean changes = false;
    for (Settings base : BASES) {
      for (String value : setting.choices().isEmpty() ? VALUES : setting.choices()) {
        changes |= changesPlan(base, setting, value);
      }
    }
    assertEquals(
        !NOT_THE_TRACKERS.contains(setting),
        changes,
        "Put the setting in one of Plan's records, in Settings.plan().");
  }

  @Test
  void everyColumnIsAnOutputOfTheSameName() {
    assertEquals(
        List.of(Column.values()),
        Stream.of(Output.values()).map(output -> Column.named(output.key())).toList());
  }

  private static boolean changesPlan(Settings base, Setting setting, String value) {
    try {
      Plan before = base.plan();
      Plan after = base.with(setting.key(), value).plan();
      return !before.structure().equals(after.structure())
          || !before.place().equals(after.place())
          || !before.tuning().equals(after.tuning());
    } catch (SettingException refused) {
      return false;
    }
  }
}
