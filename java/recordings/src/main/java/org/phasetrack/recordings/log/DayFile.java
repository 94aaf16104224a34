package org.phasetrack.recordings.log;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One day's file of a log, which holds only whole lines and has only one writer. */
final class DayFile implements Closeable {
  /** After a restart the clock may be this far behind the last row, and rows are then left out. */
  private static final Duration OVERLAP = Duration.ofSeconds(10);

  /** The most files for one day. */
  private static final int MOST_FILES = 1000;

  /** Those open in this process. Closing a second channel to one would drop its lock. */
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel channel;
  private final byte[] header;
  private final LocalDate day;
  private final Instant earlier;
  private long size;

  private DayFile(Path path, FileChannel channel, byte[] header, LocalDate day, Tail tail) {
    this.path = path;
    this.channel = channel;
    this.header = header;
    this.day = day;
    earlier = tail.time();
    size = tail.size();
  }

  /**
   * Opens the file for rows from a time on. One that is not a log, has another writer or has later
   * rows is left alone, and the next name is tried.
   */
  static DayFile open(Path folder, String stem, Instant time, byte[] header) throws IOException {
    LocalDate day = LocalDate.ofInstant(time, ZoneOffset.UTC);
    Files.createDirectories(folder);
    for (int number = 1; number <= MOST_FILES; number++) {
      Path path =
          folder
              .toRealPath()
              .resolve(stem + "-" + day + (number == 1 ? "" : "_" + number) + ".csv");
      boolean usable =
          Files.notExists(path) || (Files.isRegularFile(path) && Files.isWritable(path));
      if (usable && OPEN.add(path)) {
        FileChannel channel = null;
        try {
          channel = FileChannel.open(path, CREATE, READ, WRITE);
          Optional<Tail> tail =
              channel.tryLock() == null ? Optional.empty() : Tail.of(channel, header);
          if (tail.isPresent() && tail.get().time().isBefore(time.plus(OVERLAP))) {
            // A kill or a power cut may have left part of a row.
            DayFile file =
                new DayFile(path, channel.truncate(tail.get().size()), header, day, tail.get());
            path = null;
            return file;
          }
        } finally {
          if (path != null) {
            release(path, channel);
          }
        }
      }
    }
    throw new IOException("there are " + MOST_FILES + " files for " + day + " already");
  }

  /** Returns where a file has got to, unless it is no log, or this process is writing it. */
  static Optional<Tail> peek(Path path, byte[] header) throws IOException {
    if (!Files.isRegularFile(path) || !Files.isReadable(path) || OPEN.contains(path.toRealPath())) {
      return Optional.empty();
    }
    try (FileChannel channel = FileChannel.open(path)) {
      return Tail.of(channel, header);
    }
  }

  boolean holds(Instant time) {
    return LocalDate.ofInstant(time, ZoneOffset.UTC).equals(day) && Files.exists(path);
  }

  /**
   * Appends one time's rows in one write, unless it has that time. If that fails, nothing has
   * changed.
   */
  void append(Instant time, byte[] rows) throws IOException {
    if (!time.isAfter(earlier)) {
      return;
    }
    byte[] first = size == 0 ? header : new byte[0];
    ByteBuffer bytes = ByteBuffer.allocate(first.length + rows.length).put(first).put(rows).flip();
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes, size + bytes.position());
      }
    } catch (IOException failure) {
      channel.truncate(size);
      throw failure;
    }
    size += bytes.limit();
  }

  @Override
  public void close() throws IOException {
    release(path, channel);
  }

  private static void release(Path path, FileChannel channel) throws IOException {
    try {
      if (channel != null) {
        channel.close();
      }
    } finally {
      OPEN.remove(path);
    }
  }
}
