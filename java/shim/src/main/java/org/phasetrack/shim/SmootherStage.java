package org.phasetrack.shim;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.phasetrack.core.Setting;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Smoother;
import org.phasetrack.core.internal.text.Quantity;
import org.phasetrack.stream.Channel;

/** A {@link Smoother} of float32 or float64 items. */
final class SmootherStage extends Stage {
  private static final String DIFFERENCES = "differences";
  private static final String ITEM_FORMAT = "item_format";
  private static final int CHUNK = 1024;

  private final int itemSize;
  private final Smoother smoother;
  private final float[][] floats = new float[2][CHUNK];
  private final double[][] doubles = new double[2][CHUNK];
  private Settings settings;
  private int differences;

  private SmootherStage(Map<String, String> values, int itemSize) {
    super(itemSize, List.of(new Port("output", itemSize)));
    this.itemSize = itemSize;
    settings = Settings.parse(filterSettings(values));
    differences = differences(values.getOrDefault(DIFFERENCES, ""));
    smoother = new Smoother(settings, differences);
  }

  static SmootherStage create(Map<String, String> values) {
    return new SmootherStage(values, itemSize(values.getOrDefault(ITEM_FORMAT, "")));
  }

  @Override
  void work(ByteBuffer items, int count, ByteBuffer[] results) {
    ByteBuffer result = results[0];
    if (itemSize == Float.BYTES) {
      smooth(items.asFloatBuffer(), result == null ? null : result.asFloatBuffer());
    } else {
      smooth(items.asDoubleBuffer(), result == null ? null : result.asDoubleBuffer());
    }
  }

  private void smooth(FloatBuffer items, FloatBuffer result) {
    while (items.hasRemaining()) {
      int count = Math.min(items.remaining(), CHUNK);
      items.get(floats[0], 0, count);
      smoother.process(floats[0], 0, count, floats[1], 0);
      if (result != null) {
        result.put(floats[1], 0, count);
      }
    }
  }

  private void smooth(DoubleBuffer items, DoubleBuffer result) {
    while (items.hasRemaining()) {
      int count = Math.min(items.remaining(), CHUNK);
      items.get(doubles[0], 0, count);
      smoother.process(doubles[0], 0, count, doubles[1], 0);
      if (result != null) {
        result.put(doubles[1], 0, count);
      }
    }
  }

  @Override
  void set(Map<String, String> changes) {
    if (changes.containsKey(ITEM_FORMAT) && itemSize(changes.get(ITEM_FORMAT)) != itemSize) {
      throw new SettingException("item_format cannot change while running. Make a new smoother.");
    }
    Settings next = settings.with(filterSettings(changes));
    int count =
        changes.containsKey(DIFFERENCES) ? differences(changes.get(DIFFERENCES)) : differences;
    smoother.configure(next, count);
    settings = next;
    differences = count;
  }

  @Override
  void reset() {
    smoother.reset();
  }

  @Override
  boolean heeds(String key) {
    return key.equals("track_reset");
  }

  @Override
  void tag(String key, double[] values) {
    if (heeds(key)) {
      reset();
    }
  }

  @Override
  long itemsBeforeTag(int port) {
    return Channel.tagDelay(smoother.delay());
  }

  @Override
  Double reading(String name) {
    return switch (name) {
      case "output_delay" -> smoother.delay();
      case "output_tag_delay" -> (double) itemsBeforeTag(0);
      default -> null;
    };
  }

  private static Map<String, String> filterSettings(Map<String, String> values) {
    Map<String, String> filter = new LinkedHashMap<>(values);
    filter.remove(DIFFERENCES);
    filter.remove(ITEM_FORMAT);
    for (Map.Entry<String, String> entry : filter.entrySet()) {
      if (!Setting.named(entry.getKey()).shapesFilter() && !entry.getValue().isBlank()) {
        throw new SettingException(
            entry.getKey() + " is a setting of the tracker, not of the smoother. Leave it out.");
      }
    }
    return filter;
  }

  private static int differences(String text) {
    double count = text.isBlank() ? 0 : Quantity.parse(DIFFERENCES, text, "");
    if (count != (int) count) {
      throw new SettingException(
          "differences is " + Quantity.format(count) + ", but must be a small whole number.");
    }
    return (int) count;
  }

  private static int itemSize(String format) {
    return switch (format.strip()) {
      case "", "float32" -> Float.BYTES;
      case "float64" -> Double.BYTES;
      default -> throw new SettingException("item_format must be one of: float32, float64.");
    };
  }
}
