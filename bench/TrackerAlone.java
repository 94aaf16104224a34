import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Sweep;
import org.phasetrack.core.Tracker;

/** The peer in track.py: prints the samples per CPU second of a tracker with no files to handle. */
final class TrackerAlone {
  private static final int LENGTH = 1 << 16;
  private static final int BUFFER = 8192;

  /** The arguments are the timescale, the tone in cycles per sample, its SNR, and a decimation. */
  public static void main(String[] args) {
    Tracker tracker =
        new Tracker(
            Settings.builder()
                .sampleRate(1)
                .set("timescale", args[0])
                .set("decimation", args[3])
                .build());
    Sweep tone = new Sweep(1, 0, Double.parseDouble(args[1]), 0, 0);
    tone.setSnr(Double.parseDouble(args[2]));
    float[] iq = new float[2 * LENGTH];
    tone.generate(iq, 0, LENGTH);
    Outputs outputs = new Outputs().frequency(new float[BUFFER]).phase(new float[BUFFER]);
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    double fastest = 0;
    for (int round = 0; round < 10; round++) {
      long first = tracker.position();
      long start = clock.getCurrentThreadCpuTime();
      while (clock.getCurrentThreadCpuTime() - start < 400_000_000) {
        for (int at = 0; at < 16 * LENGTH; at += BUFFER) {
          tracker.process(iq, at % LENGTH, BUFFER, outputs, 0);
        }
      }
      long spent = clock.getCurrentThreadCpuTime() - start;
      fastest = Math.max(fastest, 1e9 * (tracker.position() - first) / spent);
    }
    System.out.println(tracker.locked() ? fastest : Double.NaN);
  }
}
