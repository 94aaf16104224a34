/**
 * Measures every line of a whole recording. A {@code Survey} finds traces at every time scale. Each
 * is cut out as a {@code Strip}, in which a {@code Ridge} gives its frequency with no need of
 * phase, and a follower with a long look ahead gives its phase. A {@code Census} decides which
 * traces are lines of their own. Times are in samples, and frequencies in cycles per sample.
 */
package org.phasetrack.core.internal.measure;
