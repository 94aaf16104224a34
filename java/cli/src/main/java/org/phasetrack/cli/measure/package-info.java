/**
 * {@code phasetrack measure}: every line in whole recordings. {@code Batch} runs a {@code Job} for
 * each file, which makes a {@code Survey} and hands it to the table, the rows and the plots.
 */
package org.phasetrack.cli.measure;
