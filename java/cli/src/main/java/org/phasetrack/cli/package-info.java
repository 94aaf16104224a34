/**
 * The {@code phasetrack} command. {@link org.phasetrack.cli.Main} picks a subcommand, and each of
 * those has a package of its own. They use {@code plot} and {@code common}, and never each other.
 *
 * <p>Internal: the command line is the interface, and these classes may change in any release.
 */
package org.phasetrack.cli;
