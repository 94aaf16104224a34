package org.phasetrack.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The exit status and the words for each mistake. A word that starts with @ is a file. */
class UsageTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                                    | 2 | Commands:
          trakc                                                 | 2 | phasetrack track
          track                                                 | 2 | phasetrack track --help
          track --help                                          | 0 | --max-rate
          track @a.cf32 --bandwith 10                           | 2 | --bandwidth
          track @a.cf32 --bandwidth 10                          | 2 | Give --sample-rate
          track @a.bin --sample-rate 4k --bandwidth 10          | 2 | Give --format
          track @a.bin --format c12 --bandwidth 10              | 2 | no format 'c12'
          track @a.cf32 --sample-rate 2,4M --bandwidth 10       | 2 | comma is ambiguous
          track @a.cf32 --sample-rate 10m --bandwidth 10        | 2 | m is ambiguous
          track @a_4k.cf32                                      | 0 | A shorter --latency
          track @a_4k.cf32 --modulation fsk                     | 2 | a number for bandwidth
          track @a_4k.cf32 --columns all                        | 2 | Add -o FILE
          track @a_4k.cf32 --columns time_s,hz -o @b.csv        | 2 | frequency_error_hz
          track @a_4k.cf32 --columns cn0,cn0_dbhz -o @b.csv     | 2 | cn0_dbhz twice
          track @a_4k.cf32 --bandwidth 10 --every 0             | 2 | --every is '0'
          track @a_4k.cf32 --bandwidth 10 --every 1.5           | 2 | whole number
          track @a_4k.cf32 --bandwidth 10 --start -1            | 2 | --start is '-1'
          track @a_4k.cf32 --bandwidth 10 --duration 0          | 2 | --duration is '0'
          track @a_4k.cf32 --bandwidth 10 --duration 10m        | 2 | m is ambiguous
          track @a_4k.cf32 --bandwidth 10 --channel 1           | 2 | --channel must be
          track @a_4k.cf32 --bandwidth 10 -o @a_4k.cf32         | 2 | also the input
          track @a_4k.cf32 --bandwidth 10 -o @b.xlsx            | 2 | .csv, .npy or .sigmf-meta
          track @a_4k.cf32 --bandwidth 10 -o @b.csv --plot @b.pdf | 2 | .png or .svg
          track @a_4k.cf32 --bandwidth 10 -o @none/b.csv        | 1 | folder does not exist
          track @none.wav --bandwidth 10                        | 1 | no such file
          generate @b_4k.cf32 --sample-rate 8k                  | 2 | The name says 4000 Hz
          generate @b.cu8 --format cf32                         | 2 | The name says cu8
          generate @b.wav --sample-rate 8000.5                  | 2 | whole number
          generate @b.cf32 --sample-rate 0                      | 2 | sample_rate must be
          """)
  void isAnswered(String line, int status, String words) throws IOException {
    for (String name : new String[] {"a.cf32", "a.bin", "a_4k.cf32"}) {
      Files.write(folder.resolve(name), new byte[800]);
    }
    String[] args =
        Arrays.stream(line.split(" ", -1))
            .filter(word -> !word.isEmpty())
            .map(word -> word.replace("@", folder + "/"))
            .toArray(String[]::new);
    StringWriter said = new StringWriter();
    PrintWriter both = new PrintWriter(said);
    assertEquals(
        status, Main.commandLine().setOut(both).setErr(both).execute(args), said::toString);
    assertTrue(said.toString().contains(words), said::toString);
    try (var files = Files.list(folder)) {
      assertEquals(3, files.count(), "nothing is left behind");
    }
  }
}
