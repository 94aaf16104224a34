package org.phasetrack.bridge.wire;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;

/**
 * A TCP address, and which end of it we are.
 *
 * @param binds true to listen there, false to connect to it
 * @param host a name or number; IPv6 in brackets
 * @param port 0 to listen on any free port
 */
public record Address(boolean binds, String host, int port) {
  private static final String LOOPBACK = "127.0.0.1";
  private static final int MAX_PORT = 65535;
  private static final Pattern FORM =
      Pattern.compile(
          "(?:(bind|connect):)?(?:(?:tcp://)?(\\*|[\\w.-]+|\\[[\\w:.%]+]):)?(\\*|\\d{1,5})");

  /**
   * Reads {@code [bind:|connect:][tcp://HOST:]PORT}. A port alone is on loopback.
   *
   * @param name what the address is for, as a refusal should call it
   * @param bindsByDefault the role when the text names none
   * @throws SettingException if the text is not such an address
   */
  public static Address parse(String name, String text, boolean bindsByDefault) {
    String refused = name + " is " + Quantity.quote(text);
    if (text.contains("ipc://")) {
      throw new SettingException(
          refused
              + ", but Java's ZeroMQ only imitates ipc:// over TCP, and never meets GNU Radio"
              + " there. Use tcp://127.0.0.1:PORT at both ends.");
    }
    Matcher match = FORM.matcher(text.strip());
    if (!match.matches()) {
      throw new SettingException(
          refused + ", which is not an address. Write it like tcp://127.0.0.1:5555, or just 5555.");
    }
    boolean binds = match.group(1) == null ? bindsByDefault : match.group(1).equals("bind");
    String host = match.group(2) == null ? LOOPBACK : match.group(2);
    int port = match.group(3).equals("*") ? 0 : Integer.parseInt(match.group(3));
    if (port > MAX_PORT) {
      throw new SettingException(refused + ", but ports end at " + MAX_PORT + ".");
    }
    if (!binds && (port == 0 || host.equals("*"))) {
      throw new SettingException(
          refused
              + ", but connecting needs the peer's host and port. Give them, or put bind: in front"
              + " to listen.");
    }
    return new Address(binds, host.equalsIgnoreCase("localhost") ? LOOPBACK : host, port);
  }

  /** Returns a warning if this listens where other hosts can reach it. */
  Optional<String> exposure(String name) {
    return isExposed()
        ? Optional.of(
            "Warning: "
                + name
                + " at "
                + this
                + " listens beyond this host, and the protocol has no authentication or"
                + " encryption. Anyone who can reach the port can use it.")
        : Optional.empty();
  }

  private boolean isExposed() {
    try {
      return binds && (host.equals("*") || !InetAddress.getByName(host).isLoopbackAddress());
    } catch (UnknownHostException e) {
      return false; // Binding will fail, and say why.
    }
  }

  /** Tries to listen here, and returns the cause and the cure if that fails. */
  Optional<String> whyNotBound() {
    try (ServerSocket probe = new ServerSocket()) {
      probe.bind(
          host.equals("*") ? new InetSocketAddress(port) : new InetSocketAddress(host, port));
      return Optional.empty();
    } catch (IOException e) {
      String cause = String.valueOf(e.getMessage());
      return Optional.of(
          cause.contains("in use")
              ? "the port is in use. Choose another, or stop what holds it. If that is the peer,"
                  + " put connect: in front of the address: only one end binds."
              : cause + ". Give an address of this host, and a port above 1023.");
    }
  }

  /** Returns the address as ZeroMQ writes it. */
  @Override
  public String toString() {
    return "tcp://" + host + ":" + (port == 0 ? "*" : port);
  }
}
