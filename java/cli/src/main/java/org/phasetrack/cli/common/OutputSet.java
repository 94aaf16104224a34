package org.phasetrack.cli.common;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.phasetrack.core.SettingException;
import org.phasetrack.recordings.read.FileName;
import org.phasetrack.recordings.write.Destination;

/** The files that one run writes. None may be an input, and none appears until all are whole. */
public final class OutputSet implements Closeable {
  private final List<Path> inputs;
  private final List<OutputFile> files = new ArrayList<>();

  public OutputSet(List<Path> inputs) {
    this.inputs = inputs;
  }

  /** Opens a file, or standard output for {@code -}. */
  public Destination open(Path path) throws IOException {
    if (StandardOutput.isNamedBy(path)) {
      refuseInput(StandardOutput.DEVICE);
      return new StandardOutput();
    }
    refuseInput(path);
    OutputFile file = new OutputFile(path);
    files.add(file);
    return file;
  }

  /** Opens the file of the same stem with another extension, in the same case. */
  public Destination openBeside(Path path, String extension) throws IOException {
    FileName name = new FileName(path);
    boolean upper = path.toString().endsWith(name.extension().toUpperCase(Locale.ROOT));
    String ending = upper ? extension.toUpperCase(Locale.ROOT) : extension;
    return open(path.resolveSibling(name.stem() + "." + ending));
  }

  /**
   * Opens a file that is to hold what another does, and makes it a link to that one if it can. An
   * earlier link of its name is replaced, and never written through.
   *
   * @param original null if there is none
   * @return null if it is a link, and needs no bytes
   */
  public Destination openOrLink(Path path, Path original) throws IOException {
    if (!Files.isSymbolicLink(path)) {
      refuseInput(path);
    }
    OutputFile file = new OutputFile(path, false);
    files.add(file);
    return original != null && file.becomeLink(original) ? null : file;
  }

  /** Refuses a path that leads to an input by any name or link. */
  public void refuseInput(Path path) throws IOException {
    for (Path input : inputs) {
      if (Files.isRegularFile(path) && Files.exists(input) && Files.isSameFile(path, input)) {
        throw new SettingException(path + " is also the input. Give the output another name.");
      }
    }
  }

  public void commit() throws IOException {
    for (OutputFile file : files) {
      file.commit();
    }
  }

  @Override
  public void close() throws IOException {
    for (OutputFile file : files) {
      file.close();
    }
  }
}
