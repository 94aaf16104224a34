import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Tracker;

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
    float[] frequency = new float[count];
    double[] phase = new double[count];
    try {
      new Tracker(Settings.parse(settings))
          .process(iq, 0, count, new Outputs().frequency(frequency).phase(phase), 0);
    } catch (SettingException refused) {
      System.err.println(refused.getMessage());
      System.exit(2);
    }
    ByteBuffer out = ByteBuffer.allocate(12 * count).order(ByteOrder.LITTLE_ENDIAN);
    out.asFloatBuffer().put(frequency);
    out.position(4 * count).asDoubleBuffer().put(phase);
    System.out.write(out.array());
    System.out.flush();
  }
}
