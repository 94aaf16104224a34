package org.phasetrack.core.internal.reduce;

import org.phasetrack.core.internal.kernel.Chunk;
import org.phasetrack.core.internal.kernel.Kernels;
import org.phasetrack.core.internal.kernel.Planar;
import org.phasetrack.core.internal.kernel.Polynomial;
import org.phasetrack.core.internal.kernel.Turns;

/** Takes a {@link DopplerGuide} out of interleaved samples, ahead of every other stage. */
public final class DopplerMixer {
  /** The most samples that one call takes. */
  public static final int CAPACITY = 4 * Chunk.MAX_LENGTH;

  private final DopplerGuide guide;
  private final Polynomial phase = new Polynomial();
  private final float[] turns = new float[Chunk.MAX_LENGTH + Kernels.PAD];
  private final Planar input = new Planar(Chunk.MAX_LENGTH);
  private final Planar output = new Planar(Chunk.MAX_LENGTH);
  private final float[] mixed = new float[2 * CAPACITY];

  /** Null unless the input's constant part is removed. */
  private DcBlocker blocker;

  public DopplerMixer(DopplerGuide guide) {
    this.guide = guide;
  }

  /** Has a blocker remove the line at 0 Hz, which the guide would set moving; null for none. */
  public void setBlocker(DcBlocker next) {
    blocker = next;
  }

  /** Returns the mixed samples, in an array of its own. The position is that of the first. */
  public float[] mix(float[] iq, int offset, int count, long position) {
    // The phase starts afresh at fixed samples, so its rounding does not depend on the calls.
    for (int done = 0, length; done < count; done += length) {
      long now = position + done;
      int from = (int) (now % Chunk.MAX_LENGTH);
      DopplerGuide.Piece piece = guide.piece((double) now);
      length =
          (int)
              Math.min(
                  Math.min(count - done, Chunk.MAX_LENGTH - from),
                  Math.ceil(piece.end()) - (double) now);
      double first = (double) (now - from);
      phase.set(
          Turns.wrap(piece.at(0, first)), Turns.wrap(piece.at(1, first)), piece.rate() / 2, 0, 0);
      phase.writeFractions(from, from + length, turns, 0);
      input.split(iq, offset + done, length);
      if (blocker != null) {
        blocker.process(input, length);
        if (from + length == Chunk.MAX_LENGTH) {
          blocker.endChunk(piece.at(1, first + Chunk.MAX_LENGTH));
        }
      }
      input.rotate(0, turns, 0, length, 1, Float.MAX_VALUE, output);
      output.join(length, mixed, done);
    }
    return mixed;
  }
}
