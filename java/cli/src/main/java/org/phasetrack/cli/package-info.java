/**
 * The {@code phasetrack} command and its plots.
 *
 * <p>Internal: the command line is the interface, and these classes may change in any release.
 */
package org.phasetrack.cli;
