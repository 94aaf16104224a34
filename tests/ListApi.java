import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Prints what a caller may rely on in the named classes, one fact on each line. A compatible change
 * only adds lines.
 */
public class ListApi {
  public static void main(String[] names) throws ReflectiveOperationException {
    for (String name : names) {
      list(Class.forName(name, false, ListApi.class.getClassLoader()));
    }
  }

  private static void list(Class<?> type) throws ReflectiveOperationException {
    if (!Modifier.isPublic(type.getModifiers())) {
      return;
    }
    say(type, type.isInterface() ? "is an interface" : "is a class");
    listSupertypes(type, type);
    if (!type.isEnum() && !type.isSealed() && !Modifier.isFinal(type.getModifiers())) {
      // This is one line, so that a new abstract method changes it.
      Stream<String> needed =
          Arrays.stream(type.getMethods())
              .filter(method -> Modifier.isAbstract(method.getModifiers()))
              .map(method -> method.getName() + parameters(method));
      say(type, "can be extended by implementing " + joined(needed.sorted()));
    }
    if (type.isRecord()) {
      Stream<String> components =
          Arrays.stream(type.getRecordComponents())
              .map(part -> part.getGenericType().getTypeName() + " " + part.getName());
      say(type, "is a record of " + joined(components));
    }
    for (Constructor<?> constructor : type.getConstructors()) {
      say(type, "new" + parameters(constructor));
    }
    for (Method method : type.getMethods()) {
      if (!method.isSynthetic() && !method.getDeclaringClass().getName().startsWith("java.")) {
        String name = method.getName() + parameters(method);
        say(type, member(method.getModifiers(), name, method.getGenericReturnType()));
      }
    }
    for (Field field : type.getFields()) {
      String line = member(field.getModifiers(), field.getName(), field.getGenericType());
      if (Modifier.isStatic(field.getModifiers()) && field.getType().isPrimitive()) {
        line += " = " + field.get(null);
      }
      say(type, line);
    }
  }

  private static void listSupertypes(Class<?> type, Class<?> from) {
    Stream.concat(Stream.ofNullable(from.getSuperclass()), Arrays.stream(from.getInterfaces()))
        .filter(parent -> parent != Object.class)
        .forEach(
            parent -> {
              if (Modifier.isPublic(parent.getModifiers())) {
                say(type, "is a " + parent.getName());
              }
              // What the JDK's own types inherit depends on its version.
              if (!parent.getName().startsWith("java.")) {
                listSupertypes(type, parent);
              }
            });
  }

  private static String member(int modifiers, String name, Type type) {
    return (Modifier.isStatic(modifiers) ? "static " : "") + type.getTypeName() + " " + name;
  }

  private static String parameters(Executable code) {
    Stream<String> checked =
        Arrays.stream(code.getExceptionTypes())
            .filter(thrown -> !RuntimeException.class.isAssignableFrom(thrown))
            .map(thrown -> " throws " + thrown.getName());
    return joined(Arrays.stream(code.getGenericParameterTypes()).map(Type::getTypeName))
        + checked.collect(Collectors.joining());
  }

  private static String joined(Stream<String> words) {
    return words.collect(Collectors.joining(", ", "(", ")"));
  }

  private static void say(Class<?> type, String fact) {
    System.out.println((type.getName() + ": " + fact).replace("org.phasetrack.core.", ""));
  }
}
