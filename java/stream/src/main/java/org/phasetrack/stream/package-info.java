/**
 * The one account of a stream: its rate and clock, and its tags, commands and status. The blocks,
 * the bridge and the file readers all use it, so that they cannot disagree.
 *
 * <p>Internal: what is public here serves our other modules, and may change in any release.
 */
package org.phasetrack.stream;
