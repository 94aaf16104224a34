package org.phasetrack.cli.measure;

import java.nio.file.Path;
import java.util.List;
import org.phasetrack.cli.lines.LineOptions;
import org.phasetrack.cli.products.ProductOptions;
import picocli.CommandLine.Model.CommandSpec;

/**
 * What the user asked of every file.
 *
 * @param command holds the settings
 * @param every the text of {@code --every}, or null
 * @param headings null unless the user chose them
 */
record Request(
    CommandSpec command,
    List<Path> files,
    LineOptions lines,
    ProductOptions products,
    String every,
    List<String> headings,
    Names outputs,
    Names plots) {}
