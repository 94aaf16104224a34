package org.phasetrack.bridge;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.phasetrack.bridge.wire.Link;
import org.phasetrack.bridge.wire.Log;
import org.phasetrack.bridge.wire.Sockets;
import org.phasetrack.core.SettingException;
import org.phasetrack.stream.BadMessage;
import org.phasetrack.stream.Command;
import org.phasetrack.stream.Message;
import org.phasetrack.stream.Pmt;
import org.phasetrack.stream.Status;
import org.zeromq.SocketType;
import zmq.Msg;
import zmq.poll.PollItem;

/** A channel's sockets for commands and for messages, any of which may be absent. */
final class Controls {
  private final Batch batch;
  private final Log log;
  private final Link commands;
  private final Map<Message.Port, Link> links = new EnumMap<>(Message.Port.class);
  private final Queue<Message> waiting = new ArrayDeque<>();
  private final Status reports;

  Controls(Sockets sockets, Route route, Batch batch) throws IOException {
    this.batch = batch;
    log = sockets.log();
    reports = new Status(batch.channel());
    commands =
        route.commands().isEmpty()
            ? null
            : sockets.open(SocketType.SUB, "command", route.commands().get(), s -> s.subscribe(""));
    for (Message.Port port : Message.Port.values()) {
      if (route.messages().containsKey(port)) {
        links.put(
            port, sockets.open(SocketType.PUB, port.key(), route.messages().get(port), s -> {}));
      }
    }
    batch.channel().publish(List.copyOf(links.keySet()), waiting::add);
    route
        .reader()
        .ifPresent(reader -> batch.channel().readEvery(reader.interval(), reader.taker()));
  }

  /** Obeys the next command, if one is waiting. */
  void obey() throws IOException {
    if (commands == null) {
      return;
    }
    try {
      for (byte[] frame : commands.receive()) {
        batch.channel().obey(Command.parse(Pmt.of(frame)));
      }
    } catch (BadMessage | SettingException e) {
      log.say("Refused a command: " + e.getMessage());
    }
  }

  /** Sends the messages that are due. */
  void report() throws IOException {
    for (Link link : links.values()) {
      link.keepTrying();
    }
    if (links.containsKey(Message.Port.STATUS) && reports.takeDue()) {
      waiting.add(reports.message());
    }
    for (Message message; (message = waiting.poll()) != null; ) {
      links.get(message.port()).send(List.of(), new Msg(message.value()));
    }
  }

  List<PollItem> awaited() {
    return commands == null ? List.of() : List.of(commands.readable());
  }
}
