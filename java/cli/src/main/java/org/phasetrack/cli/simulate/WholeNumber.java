package org.phasetrack.cli.simulate;

import org.phasetrack.core.SettingException;
import org.phasetrack.core.internal.text.Quantity;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads an option such as {@code 10k} or {@code 1e6}. Whoever uses it checks its range. */
final class WholeNumber implements ITypeConverter<Integer> {
  @Override
  public Integer convert(String text) {
    try {
      double value = Quantity.parse("it", text, "");
      if (value == (int) value) {
        return (int) value;
      }
      throw new TypeConversionException(Quantity.quote(text) + " is not a whole number up to 2G.");
    } catch (SettingException refused) {
      throw new TypeConversionException(refused.getMessage());
    }
  }
}
