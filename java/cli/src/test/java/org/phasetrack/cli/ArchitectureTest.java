package org.phasetrack.cli;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.Architectures.LayeredArchitecture;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The dependencies between modules, and within them, that docs/contributing.md states. */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages("org.phasetrack");

  @Test
  void coreUsesNoOtherModuleAndOnlyTheCommandUsesSeveral() {
    LayeredArchitecture rule = layeredArchitecture().consideringOnlyDependenciesInLayers();
    List<String> middle = List.of("recordings", "simulation", "bridge", "shim");
    for (String module : List.of("core", "stream", "cli")) {
      rule = rule.layer(module).definedBy(packagesOf(module));
    }
    for (String module : middle) {
      rule = rule.layer(module).definedBy(packagesOf(module));
      // The shim holds the recorder block's log.
      String more = module.equals("shim") ? "recordings" : "stream";
      rule = rule.whereLayer(module).mayOnlyAccessLayers("core", "stream", more);
    }
    rule.whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("stream")
        .mayOnlyAccessLayers("core")
        .whereLayer("shim")
        .mayNotBeAccessedByAnyLayer()
        .ensureAllClassesAreContainedInArchitecture()
        .check(CLASSES);
  }

  /** Every package under cli is a command's, but for plot, common, lines and products. */
  @Test
  void commandsUsePlotsAndCommonAndNeverEachOther() {
    String cli = "org.phasetrack.cli";
    slices()
        .matching(cli + ".(*)..")
        .should()
        .notDependOnEachOther()
        .ignoreDependency(
            alwaysTrue(),
            resideInAnyPackage(cli + ".plot", cli + ".common", cli + ".lines", cli + ".products"))
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAPackage(cli + ".common")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(cli + ".plot", "org.knowm.xchart..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackage(cli)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(cli)
        .check(CLASSES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"recordings", "bridge"})
  void packagesOfAModuleHaveNoCycles(String module) {
    slices()
        .matching("org.phasetrack.(**)")
        .should()
        .beFreeOfCycles()
        .check(CLASSES.that(resideInAnyPackage(packagesOf(module))));
  }

  /** It may be lent its caller's threads, as a plain Executor. */
  @Test
  void coreHasNoInputOutputOrThreads() {
    noClasses()
        .that()
        .resideInAPackage(packagesOf("core"))
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(net|nio\\.file|nio\\.channels)\\..*|java\\.io\\.(File.*|.*Stream)"
                + "|java\\.lang\\.Thread|java\\.util\\.concurrent\\.(.+Executor.*|Executor.+|ForkJoin.*)")
        .check(CLASSES);
  }

  @ParameterizedTest
  @CsvSource({
    "core, org.ejml..",
    "core, jdk.incubator.vector..",
    "core, org.jtransforms..",
    "recordings, org.apache.commons.compress..",
    "recordings.decode, org.jflac..",
    "recordings.decode, com.jcraft..",
    "recordings.decode, io.jhdf..",
    "bridge, org.zeromq..",
    "shim, com.sun.jna..",
    "cli, picocli..",
    "cli.predict, org.orekit..",
    "cli, org.hipparchus..",
    "cli, org.knowm.xchart.."
  })
  void libraryStaysInItsModule(String module, String library) {
    noClasses()
        .that()
        .resideOutsideOfPackage(packagesOf(module))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(CLASSES);
  }

  private static String packagesOf(String module) {
    return "org.phasetrack." + module + "..";
  }
}
