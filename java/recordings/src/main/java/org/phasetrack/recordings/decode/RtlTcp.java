package org.phasetrack.recordings.decode;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.phasetrack.recordings.SampleType;

/**
 * A dongle behind an {@code rtl_tcp} server. When the connection breaks it connects again, and the
 * samples that the host's clock says were missed are a gap. Any thread may close it, which ends it.
 */
public final class RtlTcp implements Decoded, Closeable {
  /**
   * What to ask of the dongle.
   *
   * @param gain in dB; NaN for automatic
   */
  public record Request(String host, int port, long sampleRate, long tuning, double gain) {
    String address() {
      return host + ":" + port;
    }
  }

  // The server's commands. Each is one of these bytes, and then a big-endian 32-bit value.
  private static final int SET_FREQUENCY = 1;
  private static final int SET_SAMPLE_RATE = 2;
  private static final int SET_GAIN_MODE = 3;
  private static final int SET_GAIN = 4;

  private static final int GREETING_BYTES = 12;

  /** A server that is silent for this long has gone. A dongle sends twice a second or more. */
  private static final int SILENCE_MILLIS = 5000;

  private static final int RETRY_MILLIS = 500;

  /** The server sends with its old settings until ours arrive: two of its buffers are left out. */
  private static final int STALE_BYTES = 2 * 262144;

  private static final int BLOCK_BYTES = 16384;

  private final Request request;
  private final Consumer<String> warnings;
  private final byte[] bytes = new byte[BLOCK_BYTES];
  private volatile Socket socket;
  private volatile boolean closed;
  private long index;

  /** When the latest samples came, by {@link System#nanoTime}. */
  private long latest;

  /** Prepares to connect, which the first call of {@link #next} does. */
  public RtlTcp(Request request, Consumer<String> warnings) {
    this.request = request;
    this.warnings = warnings;
  }

  @Override
  public Layout layout() {
    return new Layout("rtl_tcp", SampleType.parse("cu8"), 1, (double) request.sampleRate, -1);
  }

  @Override
  public Block next() throws IOException {
    if (socket == null) {
      connectFirst();
    }
    while (!closed) {
      try {
        read(BLOCK_BYTES);
        latest = System.nanoTime();
        index += BLOCK_BYTES / 2;
        return new Block(index - BLOCK_BYTES / 2, ByteBuffer.wrap(bytes), (double) request.tuning);
      } catch (IOException broken) {
        reconnect();
      }
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    closed = true;
    if (socket != null) {
      socket.close();
    }
  }

  private void connectFirst() throws IOException {
    try {
      connect();
    } catch (UnknownHostException unknown) {
      throw new IOException("There is no host " + request.host + ". Check its name.", unknown);
    } catch (IOException failure) {
      throw new IOException(
          ("No rtl_tcp server answers at " + request.address() + ": " + failure.getMessage())
              + ". Start one there, with rtl_tcp -a ADDRESS -p PORT. It serves one program at a time.",
          failure);
    }
  }

  private void reconnect() throws IOException {
    if (!closed) {
      warnings.accept(
          "Lost the rtl_tcp server at " + request.address() + ". Waiting for it to come back.");
    }
    while (!closed) {
      socket.close();
      try {
        connect();
        index +=
            Math.max(
                1,
                (long)
                    ((double) (System.nanoTime() - latest) * 1e-9 * (double) request.sampleRate));
        latest = System.nanoTime();
        return;
      } catch (IOException notYet) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(RETRY_MILLIS));
      }
    }
  }

  private void connect() throws IOException {
    socket = new Socket();
    if (closed) {
      socket.close();
    }
    socket.connect(new InetSocketAddress(request.host, request.port), SILENCE_MILLIS);
    socket.setSoTimeout(SILENCE_MILLIS);
    read(GREETING_BYTES);
    if (!Arrays.equals(bytes, 0, 4, "RTL0".getBytes(StandardCharsets.US_ASCII), 0, 4)) {
      throw new IOException("what answers is something else");
    }
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
    command(out, SET_SAMPLE_RATE, request.sampleRate);
    command(out, SET_FREQUENCY, request.tuning);
    command(out, SET_GAIN_MODE, Double.isNaN(request.gain) ? 0 : 1);
    if (!Double.isNaN(request.gain)) {
      command(out, SET_GAIN, Math.round(10 * request.gain));
    }
    out.flush();
    for (int left = STALE_BYTES; left > 0; left -= BLOCK_BYTES) {
      read(BLOCK_BYTES);
    }
  }

  private void read(int count) throws IOException {
    if (socket.getInputStream().readNBytes(bytes, 0, count) < count) {
      throw new EOFException("it hung up");
    }
  }

  private static void command(DataOutputStream out, int code, long value) throws IOException {
    out.writeByte(code);
    out.writeInt((int) value);
  }
}
