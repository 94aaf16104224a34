/**
 * Draws panels, and writes them as a PNG or SVG figure with no display. It knows no command: each
 * command chooses what its own figures show.
 */
package org.phasetrack.cli.plot;
