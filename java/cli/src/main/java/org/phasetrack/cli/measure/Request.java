package org.phasetrack.cli.measure;

import java.nio.file.Path;
import java.util.List;
import org.phasetrack.cli.common.Excerpt;
import org.phasetrack.cli.common.InputOptions;
import picocli.CommandLine.Model.CommandSpec;

/**
 * What the user asked of every file.
 *
 * @param command holds the settings
 * @param every the text of {@code --every}, or null
 */
record Request(
    CommandSpec command,
    List<Path> files,
    InputOptions input,
    Excerpt excerpt,
    Choice choice,
    String every,
    List<String> headings,
    Names outputs,
    Names plots) {}
