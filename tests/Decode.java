import java.io.IOException;
import java.nio.file.Path;
import org.phasetrack.recordings.read.ReadOptions;
import org.phasetrack.recordings.read.Recording;

/** For each file and channel named, prints a line: the sample rate, then the samples. */
final class Decode {
  public static void main(String[] args) throws IOException {
    for (int i = 0; i < args.length; i += 2) {
      ReadOptions options = new ReadOptions().channel(Integer.valueOf(args[i + 1]));
      try (Recording recording = Recording.open(Path.of(args[i]), options, System.out::println)) {
        StringBuilder line = new StringBuilder().append(recording.sampleRate());
        recording.read(
            0,
            Long.MAX_VALUE,
            new Recording.Listener() {
              @Override
              public void begin(long index, double frequency) {}

              @Override
              public void samples(float[] values, int count) {
                for (int n = 0; n < count; n++) {
                  line.append(' ').append(values[n]);
                }
              }
            });
        System.out.println(line);
      }
    }
  }
}
