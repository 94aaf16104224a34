package org.phasetrack.stream;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.phasetrack.core.Settings;
import org.phasetrack.core.internal.text.Utc;

/** A simulated radio and host, with exact truth, in front of a channel. */
final class Rig {
  static final Instant START = Instant.parse("2030-05-01T23:59:50.3Z");

  /** A carrier, by its radio frequency at {@link #START}. */
  record Carrier(double hertz, double rate, double cn0, int phases) {
    Carrier(double hertz, double rate, double cn0) {
      this(hertz, rate, cn0, 1);
    }

    double at(Instant time) {
      return hertz + rate * Utc.between(START, time);
    }
  }

  final List<String> warnings = new ArrayList<>();
  final List<Message> messages = new ArrayList<>();
  final List<Reading> readings = new ArrayList<>();
  final Channel channel;

  /** The radio's true frequency, its true time, and its crystal's error. */
  double tuning;

  double seconds;
  double crystal;

  /** How late the host may get a buffer, in seconds. */
  double jitter;

  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Carrier> carriers;
  private final double[] turns;
  private final double rate;
  private double hostSeconds;
  private long count;

  Rig(String settings, double tuning, Carrier... carriers) {
    Map<String, String> values = new HashMap<>();
    for (String pair : settings.split(" ", -1)) {
      values.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
    }
    this.tuning = tuning;
    this.carriers = List.of(carriers);
    turns = new double[carriers.length];
    channel = new Channel(Settings.parse(values), List.of(), warnings::add, new Host());
    rate = channel.tracker().settings().sampleRate();
    channel.readEvery(Duration.ofSeconds(1), readings::add);
  }

  /** Plays buffers of a twentieth of a second. */
  Rig play(double duration) {
    int size = (int) Math.ceil(rate / 20);
    ByteBuffer buffer = ByteBuffer.allocate(8 * size).order(ByteOrder.LITTLE_ENDIAN);
    for (double end = seconds + duration; seconds < end - 1e-6; ) {
      for (int j = 0; j < size; j++) {
        sample(buffer);
      }
      hostSeconds = Math.max(hostSeconds, seconds + jitter * random.nextDouble());
      channel.process(buffer.flip(), size, new ByteBuffer[0]);
      buffer.clear();
    }
    return this;
  }

  void click(double hertz) throws BadMessage {
    channel.obey(
        Command.parse(Pmt.of(new PmtWriter().pair().symbol("freq").real(hertz).toBytes())));
  }

  Reading last() {
    return readings.get(readings.size() - 1);
  }

  static double rf(Reading reading) {
    return reading.moment().tuning() + reading.slots().get(0).frequency();
  }

  /** Returns a number in a message's dict. */
  static double number(Message message, String key) throws BadMessage {
    return SlotStatus.numberIn(Pmt.of(message.value()).entries().orElseThrow(), key);
  }

  private void sample(ByteBuffer buffer) {
    double re = random.nextGaussian();
    double im = random.nextGaussian();
    double step = 1 / (rate * (1 + crystal));
    for (int k = 0; k < turns.length; k++) {
      Carrier carrier = carriers.get(k);
      double level = Math.sqrt(2 / rate * Math.pow(10, carrier.cn0 / 10));
      re += level * Math.cos(2 * Math.PI * turns[k]);
      im += level * Math.sin(2 * Math.PI * turns[k]);
      turns[k] += (carrier.hertz - tuning + carrier.rate * (seconds + step / 2)) * step;
      turns[k] += count % 20 == 0 ? (double) random.nextInt(carrier.phases) / carrier.phases : 0;
      turns[k] %= 1;
    }
    buffer.putFloat((float) re).putFloat((float) im);
    seconds += step;
    count++;
  }

  private final class Host extends Clock {
    @Override
    public Instant instant() {
      return Utc.plus(START, hostSeconds);
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }
  }
}
