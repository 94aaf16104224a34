package org.phasetrack.cli.common;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.phasetrack.core.SettingException;
import org.phasetrack.recordings.log.TrackLog;

/** The options {@code --record} and {@code --interval}. */
public final class Recorder {
  public static final String PATH_HELP =
      "Logs readings on whole seconds of UTC, in daily files such as PATH-2024-01-31.csv.";
  public static final String INTERVAL_HELP = "Between the readings of --record. Default: 1";

  private Recorder() {}

  /** Opens a log if there is a path. Either text is null if it was not given. */
  public static Optional<TrackLog> open(String path, String interval, Consumer<String> warnings) {
    if (path == null && interval != null) {
      throw new SettingException("--interval is for --record. Add --record PATH.");
    }
    return Optional.ofNullable(path)
        .map(
            any ->
                new TrackLog(
                    path,
                    TrackLog.interval("--interval", interval == null ? "1" : interval, false),
                    warnings));
  }

  /** Returns the path for one of several named channels that were given the same one. */
  public static String pathFor(String path, String name) {
    String safe = name.replaceAll("[^\\p{L}\\p{N}_-]", "_");
    boolean isFolder = path.endsWith("/") || Files.isDirectory(Path.of(path));
    return isFolder ? path + "/" + safe : path.replaceFirst("(?i)\\.csv$", "") + "-" + safe;
  }
}
