package org.phasetrack.cli.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.phasetrack.core.SettingException;
import org.phasetrack.core.Settings;
import org.phasetrack.recordings.read.FileName;
import org.phasetrack.recordings.write.Destination;
import org.phasetrack.recordings.write.TrackColumn;
import org.phasetrack.recordings.write.TrackWriter;

/** Chooses the format of a file of rows by its name. */
public final class TrackFiles {
  /** Starts a writer on files that are open. Its arguments are those of {@link #open}. */
  @FunctionalInterface
  public interface Format {
    TrackWriter start(List<TrackColumn> columns, Settings settings, long stride, double tuning)
        throws IOException;
  }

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
    return prepare(outputs, output).start(columns, settings, stride, tuning);
  }

  /** Opens the files alone, so that a bad name is refused before the work that fills them. */
  public static Format prepare(OutputSet outputs, Path output) throws IOException {
    outputs.refuseInput(output);
    String extension = new FileName(output).extension();
    if (isSigmf(output)) {
      Destination meta = outputs.openBeside(output, FileName.SIGMF_META);
      Destination data = outputs.openBeside(output, FileName.SIGMF_DATA);
      return (columns, settings, stride, tuning) ->
          TrackWriter.sigmf(meta, data, columns, settings, stride, tuning);
    }
    boolean npy = extension.equals("npy");
    boolean device = Files.exists(output) && !Files.isRegularFile(output);
    if (!npy && !extension.equals("csv") && !device && !StandardOutput.isNamedBy(output)) {
      throw new SettingException(
          "An output's name must end in .csv, .npy or .sigmf-meta, or .tdm, .dat or .phd, unlike "
              + output
              + ".");
    }
    Destination file = outputs.open(output);
    return (columns, settings, stride, tuning) ->
        npy ? TrackWriter.npy(file, columns) : TrackWriter.csv(file, columns);
  }

  public static boolean isSigmf(Path output) {
    String extension = new FileName(output).extension();
    return extension.equals(FileName.SIGMF_META) || extension.equals(FileName.SIGMF_DATA);
  }
}
