#include <phasetrack.h>

#include <cinttypes>
#include <cstdio>
#include <cstring>
#include <exception>

#include "failure.h"
#include "jvm.h"
#include "private.h"

static_assert(sizeof(void*) == sizeof(int64_t), "The shim reads pointers as 64-bit words.");

namespace {

using phasetrack::jvm;
using phasetrack::operation;

constexpr size_t text_size = 2048;
thread_local char last_error[text_size];

int fail(int code, const char* words) {
  std::snprintf(last_error, sizeof last_error, "%s", words);
  return code;
}

int bad_handle(phasetrack_handle handle) {
  std::snprintf(last_error, sizeof last_error,
                "The handle %" PRIu64 " names no object. It was freed, or never created.", handle);
  return PHASETRACK_BAD_HANDLE;
}

template <typename Value>
int64_t word(Value value) {
  static_assert(sizeof value == sizeof(int64_t));
  int64_t bits;
  std::memcpy(&bits, &value, sizeof bits);
  return bits;
}

// Calls Java, which may write text to `reply`: its answer, or why it failed.
template <typename... Arguments>
int ask(char (&reply)[text_size], operation function, Arguments... arguments) {
  try {
    const int64_t words[] = {word(+reply), word(sizeof reply), word(arguments)...};
    const int32_t result = jvm::instance().call(function, words);
    if (result > 0) return result - 1;
    if (result < 0) return fail(result, reply);
    return fail(PHASETRACK_FAILED, "Java failed, and could not say why. It may be out of memory.");
  } catch (const phasetrack::no_java& failure) {
    return fail(PHASETRACK_NO_JAVA, failure.what());
  } catch (const std::exception& failure) {
    return fail(PHASETRACK_FAILED, failure.what());
  }
}

template <typename... Arguments>
int ask_object(char (&reply)[text_size], operation function, phasetrack_handle handle,
               Arguments... arguments) {
  const int result =
      jvm::started() ? ask(reply, function, handle, arguments...) : PHASETRACK_BAD_HANDLE;
  return result == PHASETRACK_BAD_HANDLE ? bad_handle(handle) : result;
}

template <typename... Arguments>
int call(operation function, phasetrack_handle handle, Arguments... arguments) {
  char reply[text_size];
  return ask_object(reply, function, handle, arguments...);
}

int create(operation function, const char* const* settings, const char* const* outputs,
           phasetrack_handle* handle) {
  if (handle) *handle = 0;
  char reply[text_size];
  return ask(reply, function, handle, settings, outputs);
}

int next_event(phasetrack_handle handle, phasetrack_event* event, size_t* slot, uint64_t* carrier,
               char* value, size_t size) {
  char reply[text_size];
  struct {
    int64_t kind, offset, slot, carrier;
  } words;
  const int result =
      ask_object(reply, operation::next_event, handle, event ? &words : nullptr, value, size);
  if (result == 1) {
    event->kind = static_cast<phasetrack_event_kind>(words.kind);
    event->offset = words.offset;
    std::snprintf(event->text, sizeof event->text, "%.*s", int{sizeof event->text - 1}, reply);
    if (slot) *slot = words.slot;
    if (carrier) *carrier = words.carrier;
  }
  return result;
}

}  // namespace

int phasetrack_new_tracker(const char* const* settings, const char* const* outputs,
                           phasetrack_handle* handle) {
  return create(operation::new_tracker, settings, outputs, handle);
}

int phasetrack_new_smoother(const char* const* settings, phasetrack_handle* handle) {
  return create(operation::new_smoother, settings, nullptr, handle);
}

int phasetrack_new_sweep(const char* const* settings, phasetrack_handle* handle) {
  return create(operation::new_sweep, settings, nullptr, handle);
}

int phasetrack_free(phasetrack_handle handle) { return call(operation::free, handle); }

int phasetrack_warm_up(phasetrack_handle handle) { return call(operation::warm_up, handle); }

int phasetrack_process(phasetrack_handle handle, const void* input, size_t count,
                       void* const* outputs) {
  return phasetrack_private_process(handle, input, count, outputs, nullptr, 0, nullptr, nullptr);
}

int phasetrack_private_process(phasetrack_handle handle, const void* input, size_t count,
                               void* const* outputs, const uint64_t* marks, size_t mark_count,
                               uint64_t* places, uint64_t* made) {
  return call(operation::process, handle, input, count, outputs, marks, mark_count, places, made);
}

int phasetrack_private_tell(phasetrack_handle handle, const char* message, size_t size) {
  return call(operation::tell, handle, message, size);
}

int phasetrack_private_status(phasetrack_handle handle, char* buffer, size_t size) {
  return call(operation::status, handle, buffer, size);
}

int phasetrack_private_next_message(phasetrack_handle handle, char* buffer, size_t size) {
  return call(operation::next_message, handle, buffer, size);
}

int phasetrack_private_new_recorder(const char* const* settings, phasetrack_handle* handle) {
  return create(operation::new_recorder, settings, nullptr, handle);
}

int phasetrack_next_event(phasetrack_handle handle, phasetrack_event* event) {
  return next_event(handle, event, nullptr, nullptr, nullptr, 0);
}

int phasetrack_next_slot_event(phasetrack_handle handle, phasetrack_event* event, size_t* slot,
                               uint64_t* carrier) {
  return next_event(handle, event, slot, carrier, nullptr, 0);
}

int phasetrack_private_next_event(phasetrack_handle handle, phasetrack_event* event, char* value,
                                  size_t size) {
  return next_event(handle, event, nullptr, nullptr, value, size);
}

int phasetrack_set(phasetrack_handle handle, const char* const* settings) {
  return call(operation::set, handle, settings);
}

int phasetrack_get(phasetrack_handle handle, const char* name, double* value) {
  return call(operation::get, handle, name, value);
}

int phasetrack_reset(phasetrack_handle handle) { return call(operation::reset, handle); }

int phasetrack_seed(phasetrack_handle handle, double phase, double frequency, double rate) {
  return call(operation::seed, handle, phase, frequency, rate);
}

int phasetrack_gap(phasetrack_handle handle) { return call(operation::gap, handle); }

int phasetrack_tag(phasetrack_handle handle, const char* key, const double* values, size_t count) {
  return call(operation::tag, handle, key, count, values);
}

const char* phasetrack_error(void) { return last_error; }

const char* phasetrack_runtime(void) {
  thread_local char description[2 * text_size];
  char reply[text_size];
  if (ask(reply, operation::runtime) < 0) return nullptr;
  std::snprintf(description, sizeof description, "%s\n%s\n", jvm::instance().files().c_str(),
                reply);
  return description;
}
