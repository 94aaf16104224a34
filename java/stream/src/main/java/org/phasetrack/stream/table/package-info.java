/**
 * Tables of numbers in text, as people, programs and spreadsheets write them. What is ambiguous is
 * refused, with the line and the cure.
 */
package org.phasetrack.stream.table;
