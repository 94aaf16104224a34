import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.phasetrack.core.*;

/** Uses release 1.0's Java interface, and every setting by name with each of its words. */
public class Program {
  static void check(boolean claim, String what) {
    if (!claim) {
      throw new AssertionError(what);
    }
  }

  public static void main(String[] args) {
    Settings settings = Settings.builder().sampleRate(8000).bandwidth(20).build();
    check(settings.degree() == 2 && settings.noiseOrder() == 3 && settings.poles() == 5, "filter");
    check(settings.basis() == Basis.BESSEL && settings.method() == Method.AUTO, "method");
    check(settings.modulation() == Modulation.NONE && settings.exponent() == 1, "modulation");
    check(settings.center() == 0 && settings.maxRate() == 800, "search");
    check(!settings.beyondNyquist() && settings.preDifferences() == 0, "differences");
    check(settings.phaseFormat() == PhaseFormat.FLOAT32, "phase format");
    check(Settings.parse(settings.toMap()).timescale() == 400, "text");

    String words =
        "degree=0 degree=4 noise_order=0 noise_order=4 basis=bessel basis=laguerre basis=fir"
            + " poles=10 delay=optimal delay=shortest delay=quietest delay=-1 nyquist=free"
            + " nyquist=flat nyquist=null noise_autocorrelation=1 method=auto method=paper"
            + " modulation=none modulation=fsk exponent=8 center=1kHz span=0 span=2e3"
            + " max_rate=1k beyond_nyquist=true beyond_nyquist=false phase_format=float32"
            + " phase_format=float64 phase_format=cycles";
    for (String word : words.split(" ")) {
      new Tracker(settings.with(word.split("=")[0], word.split("=")[1]));
    }
    Settings paper =
        Settings.parse(
            Map.of(
                "sample_rate", "1", "timescale", "64", "method", "paper", "pre_differences", "1"));
    new Tracker(paper.with(Map.of("unwrap_with", "estimator", "domain", "angle")));
    new Tracker(paper.with(Map.of("unwrap_with", "predictor", "domain", "complex")));
    try {
      settings.with("bandwidth", "-1");
      check(false, "refusal");
    } catch (SettingException refusal) {
      check(refusal.getMessage().contains("bandwidth"), "the refusal's words");
    }

    int count = 8000;
    float[] iq = new float[2 * count];
    Sweep sweep = new Sweep(8000, 0, 1000, -100, 0);
    sweep.generate(iq, 0, count);
    Tracker tracker = new Tracker(settings);
    List<String> events = new ArrayList<>();
    tracker.setListener((event, index) -> events.add(event.tagKey()));
    double[] frequency = new double[count];
    tracker.process(iq, 0, count, new Outputs().frequency(frequency), 0);
    double truth = 1000 - 100 * (count - 1 - tracker.delay(Output.FREQUENCY)) / 8000;
    check(Math.abs(frequency[count - 1] - truth) < 0.01, "frequency");
    check(tracker.locked() && tracker.position() == count, "state");
    check(events.contains("track_lock"), "events");
    check(Math.abs(Design.of(settings).frequencyResponse(0).abs() - 1) < 1e-6, "gain");
    System.out.println("All is as released.");
  }
}
