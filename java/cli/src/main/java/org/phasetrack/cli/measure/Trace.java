package org.phasetrack.cli.measure;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.phasetrack.cli.lines.Line;
import org.phasetrack.cli.plot.TimePanel;
import org.phasetrack.core.Carrier.Reading;

/** Draws values at the times of a line's glances. */
final class Trace {
  /** The colours are those of the track command's plot. */
  static final Color LOCKED = new Color(0xff4b00);

  static final Color PRESENT = new Color(0x00a0e6);

  private final List<Reading> readings;
  private final List<Double> times;

  Trace(Line line) {
    readings = line.glances();
    times = readings.stream().map(line::time).toList();
  }

  List<Reading> readings() {
    return readings;
  }

  List<Double> times() {
    return times;
  }

  /** Returns a value for each reading, with null in place of any that is not finite. */
  List<Double> values(IntToDoubleFunction of) {
    List<Double> values = new ArrayList<>();
    for (int i = 0; i < readings.size(); i++) {
      double value = of.applyAsDouble(i);
      values.add(Double.isFinite(value) ? value : null);
    }
    return values;
  }

  /** Draws values where the line is present. */
  TimePanel draw(TimePanel panel, IntToDoubleFunction of, Color color) {
    return panel.line(
        times, values(i -> readings.get(i).present() ? of.applyAsDouble(i) : Double.NaN), color);
  }

  /** Draws them in one colour where it is locked, and in another where it is only present. */
  TimePanel drawByState(TimePanel panel, IntToDoubleFunction of) {
    draw(panel, of, PRESENT);
    return draw(panel, i -> readings.get(i).locked() ? of.applyAsDouble(i) : Double.NaN, LOCKED);
  }

  TimePanel drawFrequency(TimePanel panel) {
    return drawByState(panel, i -> readings.get(i).frequency());
  }

  static TimePanel withKey(TimePanel panel) {
    return panel.key("locked", LOCKED).key("present only", PRESENT);
  }
}
