import org.phasetrack.core.Outputs;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Tracker;

/** Tracks a swept tone in plain Java, with no GNU Radio. */
public final class Track {
  private static final int SAMPLE_RATE = 48000;
  private static final int SECONDS = 3;

  private Track() {}

  public static void main(String[] args) {
    Tracker tracker = new Tracker(Settings.builder().sampleRate(SAMPLE_RATE).bandwidth(20).build());
    float[] iq = new float[2 * SAMPLE_RATE];
    double[] frequency = new double[SAMPLE_RATE];
    Outputs outputs = new Outputs().frequency(frequency);

    for (int second = 0; second < SECONDS; second++) {
      for (int n = 0; n < SAMPLE_RATE; n++) {
        double t = second + (double) n / SAMPLE_RATE;
        double phase = 2 * Math.PI * (1000 * t - 50 * t * t); // 1000 Hz, falling 100 Hz/s
        iq[2 * n] = (float) Math.cos(phase);
        iq[2 * n + 1] = (float) Math.sin(phase);
      }
      tracker.process(iq, 0, SAMPLE_RATE, outputs, 0);
      double t = second + (SAMPLE_RATE - 1 - tracker.frequencyDelay()) / SAMPLE_RATE;
      System.out.printf("%.4f s: %.2f Hz%n", t, frequency[SAMPLE_RATE - 1]);
    }
  }
}
