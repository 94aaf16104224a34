package org.phasetrack.shim;

import com.sun.jna.Pointer;
import java.util.List;
import java.util.Map;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Tracker;
import org.phasetrack.stream.BadMessage;
import org.phasetrack.stream.Message;
import org.phasetrack.stream.Pmt;
import org.phasetrack.stream.PmtWriter;
import org.phasetrack.stream.SlotEvent;
import org.phasetrack.stream.Tag;
import org.phasetrack.stream.Upstream;

/** The functions of the table, in the order of {@code operation} in {@code jvm.h}. */
enum Operation {
  NEW_TRACKER,
  NEW_SMOOTHER,
  NEW_SWEEP,
  RUNTIME,
  FREE,
  WARM_UP,
  PROCESS,
  NEXT_EVENT,
  SET,
  GET,
  RESET,
  SEED,
  GAP,
  TAG,
  TELL,
  STATUS,
  NEXT_MESSAGE,
  NEW_RECORDER;

  /** More numbers than any tag takes, so that one with too many is still seen to be wrong. */
  private static final int MAX_TAG_VALUES = 16;

  /** Returns the C function's result, which is never negative. */
  int run(Arguments arguments) {
    switch (this) {
      case NEW_TRACKER, NEW_SMOOTHER, NEW_SWEEP, NEW_RECORDER -> create(arguments);
      case RUNTIME -> arguments.reply(describeRuntime());
      default -> {
        long handle = arguments.word();
        Stage stage = Handles.find(handle);
        synchronized (stage) {
          // Another thread may have freed it while this one waited.
          return runOn(Handles.find(handle), handle, arguments);
        }
      }
    }
    return 0;
  }

  private void create(Arguments arguments) {
    Pointer handle = arguments.pointer("handle");
    Map<String, String> settings = arguments.settings();
    List<String> outputs = arguments.texts();
    Stage stage =
        switch (this) {
          case NEW_TRACKER -> TrackerStage.create(settings, outputs);
          case NEW_SMOOTHER -> SmootherStage.create(settings);
          case NEW_RECORDER -> new RecorderStage(settings);
          default -> new SweepStage(settings);
        };
    handle.setLong(0, Handles.add(stage));
  }

  private int runOn(Stage stage, long handle, Arguments arguments) {
    switch (this) {
      case PROCESS -> {
        return stage.process(
            arguments.word(),
            arguments.word(),
            arguments.word(),
            new Stage.Marks(arguments.word(), arguments.word(), arguments.word()),
            arguments.word());
      }
      case NEXT_EVENT -> {
        return nextEvent(stage, arguments);
      }
      case STATUS, NEXT_MESSAGE -> {
        Pointer buffer = arguments.pointer("buffer");
        long room = arguments.word();
        byte[] message = this == STATUS ? stage.status() : stage.notices().nextMessage(room);
        buffer.write(0, message, 0, (int) Math.min(message.length, room));
        return message.length;
      }
      case TELL ->
          tell(stage, arguments.pointer("message").getByteArray(0, (int) arguments.word()));
      case FREE -> Handles.remove(handle);
      case WARM_UP -> stage.warmUp();
      case SET -> stage.set(arguments.settings());
      case GET -> {
        double value = stage.get(arguments.text("name"));
        arguments.pointer("value").setDouble(0, value);
      }
      case RESET -> stage.reset();
      case SEED -> stage.seed(arguments.number(), arguments.number(), arguments.number());
      case GAP -> stage.gap();
      case TAG -> stage.tag(arguments.text("key"), tagValues(arguments));
      default -> throw new IllegalStateException(name());
    }
    return 0;
  }

  /** The words are kind, offset, slot and carrier. A block also takes the value of the tag. */
  private static int nextEvent(Stage stage, Arguments arguments) {
    Pointer words = arguments.pointer("event");
    long tagValue = arguments.word();
    long room = arguments.word();
    Notices.Notice notice = stage.nextNotice();
    if (notice == null) {
      return 0;
    }
    SlotEvent event = notice.event();
    long slot = event == null ? 0 : event.slot();
    long carrier = event == null ? 0 : event.carrier();
    words.write(0, new long[] {notice.kind(), notice.offset(), slot, carrier}, 0, 4);
    if (tagValue != 0 && event != null) {
      byte[] value = event.writeValue(new PmtWriter()).toBytes();
      new Pointer(tagValue).write(0, value, 0, (int) Math.min(value.length, room));
    }
    arguments.reply(notice.text());
    return 1;
  }

  /** Takes the dict of {@code phasetrack_private_tell}. */
  private static void tell(Stage stage, byte[] message) {
    try {
      Map<String, Pmt> fields = Pmt.of(message).entries().orElseThrow();
      if (fields.containsKey("start")) {
        stage.start(Message.Port.parse(fields.get("start")));
      }
      if (fields.containsKey("upstream")) {
        stage.upstream(Upstream.parse(fields.get("upstream")));
      }
      if (fields.containsKey("tag")) {
        stage.tag(fields.get("tag").symbol().orElse(""), Tag.numbersIn(fields.get("value")));
      }
      if (fields.containsKey("command")) {
        stage.obey(fields.get("command"));
      }
    } catch (BadMessage e) {
      throw new SettingException(e.getMessage());
    }
  }

  private static double[] tagValues(Arguments arguments) {
    long count = arguments.word();
    return count == 0
        ? new double[0]
        : arguments
            .pointer("values")
            .getDoubleArray(0, count < 0 || count > MAX_TAG_VALUES ? MAX_TAG_VALUES : (int) count);
  }

  private static String describeRuntime() {
    return String.join(
        "\n",
        "java: " + Runtime.version(),
        "kernels: " + Tracker.kernels(),
        "objects: " + Handles.count());
  }
}
