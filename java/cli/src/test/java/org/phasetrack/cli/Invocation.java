package org.phasetrack.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What one run of the command printed. */
record Invocation(int status, String out, String err) {
  /** Runs the words of a line, and then some arguments that may hold spaces. */
  static Invocation of(String line, Object... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] arguments =
        Stream.concat(Arrays.stream(line.split(" +")), Arrays.stream(more).map(String::valueOf))
            .toArray(String[]::new);
    int status =
        Main.commandLine()
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(arguments);
    return new Invocation(status, out.toString(), err.toString());
  }

  String result() {
    assertEquals(0, status, err);
    return out;
  }

  JsonObject json() {
    return JsonParser.parseString(result()).getAsJsonObject();
  }

  /** Returns one column of the CSV. */
  List<String> column(String name) {
    List<List<String>> rows = result().lines().map(line -> List.of(line.split(","))).toList();
    return rows.stream().skip(1).map(row -> row.get(rows.get(0).indexOf(name))).toList();
  }

  void assertRefused(int expectedStatus, String words) {
    assertEquals(expectedStatus, status, err);
    assertTrue(err.contains(words) && !err.contains("Exception"), err);
    assertEquals("", out);
  }
}
