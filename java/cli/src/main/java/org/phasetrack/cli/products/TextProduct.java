package org.phasetrack.cli.products;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.phasetrack.core.SettingException;
import org.phasetrack.recordings.write.Destination;

/** A text file of one carrier's means. Several tracks may follow each other, but not overlap. */
abstract class TextProduct implements PointSink {
  /** Text is passed on once there is so much of it. */
  private static final int HELD = 1 << 16;

  private final Destination destination;
  private final StringBuilder text = new StringBuilder();
  private Point last;

  TextProduct(Destination destination) {
    this.destination = destination;
  }

  /** Takes a mean, and the one before it, which is null at first. */
  abstract void add(Point mean, Point before) throws IOException;

  @Override
  public final void add(Point mean) throws IOException {
    if (last != null && mean.carrier() != last.carrier() && mean.time() - last.time() < 1e-6) {
      throw new SettingException(
          ("This format holds one carrier, but "
                  + last.carrier()
                  + " and "
                  + mean.carrier()
                  + " are present together.")
              + " Run it with no -o to see the table, and pick one with --carrier.");
    }
    add(mean, last);
    last = mean;
  }

  @Override
  public final void flush() throws IOException {
    destination.append(ByteBuffer.wrap(text.toString().getBytes(StandardCharsets.US_ASCII)));
    text.setLength(0);
  }

  @Override
  public void finish() throws IOException {
    flush();
  }

  final void line(String line) throws IOException {
    text.append(line).append('\n');
    if (text.length() > HELD) {
      flush();
    }
  }

  /** Writes a sum to so many decimals, and loses no digits of either part on the way. */
  static String sum(double large, double small, int decimals) {
    return BigDecimal.valueOf(large)
        .add(BigDecimal.valueOf(small))
        .setScale(decimals, RoundingMode.HALF_EVEN)
        .toPlainString();
  }
}
