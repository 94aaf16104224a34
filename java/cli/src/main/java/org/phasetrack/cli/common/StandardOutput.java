package org.phasetrack.cli.common;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.phasetrack.recordings.write.Destination;

/** Standard output for bulk data. Unlike {@code System.out}, it fails when a write does. */
public final class StandardOutput implements Destination {
  static final Path DEVICE = Path.of("/dev/stdout");

  /** The reader has gone, as {@code head} does once it has enough. */
  public static final class Closed extends IOException {
    private static final long serialVersionUID = 1L;

    Closed(IOException cause) {
      super("Standard output was closed before the end.", cause);
    }
  }

  private final FileChannel channel = new FileOutputStream(FileDescriptor.out).getChannel();

  public static boolean isNamedBy(Path path) {
    return path.toString().equals("-") || path.equals(DEVICE);
  }

  /** Words a failed write. The system's own text is in the user's language, so it is no guide. */
  public static IOException explain(IOException failure) {
    return Files.isRegularFile(DEVICE) || Progress.device(1).startsWith("/dev/")
        ? new IOException("Cannot write to standard output: " + failure.getMessage() + ".", failure)
        : new Closed(failure);
  }

  @Override
  public void append(ByteBuffer bytes) throws IOException {
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } catch (IOException failure) {
      throw explain(failure);
    }
  }

  @Override
  public void rewriteStart(ByteBuffer bytes) throws IOException {
    throw new IOException("This format cannot go to standard output. Name a file.");
  }
}
