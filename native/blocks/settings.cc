#include <gnuradio/phasetrack/settings.h>

#include <charconv>
#include <stdexcept>

namespace gr::phasetrack {

// The shortest text that reads back exactly, in any locale.
value::value(double number) {
  char digits[32];
  d_text.assign(digits, std::to_chars(digits, digits + sizeof digits, number).ptr);
}

bool configurable::try_set(const settings& changes) {
  try {
    apply(changes);
    return true;
  } catch (const std::invalid_argument& refusal) {
    warn(refusal.what());
    return false;
  }
}

}  // namespace gr::phasetrack
