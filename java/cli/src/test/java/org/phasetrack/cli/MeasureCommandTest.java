package org.phasetrack.cli;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wrong usage is refused before any file is opened. tests/test_measure.py has the rest. */
class MeasureCommandTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.wav --carrier 0                        | start at 1",
        "a.wav --carrier 3-2                      | start at 1",
        "a.wav --carrier 1,,2                     | a list like",
        "a.wav --threads 0                        | --threads",
        "a.wav --every 1s                         | Add -o",
        "a.wav --columns time_s,speed -o a.csv    | carrier",
        "a.wav --degree 2                         | --degree",
        "- -                                      | only once",
        "a.wav b.wav -o out.csv                   | {name}.csv",
        "a.wav b.wav -o -                         | {name}.csv",
        "a.wav b.wav --plot out.png               | {name}.png",
        "x/a.wav y/a.flac -o {name}.csv           | would both be written to a.csv",
        "a.wav a.lines.wav -o {name}.sigmf-meta   | would both be written to a.lines.sigmf-meta"
      })
  void wrongUsageNamesItsCure(String arguments, String words) {
    Invocation.of("measure " + arguments).assertRefused(2, words);
  }
}
