import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Tracker;
import org.phasetrack.stream.DopplerFile;

/** Tracks standard input through the Java API, and writes all the frequencies, then the phases. */
public final class Direct {
  private Direct() {}

  /** Takes settings as names and values. */
  public static void main(String[] args) throws IOException {
    Map<String, String> settings = new HashMap<>();
    for (int i = 0; i < args.length; i += 2) {
      settings.put(args[i], args[i + 1]);
    }
    ByteBuffer in = ByteBuffer.wrap(System.in.readAllBytes()).order(ByteOrder.LITTLE_ENDIAN);
    int count = in.remaining() / 8;
    float[] iq = new float[2 * count];
    in.asFloatBuffer().get(iq);
    Tracker tracker;
    try {
      tracker = new Tracker(Settings.parse(settings));
      DopplerFile.read(tracker.settings(), Double.NaN)
          .map(DopplerFile::table)
          .ifPresent(tracker::guide);
    } catch (SettingException refused) {
      System.err.println(refused.getMessage());
      System.exit(2);
      return;
    }
    int values = tracker.itemsIn(count) * tracker.settings().carriers();
    float[] frequency = new float[values];
    double[] phase = new double[values];
    tracker.process(iq, 0, count, new Outputs().frequency(frequency).phase(phase), 0);
    ByteBuffer out = ByteBuffer.allocate(12 * values).order(ByteOrder.LITTLE_ENDIAN);
    out.asFloatBuffer().put(frequency);
    out.position(4 * values).asDoubleBuffer().put(phase);
    System.out.write(out.array());
    System.out.flush();
  }
}
