package org.phasetrack.core;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The choice is made once in a JVM, so each case starts its own. */
class KernelChoiceTest {
  static final class PrintKernels {
    private PrintKernels() {}

    public static void main(String[] arguments) {
      System.out.println(Tracker.kernels());
    }
  }

  private static String kernelsWith(String options) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("--add-modules=jdk.incubator.vector");
    command.addAll(List.of(options.split(" ", -1)));
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), PrintKernels.class.getName()));
    Process java = new ProcessBuilder(command).redirectErrorStream(true).start();
    String printed = new String(java.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, java.waitFor(), printed);
    return printed.lines().reduce((earlier, later) -> later).orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "-XX:-UseFMA, FMA",
    "-XX:TieredStopAtLevel=1, C2",
    "-XX:TieredStopAtLevel=3, C2",
    "-XX:+UnlockExperimentalVMOptions -XX:-EnableVectorSupport, scalar"
  })
  void jvmThatWouldEmulateVectorsGetsScalarKernels(String options, String reason)
      throws IOException, InterruptedException {
    String kernels = kernelsWith(options);
    assertTrue(kernels.startsWith("scalar") && kernels.contains(reason), kernels);
  }

  @Test
  void runtimeWithoutManagementStillHasKernels() throws IOException, InterruptedException {
    String kernels = kernelsWith("--limit-modules=java.base,jdk.incubator.vector");
    assertTrue(kernels.matches("(vector|scalar) \\(.*"), kernels);
  }
}
