package org.phasetrack.cli.lines;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.DoubleFunction;
import org.phasetrack.cli.common.Trend;
import org.phasetrack.core.Carrier;
import org.phasetrack.core.Carrier.Reading;
import org.phasetrack.core.DopplerTable;
import org.phasetrack.core.Measurement;
import org.phasetrack.core.Setting;
import org.phasetrack.core.Settings;

/** Measures one line again, alone in a narrow span, with a Doppler table of its own. */
final class SecondLook {
  /**
   * A span of this share of the band is quick to search, and has room for the noise beside the
   * line.
   */
  private static final double SHARE = 1.0 / 16;

  /** The two measurements agree within so many error bars, for this share of the time. */
  private static final double AGREE = 5;

  private static final double MOSTLY = 0.95;

  private SecondLook() {}

  /**
   * Returns nothing if no single track is found again.
   *
   * @param guides gives the table in the recording's seconds, raised by so many Hz
   * @param slack how far the first measurement may be out besides its error bar, in Hz
   */
  static Optional<Carrier> at(
      Line line,
      Settings settings,
      DoubleFunction<DopplerTable> guides,
      double slack,
      Executor workers) {
    DopplerTable guide = guides.apply(0);
    List<Reading> glances = line.glances().stream().filter(Reading::present).toList();
    Trend residual = new Trend();
    glances.forEach(at -> residual.add(at.time(), at.frequency() - guide.frequency(line.time(at))));
    double rate = line.rate();
    double middle = (residual.lowest() + residual.highest()) / 2;
    double span =
        Math.max(
            2 * (residual.highest() - residual.lowest()) + SHARE * rate,
            settings.isAutomatic() ? 0 : 4 * settings.bandwidth());
    // The phase stays less the ramp of the user's center if the table, and not that, holds the
    // offset.
    DopplerTable shifted =
        guides.apply(middle - settings.center()).from((double) line.part().origin() / rate);
    Settings narrow =
        settings.with(
            Map.of(
                Setting.SPAN.key(), Double.toString(Math.min(rate, span)),
                Setting.EXPONENT.key(), Integer.toString(line.carrier().exponent())));
    return Measurement.of(line.part(), narrow, shifted, workers, share -> {}).carriers().stream()
        .filter(
            carrier ->
                glances.stream().filter(at -> agree(at, carrier.at(at.time()), slack)).count()
                    >= MOSTLY * glances.size())
        .findFirst();
  }

  private static boolean agree(Reading one, Reading other, double slack) {
    return other.present()
        && Math.abs(one.frequency() - other.frequency())
            < slack + AGREE * Math.hypot(one.frequencyError(), other.frequencyError());
  }
}
