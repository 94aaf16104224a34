/**
 * The lines of a whole recording, numbered, with any Doppler table and any reference applied. The
 * commands that measure recordings share it.
 */
package org.phasetrack.cli.lines;
