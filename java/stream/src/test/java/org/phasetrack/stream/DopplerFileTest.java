package org.phasetrack.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.core.Sweep;

class DopplerFileTest {
  @TempDir Path folder;

  private DopplerFile read(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("table"), bytes);
    return DopplerFile.read(
            Settings.builder().sampleRate(48_000).set("guide", file.toString()).build(), 437e6)
        .orElseThrow();
  }

  /** Each has 1234.5 Hz at Unix time 1700000000, and -765.5 Hz a minute later. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1700000000 1234.5\n1700000060 -765.5",
        "\uFEFF# a pass\r\n\r\n  1.7e9\t\t+1234.5 # up\r\n1700000060.0   \u2212765.5\r\n",
        "NOAA 19, pass 3\n\ntime,doppler\n1700000000,1234.5\n,\n1700000060,-765.5\n1700000060,-765.5\n",
        "sep=;\nZeit;Frequenz\r1700000000;1.234,5\r1700000060;-765,5\r",
        "1700000000 1234,5\n1700000060 -765,5",
        "\"Doppler (Hz)\",\"UTC\",\n\"1,234.5\",2023-11-14 22:13:20,\n-765.5,2023-11-14T23:14:20+01:00,",
        "2023-11-14 22:13:20 1234.5\n2023-11-14 22:14:20 -765.5",
        "Time (ms) Shift (kHz)\n1700000000000 1.2345\n1700000060000 -0.7655",
        "time,elevation,range rate (km/s),frequency\ns,deg,,MHz\n1700000000,3,-1,437.0012345\n1700000060,4,1,436.9992345",
        "# mjd doppler\n60262.925925925926 1234.5\n60262.92662037037 -765.5"
      })
  void aTableIsReadHoweverItIsWritten(String text) throws IOException {
    for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16)) {
      DopplerFile file = read(text.getBytes(charset));
      assertTrue(file.dated());
      assertEquals(1234.5, file.table().frequency(1_699_999_000), 1e-4);
      assertEquals(234.5, file.table().frequency(1_700_000_030), 1e-4);
      assertEquals(-765.5, file.table().frequency(1_700_001_000), 1e-4);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time frequency|has no rows",
        "0 1/1 2/1 3|Line 3",
        "0 1/1 2x|'2x'",
        "0 1/1|does not have the 2 cells",
        "t,f/about 0,1/1,2|neither headings nor numbers",
        "0,1/#VALUE!,2/2,3|'#VALUE!'",
        "0 1/1 nan|lacks a time or a frequency",
        "0 1/1 1e999|not a finite number",
        "0;1,234/1;2,345|may part thousands",
        "0;1,5/1;2.5|both decimal points and decimal commas",
        "0 1 2/1 2 3|has 3 columns",
        "1700000000000 1/1700000001000 2|milliseconds",
        "t,velocity/0,1/1,2|needs the shift in Hz",
        "0 145e6/1 145e6|never lies within",
        "22:13:20 1/22:13:21 2|Write it like 2024"
      })
  void aDoubtfulTableIsRefusedWithTheCause(String text, String words) {
    String said =
        assertThrows(
                SettingException.class,
                () -> read(text.replace('/', '\n').getBytes(StandardCharsets.UTF_8)))
            .getMessage();
    assertTrue(said.contains(words), said);
  }

  @Test
  void aMessageCannotNameAFile() throws BadMessage {
    Rig rig = new Rig("sample_rate=2000 bandwidth=2", 0, new Rig.Carrier(500, -30, 40));
    Command named =
        Command.parse(Pmt.of(new PmtWriter().pair().symbol("guide").symbol("pass.txt").toBytes()));
    assertThrows(SettingException.class, () -> rig.channel.obey(named));
    rig.channel.obey(
        Command.parse(
            Pmt.of(new PmtWriter().pair().symbol("guide").symbol("0 490\n20 -110").toBytes())));
    Reading last = rig.play(10).last();
    assertEquals(10, last.slots().get(0).frequency() - last.moment().guide(), 0.1);
  }

  @Test
  void aDatedTableWaitsForTheHostsClockAndSaysWhenItHasRunOut() {
    Rig rig = new Rig("sample_rate=2000 bandwidth=2 span=100", 0, new Rig.Carrier(500, -30, 40));
    rig.channel.set(Map.of("guide", Rig.START + " 490\n" + Rig.START.plusSeconds(15) + " 40"));
    Reading last = rig.play(12).last();
    assertTrue(last.slots().get(0).locked());
    assertEquals(10, last.slots().get(0).frequency() - last.moment().guide(), 0.1);
    assertEquals(List.of(), rig.warnings);
    assertTrue(rig.play(8).warnings.get(0).contains("now after that"));
  }

  @Test
  void aWrongSignIsToldEvenWithinOneLongCall() {
    List<String> warnings = new ArrayList<>();
    Channel channel =
        new Channel(
            Settings.builder().sampleRate(2000).set("guide", "0 -300\n30 300").build(),
            List.of(),
            warnings::add);
    float[] iq = new float[2 * 50_000];
    new Sweep(2000, 0, 300, -20, 0).generate(iq, 0, 50_000);
    ByteBuffer bytes = ByteBuffer.allocate(4 * iq.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(iq);
    channel.process(bytes, 50_000, new ByteBuffer[0]);
    assertTrue(warnings.toString().contains("sign seems wrong"), warnings.toString());
  }
}
