/**
 * Turns a track's points into what other tools take: rows, mean frequencies, a CCSDS tracking data
 * message, strf's list and a phase file. The commands that make tracks share it.
 */
package org.phasetrack.cli.products;
