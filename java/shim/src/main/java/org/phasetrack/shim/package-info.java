/**
 * The Java half of libphasetrack: a table of C function pointers over core's classes. It is not an
 * API; {@code phasetrack.h} says what each function does.
 */
package org.phasetrack.shim;
