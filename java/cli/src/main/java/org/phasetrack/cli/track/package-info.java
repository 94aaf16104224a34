/**
 * {@code phasetrack track}: passes a recording through a tracker, to a file, a summary and a plot.
 * TrackCommand reads the options, and TrackRun moves the samples. TrackTable holds the columns.
 */
package org.phasetrack.cli.track;
