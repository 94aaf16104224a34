package org.phasetrack.recordings.whole;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.phasetrack.recordings.Run;

/**
 * Complex samples in pages: the first in memory, and the rest in a temporary file. One thread
 * appends them all, and then any may read. A run's place is a count of samples.
 */
final class SampleStore implements Closeable {
  /** A page takes 64 KiB, which stays in a core's cache. */
  private static final int PAGE = 8192;

  private static final int PAGE_BYTES = 2 * Float.BYTES * PAGE;

  private final Path folder;
  private final long pagesInMemory;
  private final List<float[]> pages = new ArrayList<>();
  private float[] last = new float[2 * PAGE];
  private FileChannel file;
  private long length;

  /** Takes the folder for the temporary file, and how many bytes to keep in memory. */
  SampleStore(Path folder, long memory) {
    this.folder = folder;
    pagesInMemory = memory / PAGE_BYTES;
  }

  long length() {
    return length;
  }

  /** Appends the first samples of an array, with I and Q interleaved. */
  void append(float[] iq, int count) throws IOException {
    for (int done = 0; done < count; ) {
      int held = (int) (length % PAGE);
      int taken = Math.min(count - done, PAGE - held);
      System.arraycopy(iq, 2 * done, last, 2 * held, 2 * taken);
      done += taken;
      length += taken;
      if (held + taken == PAGE && pages.size() < pagesInMemory) {
        pages.add(last);
        last = new float[2 * PAGE];
      } else if (held + taken == PAGE) {
        spill();
      }
    }
  }

  /** Returns a reader for one thread. */
  Run.Reader reader() {
    ByteBuffer bytes = pageBuffer();
    float[] loaded = new float[2 * PAGE];
    return (run, skipped, count, sink) -> {
      long end = run.place() + skipped + count;
      for (long at = end - count; at < end; ) {
        int offset = (int) (at % PAGE);
        int taken = (int) Math.min(end - at, PAGE - offset);
        sink.accept(page(at / PAGE, bytes, loaded), offset, taken);
        at += taken;
      }
    };
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  private float[] page(long number, ByteBuffer bytes, float[] loaded) throws IOException {
    if (number < pages.size()) {
      return pages.get((int) number);
    }
    if (number == length / PAGE) {
      return last;
    }
    for (bytes.clear(); bytes.hasRemaining(); ) {
      if (file.read(bytes, (number - pages.size()) * PAGE_BYTES + bytes.position()) < 0) {
        throw new EOFException("A temporary file in " + folder + " was cut short. Try again.");
      }
    }
    bytes.flip().asFloatBuffer().get(loaded);
    return loaded;
  }

  private void spill() throws IOException {
    ByteBuffer bytes = pageBuffer();
    bytes.asFloatBuffer().put(last);
    try {
      if (file == null) {
        // On Unix this removes the name at once, so not even a killed process leaves the file.
        Path path = Files.createTempFile(folder, "phasetrack-", ".cf32");
        file = FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE);
      }
      while (bytes.hasRemaining()) {
        file.write(bytes);
      }
    } catch (IOException failure) {
      String reason =
          failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
      throw new IOException(
          ("Cannot keep the decoded samples in " + folder + ": ")
              + (reason == null ? "it is missing or not writable" : reason)
              + ". Set TMPDIR to a folder with room for 8 bytes a sample, or give --duration.",
          failure);
    }
  }

  private static ByteBuffer pageBuffer() {
    return ByteBuffer.allocate(PAGE_BYTES).order(ByteOrder.nativeOrder());
  }
}
