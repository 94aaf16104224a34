package org.phasetrack.recordings.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.phasetrack.recordings.read.Fixtures.BYTES;
import static org.phasetrack.recordings.read.Fixtures.VALUES;
import static org.phasetrack.recordings.read.Fixtures.latin;
import static org.phasetrack.recordings.read.Fixtures.metadata;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SigmfTest extends ReaderChecks {
  private Path pair(String metadata, byte[]... data) throws IOException {
    file("a.sigmf-data", data);
    return file("a.sigmf-meta", metadata.getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE", "windows-1252"})
  void metadataReadsAlikeHoweverItWasSaved(String encoding) throws IOException {
    String text =
        metadata(", 'core:author': 'Estévez', 'x:y': [null, {}], 'core:offset': null", "");
    file("My Pass.SIGMF-DATA", BYTES);
    for (String mark : encoding.startsWith("UTF") ? List.of("", "\ufeff") : List.of("")) {
      file("My Pass.SIGMF-META", (mark + text.replace("\n", "\r\n")).getBytes(encoding));
      for (String name : List.of("My Pass.SIGMF-META", "My Pass.SIGMF-DATA", "My Pass")) {
        Reading read = Reading.of(folder.resolve(name));
        assertWhole(read);
        assertEquals(8000, read.recording.sampleRate());
        assertEquals(2, read.recording.files().size());
      }
    }
  }

  @Test
  void headersAndTrailersArePassedOverAndBreaksReported() throws IOException {
    String captures =
        """
        {'core:sample_start': 1000, 'core:header_bytes': 3, 'core:frequency': 1e6, 'core:global_index': 5},
        {'core:sample_start': 1050, 'core:header_bytes': 1, 'core:frequency': 1e6, 'core:global_index': 55},
        {'core:sample_start': 1100, 'core:frequency': 2e6},
        {'core:sample_start': 1150, 'core:global_index': 175}
        """;
    String text = metadata(", 'core:offset': 1000, 'core:trailing_bytes': 5", captures);
    Path path =
        pair(text, latin("abc"), bytes(0, 200), latin("d"), bytes(200, 800), latin("efghi"));
    assertWhole(Reading.of(path));
    assertEquals(
        List.of("0@1000000.0", "100@2000000.0", "170@2000000.0"), Reading.of(path).beginnings);
    Reading part = Reading.of(path, new ReadOptions(), 120, 180);
    assertValues(240, 320, part);
    assertEquals(List.of("120@2000000.0", "170@2000000.0"), part.beginnings);
  }

  @Test
  void channelsAreInterleaved() throws IOException {
    Path path = pair(metadata(", 'core:num_channels': 100", ""), BYTES);
    assertArrayEquals(
        new float[] {VALUES[14], VALUES[15], VALUES[214], VALUES[215]},
        Reading.of(path, new ReadOptions().channel(7)).values);
  }

  @Test
  void twoRealChannelsAreIAndQUnlessTheyAreTheSame() throws IOException {
    String text = metadata(", 'core:num_channels': 2", "").replace("ci16", "ri16");
    Reading pair = Reading.of(pair(text, BYTES));
    assertWhole(pair);
    assertTrue(pair.recording.description().matches(".*I and Q.*--channel.*"));
    assertEquals(200, Reading.of(pair(text, BYTES), new ReadOptions().channel(0)).values.length);
    float[] twice = new float[VALUES.length];
    for (int i = 0; i < twice.length; i++) {
      twice[i] = VALUES[i / 2];
    }
    assertValues(0, 200, Reading.of(pair(text, Fixtures.shorts(twice))));
  }

  @Test
  void metadataOnlyMattersOnlyWhenThereIsNoDataset() throws IOException {
    String only = ", 'core:metadata_only': true";
    byte[] named = metadata(only + ", 'core:dataset': 'b.bin'", "").getBytes(UTF_8);
    assertRefused(file("b.sigmf-meta", named), "core:metadata_only");
    assertRefused(file("b.sigmf", Fixtures.tar(Map.of("b.sigmf-meta", named))), "metadata_only");
    file("b.bin", BYTES);
    assertWhole(Reading.of(folder.resolve("b.sigmf-meta")));
    assertWhole(Reading.of(pair(metadata(only, ""), BYTES)));
  }

  @Test
  void onlyAnUnknownRequiredExtensionIsRefused() throws IOException {
    for (String harmless :
        List.of(
            "[{'name': 'packed', 'version': '1.0.0', 'optional': true}]",
            "[{'name': 'antenna', 'version': '1.0.0', 'optional': false}]",
            "[null, 'packed', {'name': [], 'optional': null}]",
            "{'packed': 'optional'}")) {
      assertWhole(Reading.of(pair(metadata(", 'core:extensions': " + harmless, ""), BYTES)));
    }
    String required = ", 'core:extensions': [{'optional': false, 'name': 'packed'}]";
    Path path = pair(metadata(required, ""), BYTES);
    assertRefused(path, "'packed'", "--ignore-extensions");
    assertWhole(Reading.of(path, new ReadOptions().ignoreExtensions(true)));
  }

  @Test
  void checksumIsChecked() throws Exception {
    String digest =
        HexFormat.of()
            .withUpperCase()
            .formatHex(MessageDigest.getInstance("SHA-512").digest(BYTES));
    String text = metadata(", 'core:sha512': '" + digest + "'", "{}, {'core:sample_start': 100}");
    assertWhole(Reading.of(pair(text, BYTES)));
    Path damaged = pair(text, bytes(0, 796), new byte[4]);
    assertRefused(damaged, "core:sha512", "--ignore-checksum");
    assertValues(0, 398, Reading.of(damaged, new ReadOptions().ignoreChecksum(true), 0, 199));
    Reading cut = Reading.of(pair(text, bytes(0, 200)));
    assertValues(0, 100, cut);
    assertTrue(cut.warnings.get(0).contains("cut short"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          8000         | "8,000"                       | core:sample_rate as '8,000'
          8000         | 8000, "core:sample_rate": 1   | twice
          8000         | 8000, "core:num_channels": 0  | --channels
          8000         | 8000, "core:offset": 1.5      | a whole number
          8000         | 8000,                         | UTF-16, at line 2
          8000         | [8000]                        | not laid out as SigMF
          ci16_le      | ci12_le                       | --format
          core:datatype | datatype                     | no core:datatype
          global       | Global                        | no "global"
          []           | [{}, {}]                      | out of order
          """)
  void faultsInMetadataAreNamed(String good, String bad, String words) throws IOException {
    assertRefused(pair(metadata("", "").replace(good, bad), BYTES), words);
  }

  @Test
  void limitsAreStated() throws IOException {
    assertRefused(pair(metadata(", 'x': " + "[".repeat(100_000), ""), BYTES), "limit of 64");
    assertRefused(pair(metadata("", "") + " ".repeat(16 << 20), BYTES), "limit of 16 MiB");
  }

  @Test
  void datasetStaysInItsFolder() throws IOException {
    Path secret = file("secret.bin", BYTES);
    Path inner = Files.createDirectory(folder.resolve("inner"));
    Files.createSymbolicLink(inner.resolve("link"), secret);
    for (String name :
        List.of("../secret.bin", secret.toString(), "..\\\\secret.bin", "..", "link")) {
      byte[] text = metadata(", 'core:dataset': '" + name + "'", "").getBytes(UTF_8);
      assertRefused(file("inner/a.sigmf-meta", text), "own folder");
    }
    byte[] text = metadata(", 'core:dataset': 'secret.bin'", "").getBytes(UTF_8);
    assertWhole(Reading.of(file("b.sigmf-meta", text)));
    assertRefused(file("inner/a.sigmf-meta", text), "missing");
    assertRefused(
        file("inner/a.sigmf", Fixtures.tar(Map.of("../a.sigmf-meta", text))), "no plain file");
  }

  @Test
  void archiveIsReadInPlace() throws IOException {
    assertWhole(Reading.of(file("a.SIGMF", Fixtures.archive("../é/" + "long".repeat(40)))));
    try (var files = Files.list(folder)) {
      assertEquals(1, files.count());
    }
    Reading cut = Reading.of(file("b.sigmf", Arrays.copyOf(Fixtures.archive("a"), 3 * 512 + 400)));
    assertValues(0, 200, cut);
    assertTrue(cut.warned("cut short"));
  }

  @Test
  void archiveOfSeveralNeedsAChoice() throws IOException {
    byte[] text = metadata("", "").getBytes(UTF_8);
    Path path =
        file(
            "two.sigmf",
            Fixtures.tar(
                Map.of(
                    "a/a.sigmf-meta",
                    text,
                    "a/a.sigmf-data",
                    bytes(0, 40),
                    "b/b.sigmf-meta",
                    text,
                    "b/b.sigmf-data",
                    BYTES,
                    "b/._b.sigmf-meta",
                    latin("attributes"))));
    assertRefused(path, "--recording: 'b/b', 'a/a'.");
    assertWhole(Reading.of(path, new ReadOptions().member("b")));
    assertValues(0, 20, Reading.of(path, new ReadOptions().member("a/a")));
  }
}
