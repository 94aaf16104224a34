/**
 * A logger's daily CSV files, which survive a restart, a kill and a full disk. A {@code TrackLog}
 * turns readings into {@code LogRows}, and appends them to a {@code DayFile}.
 */
package org.phasetrack.recordings.log;
