package org.phasetrack.recordings.read;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Checks a SHA-512 on a thread of its own, since hashing takes longer than tracking. */
final class Checksum {
  private final CompletableFuture<String> actual;
  private final String expected;

  /** Starts reading. Closing the source's file stops it. */
  Checksum(Source source, String expected) {
    this.expected = expected.strip();
    actual = CompletableFuture.supplyAsync(() -> hash(source), task -> new Thread(task).start());
  }

  /** Returns whether the checksum is known to be wrong, after waiting to know if asked to. */
  boolean isWrong(boolean wait) throws IOException {
    try {
      return (wait || actual.isDone()) && !actual.join().equalsIgnoreCase(expected);
    } catch (CompletionException failure) {
      if (failure.getCause() instanceof UncheckedIOException unreadable) {
        throw unreadable.getCause();
      }
      throw failure;
    }
  }

  private static String hash(Source source) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-512");
      while (source.available(1).hasRemaining()) {
        ByteBuffer bytes = source.available(1);
        digest.update(bytes);
        source.skip(bytes.limit());
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
