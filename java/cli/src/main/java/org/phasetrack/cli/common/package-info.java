/**
 * What the commands share: options for settings, numbers as text, output files, progress and the
 * exit status. It uses no command and no plot.
 */
package org.phasetrack.cli.common;
