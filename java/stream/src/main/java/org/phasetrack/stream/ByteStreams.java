package org.phasetrack.stream;

import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import org.phasetrack.core.Output;
import org.phasetrack.core.Outputs;
import org.phasetrack.core.PhaseFormat;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Tracker;
import org.phasetrack.core.internal.output.Column;

/**
 * Carries samples between byte buffers and a tracker's arrays, a cacheful at a time. The kernels
 * cannot read a buffer themselves: JDK 17 and 25 share no Vector API for it.
 */
final class ByteStreams {
  /**
   * The most items in a piece. With its samples and the tracker's arrays, they fill the L1 cache.
   */
  private static final int PIECE = 1024;

  /** Decimated items take little of the cache, so a longer piece can spread the cost of a call. */
  private static final int LONGEST_PIECE = 4096;

  private final Output[] ports;
  private final Column.Type[] types;
  private final PhaseFormat format;
  private final int slots;
  private final int[] sizes;
  private final Outputs outputs = new Outputs();
  private final float[] iq;
  private final float[][] floats;
  private final double[] doubles;
  private final long[] turns;
  private final byte[][] flags;
  private final ByteBuffer[] byteViews;
  private final FloatBuffer[] floatViews;
  private DoubleBuffer doubleView;
  private float largestFloatPhase;

  ByteStreams(List<Output> ports, Settings settings) {
    int decimation = settings.decimation();
    iq = new float[2 * (int) Math.min(LONGEST_PIECE, (long) PIECE * decimation)];
    this.ports = ports.toArray(new Output[0]);
    types = new Column.Type[this.ports.length];
    for (int port = 0; port < types.length; port++) {
      types[port] = Column.named(this.ports[port].key()).type();
    }
    format = settings.phaseFormat();
    slots = settings.carriers();
    sizes = ports.stream().mapToInt(port -> Channel.itemSize(port, settings)).toArray();
    int values = slots * ((iq.length / 2 - 1) / decimation + 1);
    flags = new byte[types.length][values];
    floats = new float[this.ports.length][2 * values];
    doubles = new double[values];
    turns = new long[values];
    byteViews = new ByteBuffer[this.ports.length];
    floatViews = new FloatBuffer[this.ports.length];
  }

  /** The greatest magnitude in the last item of phase written as float32; 0 if none was. */
  float largestFloatPhase() {
    return largestFloatPhase;
  }

  /** Throws unless the buffers are long enough for so many samples. */
  void check(Tracker tracker, ByteBuffer samples, int count, ByteBuffer[] buffers) {
    if (samples.remaining() < 8L * count) {
      throw new BufferUnderflowException();
    }
    int items = tracker.itemsIn(count);
    for (int port = 0; port < ports.length; port++) {
      if (buffers[port] != null && buffers[port].remaining() < (long) items * sizes[port]) {
        throw new BufferOverflowException();
      }
    }
  }

  void process(Tracker tracker, ByteBuffer samples, int count, ByteBuffer[] buffers) {
    int items = tracker.itemsIn(count);
    FloatBuffer input = claim(samples, 8 * count).asFloatBuffer();
    for (int port = 0; port < ports.length; port++) {
      connect(port, buffers[port] == null ? null : claim(buffers[port], items * sizes[port]));
    }
    for (int done = 0; done < count; done += iq.length / 2) {
      int length = Math.min(iq.length / 2, count - done);
      int made = tracker.itemsIn(length);
      input.get(iq, 0, 2 * length);
      tracker.process(iq, 0, length, outputs, 0);
      for (int port = 0; port < ports.length; port++) {
        if (made > 0 && byteViews[port] != null) {
          write(port, made * slots);
        }
      }
    }
  }

  private static ByteBuffer claim(ByteBuffer buffer, int bytes) {
    ByteBuffer view = buffer.slice().order(ByteOrder.LITTLE_ENDIAN);
    buffer.position(buffer.position() + bytes);
    return view;
  }

  private void connect(int port, ByteBuffer view) {
    boolean on = view != null;
    float[] array = on ? floats[port] : null;
    byteViews[port] = view;
    floatViews[port] = on ? view.asFloatBuffer() : null;
    if (types[port] == Column.Type.FLAG) {
      outputs.with(ports[port], on ? flags[port] : null);
    } else if (types[port] != Column.Type.PHASE || format == PhaseFormat.FLOAT32) {
      outputs.with(ports[port], array);
    } else if (format == PhaseFormat.CYCLES) {
      outputs.phase(on ? turns : null, array);
    } else {
      outputs.phase(on ? doubles : null);
      doubleView = on ? view.asDoubleBuffer() : null;
    }
  }

  private void write(int port, int length) {
    Column.Type type = types[port];
    if (type == Column.Type.FLAG) {
      byteViews[port].put(flags[port], 0, length);
    } else if (type != Column.Type.PHASE) {
      floatViews[port].put(floats[port], 0, type == Column.Type.COMPLEX ? 2 * length : length);
    } else if (format == PhaseFormat.FLOAT32) {
      floatViews[port].put(floats[port], 0, length);
      largestFloatPhase = 0;
      for (int j = length - slots; j < length; j++) {
        largestFloatPhase = Math.max(largestFloatPhase, Math.abs(floats[port][j]));
      }
    } else if (format == PhaseFormat.FLOAT64) {
      doubleView.put(doubles, 0, length);
    } else {
      for (int j = 0; j < length; j++) {
        byteViews[port].putLong(turns[j]).putFloat(floats[port][j]);
      }
    }
  }
}
