package org.phasetrack.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
  @TempDir Path folder;

  @Test
  void filtersComeFromThePaperOrFromSettings() {
    Invocation run =
        Invocation.of(
            "simulate --signal 2 --configuration 2 --snr 17:20:3 --runs 200 --filter b2 --filter"
                + " H2,method=auto --filter timescale=32,noise-order=2");
    assertEquals(
        List.of("B2", "H2 method=auto", "timescale=32 noise_order=2"),
        run.column("filter").stream().distinct().toList());
    assertEquals(List.of("17.000", "20.000"), run.column("snr_db").subList(0, 2));
    run.column("excess_db").forEach(excess -> assertEquals(0, Double.parseDouble(excess), 0.4));
    assertEquals(run.column("analytic_variance").get(0), run.column("cramer_rao_bound").get(0));
  }

  @Test
  void writesCsvAndPlotInTheUsersUnits() throws IOException {
    String line = "simulate --sample-rate 8k --bandwidth 100 --signal 1k/900/800 --snr 10 --runs 5";
    Invocation printed = Invocation.of(line);
    assertEquals(List.of("Hz"), printed.column("unit"));
    Invocation.of(
            line + " --threads 1 -o", folder.resolve("a.csv"), "--plot", folder.resolve("a.png"))
        .result();
    assertEquals(printed.out(), Files.readString(folder.resolve("a.csv")));
    assertNotNull(ImageIO.read(folder.resolve("a.png").toFile()));
  }

  @ParameterizedTest
  @CsvSource({
    "--signal 4, three frequencies",
    "--signal 1k/2k/3k, Give sample_rate",
    "--filter Z9, A1 to G5",
    "--filter =1+1, no setting",
    "--configuration 4, '1, 2 or 3'",
    "--configuration 1 --order 0, pre_differences",
    "--snr 5:1, FROM:TO:STEP",
    "--snr 0:1:0, FROM:TO:STEP",
    "--snr 500, -100 to 140",
    "--noise pink, gaussian",
    "--runs 0, at least 1",
    "--skip 1000, 0 to 999",
    "--plot x.pdf, .png or .svg",
    "--paper x --degree 1, leave out --degree"
  })
  void refusesWithTheCure(String options, String words) {
    Invocation.of("simulate " + options).assertRefused(2, words);
  }

  @Test
  void paperNeedsAFolder() throws IOException {
    Invocation.of("simulate --paper", Files.createFile(folder.resolve("file")))
        .assertRefused(1, "not a file");
  }

  @Test
  void smallPaperHasEveryTableAndFigure() throws IOException {
    Path page =
        Path.of(
            Invocation.of("simulate --runs 2 --paper", folder.resolve("new/paper"))
                .result()
                .strip());
    String html = Files.readString(page);
    for (int number = 1; number <= 40; number++) {
      assertTrue(html.contains("src=\"figure-" + number + ".png\""), "Figure " + number);
    }
    Pattern.compile("(?:src|href)=\"([\\w-]+\\.\\w+)\"")
        .matcher(html)
        .results()
        .forEach(
            link -> assertTrue(Files.exists(page.resolveSibling(link.group(1))), link.group(1)));
    assertTrue(html.contains("Figure 29. Signal 3, configuration 1, Table 5"));
    assertTrue(
        Files.readString(page.resolveSibling("table-5.csv"))
            .contains("G5,bessel,2,3,59.30,0.0169,36.68"));
    assertTrue(Files.readString(page.resolveSibling("figure-20.csv")).contains("H2 auto,16.990,"));
  }
}
