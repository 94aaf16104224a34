#pragma once

#include <stdexcept>

namespace phasetrack {

/// Java cannot be used. The message gives the cause and the cure.
class no_java : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace phasetrack
