package org.phasetrack.recordings.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.phasetrack.recordings.read.Fixtures.BYTES;
import static org.phasetrack.recordings.read.Fixtures.VALUES;
import static org.phasetrack.recordings.read.Fixtures.sdriqHeader;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.phasetrack.recordings.SampleType;

class SdriqTest extends ReaderChecks {
  @Test
  void headerGivesRateAndTuningInAFileOrAPipe() throws IOException {
    byte[] whole = Fixtures.join(sdriqHeader(16), BYTES);
    for (Reading read :
        List.of(Reading.of(file("a.sdriq", whole)), Reading.piped(whole, new ReadOptions()))) {
      assertWhole(read);
      assertEquals(8000, read.recording.sampleRate());
      assertEquals(1e10, read.recording.frequency());
    }
  }

  @Test
  void samplesOf24BitsTakeFourBytes() throws IOException {
    ByteBuffer wide = ByteBuffer.allocate(4 * VALUES.length).order(ByteOrder.LITTLE_ENDIAN);
    for (float value : VALUES) {
      wide.putInt((int) (value * (1 << 23)));
    }
    Reading read = Reading.of(file("a.sdriq", sdriqHeader(24), wide.array()));
    for (int i = 0; i < VALUES.length; i++) {
      assertEquals(VALUES[i], 256 * read.values[i]);
    }
  }

  @Test
  void unsoundHeaderIsRefusedWithItsCure() throws IOException {
    byte[] damaged = sdriqHeader(16);
    damaged[1]++;
    assertRefused(file("a.sdriq", damaged, BYTES), "SDRangel", "--header-bytes 32");
    assertRefused(file("b.sdriq", Arrays.copyOf(damaged, 20)), "SDRangel");
    assertRefused(file("c.sdriq", sdriqHeader(12), BYTES), "SDRangel");
    ReadOptions raw = new ReadOptions().headerBytes(32L).format(SampleType.parse("cs16"));
    assertWhole(Reading.of(folder.resolve("a.sdriq"), raw));
  }
}
