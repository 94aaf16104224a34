import org.phasetrack.core.Outputs;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Sweep;
import org.phasetrack.core.Tracker;

/** The peer in track.py: prints the samples per second of a tracker that has no files to handle. */
final class TrackerAlone {
  private static final int LENGTH = 1 << 16;
  private static final int BUFFER = 8192;

  /** The arguments are the timescale, the tone in cycles per sample, and its SNR in dB. */
  public static void main(String[] args) {
    Tracker tracker =
        new Tracker(Settings.builder().sampleRate(1).set("timescale", args[0]).build());
    Sweep tone = new Sweep(1, 0, Double.parseDouble(args[1]), 0, 0);
    tone.setSnr(Double.parseDouble(args[2]));
    float[] iq = new float[2 * LENGTH];
    tone.generate(iq, 0, LENGTH);
    Outputs outputs = new Outputs().frequency(new float[BUFFER]).phase(new float[BUFFER]);
    double fastest = 0;
    for (int round = 0; round < 5; round++) {
      long first = tracker.position();
      long start = System.nanoTime();
      while (System.nanoTime() - start < 400_000_000) {
        for (int at = 0; at < LENGTH; at += BUFFER) {
          tracker.process(iq, at, BUFFER, outputs, 0);
        }
      }
      fastest = Math.max(fastest, 1e9 * (tracker.position() - first) / (System.nanoTime() - start));
    }
    System.out.println(tracker.locked() ? fastest : Double.NaN);
  }
}
