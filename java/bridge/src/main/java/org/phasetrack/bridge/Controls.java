package org.phasetrack.bridge;

import java.io.IOException;
import java.util.List;
import org.phasetrack.bridge.wire.Link;
import org.phasetrack.bridge.wire.Log;
import org.phasetrack.bridge.wire.Sockets;
import org.phasetrack.core.SettingException;
import org.phasetrack.stream.BadMessage;
import org.phasetrack.stream.Command;
import org.phasetrack.stream.Pmt;
import org.phasetrack.stream.PmtWriter;
import org.phasetrack.stream.Status;
import org.zeromq.SocketType;
import zmq.Msg;
import zmq.poll.PollItem;

/** A channel's command and status sockets, either of which may be absent. */
final class Controls {
  private final Batch batch;
  private final Log log;
  private final Link commands;
  private final Link status;
  private final Status reports;

  Controls(Sockets sockets, Route route, Batch batch) throws IOException {
    this.batch = batch;
    log = sockets.log();
    reports = new Status(batch.channel());
    commands =
        route.commands().isEmpty()
            ? null
            : sockets.open(SocketType.SUB, "command", route.commands().get(), s -> s.subscribe(""));
    status =
        route.status().isEmpty()
            ? null
            : sockets.open(SocketType.PUB, "status", route.status().get(), s -> {});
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

  /** Sends status, if it is due. */
  void report() throws IOException {
    if (status == null) {
      return;
    }
    status.keepTrying();
    if (reports.takeDue()) {
      status.send(List.of(), new Msg(reports.writeTo(new PmtWriter()).toBytes()));
    }
  }

  List<PollItem> awaited() {
    return commands == null ? List.of() : List.of(commands.readable());
  }
}
