package org.phasetrack.cli.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.recordings.read.FileName;
import org.phasetrack.recordings.write.TrackColumn;
import org.phasetrack.recordings.write.TrackWriter;

/** Chooses the format of a file of rows by its name. */
public final class TrackFiles {
  private TrackFiles() {}

  /**
   * Opens a writer, whose files join a set of outputs.
   *
   * @param stride the input samples for each row
   * @param tuning the radio's frequency in Hz, or NaN
   */
  public static TrackWriter open(
      OutputSet outputs,
      Path output,
      List<TrackColumn> columns,
      Settings settings,
      long stride,
      double tuning)
      throws IOException {
    outputs.refuseInput(output);
    return switch (new FileName(output).extension()) {
      case "csv" -> TrackWriter.csv(outputs.open(output), columns);
      case "npy" -> TrackWriter.npy(outputs.open(output), columns);
      case FileName.SIGMF_META, FileName.SIGMF_DATA ->
          TrackWriter.sigmf(
              outputs.openBeside(output, FileName.SIGMF_META),
              outputs.openBeside(output, FileName.SIGMF_DATA),
              columns,
              settings,
              stride,
              tuning);
      default -> {
        boolean device = Files.exists(output) && !Files.isRegularFile(output);
        if (!device && !StandardOutput.isNamedBy(output)) {
          throw new SettingException(
              "An output's name must end in .csv, .npy or .sigmf-meta, unlike " + output + ".");
        }
        yield TrackWriter.csv(outputs.open(output), columns);
      }
    };
  }
}
