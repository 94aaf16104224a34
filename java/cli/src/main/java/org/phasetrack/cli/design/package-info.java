/**
 * {@code phasetrack design}: describes a filter and its errors on a given signal, or recommends a
 * bandwidth. It tracks no samples.
 */
package org.phasetrack.cli.design;
