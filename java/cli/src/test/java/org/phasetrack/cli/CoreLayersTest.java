package org.phasetrack.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The direction of core's packages, as docs/contributing.md draws it. */
class CoreLayersTest {
  private static final String CORE = "org.phasetrack.core";

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .importPackages(CORE);

  /** From the top down. A package may use only those on a later line. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("analysis"),
          List.of(""),
          List.of("pipeline", "measure"),
          List.of("output", "lock"),
          List.of("follow"),
          List.of("filter"),
          List.of("reduce", "find", "design"),
          List.of("kernel", "text"));

  /** Public types that are plain words, use nothing of ours, and so may be used anywhere. */
  private static final Set<String> VOCABULARY =
      Set.of("Basis", "Event", "Listener", "SettingException");

  @Test
  void everyPackageUsesOnlyThoseBelowIt() {
    for (List<String> layer : LAYERS) {
      for (String name : layer) {
        noClasses()
            .that()
            .resideInAPackage(packageOf(name))
            .should()
            .dependOnClassesThat(
                DescribedPredicate.describe(
                    "are not below it", used -> isBarred(used, packageOf(name))))
            .check(CLASSES);
      }
    }
  }

  @Test
  void everyPackageHasALayer() {
    CLASSES.forEach(type -> assertTrue(layerOf(type.getPackageName()) >= 0, type.getName()));
  }

  private static boolean isBarred(JavaClass type, String user) {
    JavaClass used = type.getBaseComponentType();
    String home = used.getPackageName();
    return home.startsWith(CORE)
        && !home.equals(user)
        && layerOf(home) <= layerOf(user)
        && !(home.equals(CORE) && VOCABULARY.contains(used.getSimpleName()));
  }

  private static int layerOf(String packageName) {
    return IntStream.range(0, LAYERS.size())
        .filter(i -> LAYERS.get(i).stream().anyMatch(name -> packageOf(name).equals(packageName)))
        .findFirst()
        .orElse(-1);
  }

  private static String packageOf(String name) {
    return name.isEmpty() ? CORE : CORE + ".internal." + name;
  }
}
