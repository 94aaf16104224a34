package org.phasetrack.bridge.wire;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import zmq.SocketBase;
import zmq.socket.reqrep.Router;
import zmq.util.Blob;

/** Lists a ROUTER's peers. JeroMQ has no public way to learn of one that has sent nothing. */
final class RouterPeers {
  private RouterPeers() {}

  /** Returns their routing ids. Call it on the socket's own thread. */
  static List<byte[]> of(SocketBase router) {
    try {
      Field pipes = Router.class.getDeclaredField("outpipes");
      pipes.setAccessible(true);
      return ((Map<?, ?>) pipes.get(router))
          .keySet().stream().map(id -> ((Blob) id).data()).toList();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This is not the JeroMQ that the bridge was built for.", e);
    }
  }
}
