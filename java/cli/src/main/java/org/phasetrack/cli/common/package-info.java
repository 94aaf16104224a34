/**
 * What the commands share: options for settings and input, numbers as text, columns, output files,
 * progress and the exit status. It uses no command and no plot.
 */
package org.phasetrack.cli.common;
