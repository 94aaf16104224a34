// What libphasetrack offers our own GNU Radio blocks alone. It is not installed, and may change.
#pragma once

#include <phasetrack.h>

extern "C" {

/// The text of a warning that only says that a message waits.
constexpr char phasetrack_private_message_due[] = "";

/// Makes a recorder from the settings `path` and `interval`. Its commands are a tracker's status
/// messages, and phasetrack_reset() closes its file.
PHASETRACK_EXPORT int phasetrack_private_new_recorder(const char* const* settings,
                                                      phasetrack_handle* handle);

/// Writes as much of the oldest waiting message as fits, and returns its whole size. It is a
/// serialised pair of a port's name and a value, and is dropped if it all fits.
PHASETRACK_EXPORT int phasetrack_private_next_message(phasetrack_handle handle, char* buffer,
                                                      size_t size);

/// Takes a serialised PMT dict with any of: `start`, a vector of the message ports that have
/// listeners; `upstream`, as upstream.h makes it; `tag` (a
/// key) with its `value`, for the next item; and `command`.
PHASETRACK_EXPORT int phasetrack_private_tell(phasetrack_handle handle, const char* message,
                                              size_t size);

/// As phasetrack_process(). `marks` are the offsets of tags, in order. For each in turn, `places`
/// gets the offset that it has on each of the object's outputs. `made` gets the number of items
/// written to each output, unless it is null.
PHASETRACK_EXPORT int phasetrack_private_process(phasetrack_handle handle, const void* input,
                                                 size_t count, void* const* outputs,
                                                 const uint64_t* marks, size_t mark_count,
                                                 uint64_t* places, uint64_t* made);

/// As phasetrack_next_event(). Unless it is a warning, `value` gets as much of its tag's serialised
/// value as fits. 64 bytes are enough.
PHASETRACK_EXPORT int phasetrack_private_next_event(phasetrack_handle handle,
                                                    phasetrack_event* event, char* value,
                                                    size_t size);

/// Writes as much of a tracker's serialised status message as fits, and returns its whole size.
PHASETRACK_EXPORT int phasetrack_private_status(phasetrack_handle handle, char* buffer,
                                                size_t size);
}
