package org.phasetrack.bridge.wire;

import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.zeromq.SocketType;
import org.zeromq.ZMQ;

class SocketsTest {
  @Test
  void closesAfterASocketFailedToOpen() {
    assertTimeoutPreemptively(Duration.ofSeconds(20), SocketsTest::failToOpenThenClose);
  }

  private static void failToOpenThenClose() throws IOException {
    RuntimeException refusal = new IllegalStateException("refused");
    Consumer<ZMQ.Socket> options =
        socket -> {
          throw refusal;
        };
    Address anyPort = Address.parse("--input", "0", true);
    try (Sockets sockets = new Sockets(new Log("", line -> {}))) {
      assertSame(
          refusal,
          assertThrows(
              RuntimeException.class,
              () -> sockets.open(SocketType.PULL, "input", anyPort, options)));
    }
  }
}
