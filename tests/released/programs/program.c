/* Uses all of release 1.0's C interface. */
#include <complex.h>
#include <math.h>
#include <phasetrack.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(claim)                                                            \
  if (!(claim)) {                                                               \
    printf("Line %d is false: %s\n%s\n", __LINE__, #claim, phasetrack_error()); \
    exit(1);                                                                    \
  }
#define HAS_TYPE(function, result, ...) \
  _Static_assert(_Generic(&function, result(*)(__VA_ARGS__) : 1, default : 0), #function)

typedef const char* const* texts;
HAS_TYPE(phasetrack_new_tracker, int, texts, texts, uint64_t*);
HAS_TYPE(phasetrack_new_smoother, int, texts, uint64_t*);
HAS_TYPE(phasetrack_new_sweep, int, texts, uint64_t*);
HAS_TYPE(phasetrack_free, int, uint64_t);
HAS_TYPE(phasetrack_warm_up, int, uint64_t);
HAS_TYPE(phasetrack_process, int, uint64_t, const void*, size_t, void* const*);
HAS_TYPE(phasetrack_next_event, int, uint64_t, phasetrack_event*);
HAS_TYPE(phasetrack_set, int, uint64_t, texts);
HAS_TYPE(phasetrack_get, int, uint64_t, const char*, double*);
HAS_TYPE(phasetrack_reset, int, uint64_t);
HAS_TYPE(phasetrack_seed, int, uint64_t, double, double, double);
HAS_TYPE(phasetrack_gap, int, uint64_t);
HAS_TYPE(phasetrack_tag, int, uint64_t, const char*, const double*, size_t);
HAS_TYPE(phasetrack_error, const char*, void);
HAS_TYPE(phasetrack_runtime, const char*, void);

_Static_assert(PHASETRACK_REFUSED == -1 && PHASETRACK_BAD_HANDLE == -2 &&
                   PHASETRACK_NO_JAVA == -3 && PHASETRACK_FAILED == -4,
               "the failures keep their numbers");
_Static_assert(PHASETRACK_UNLOCK == 0 && PHASETRACK_SLIP == 1 && PHASETRACK_LOCK == 2 &&
                   PHASETRACK_WARNING == 3,
               "the events keep their numbers");

/* The library fills the caller's struct, so it cannot even grow. */
struct released_event {
  int kind;
  uint64_t offset;
  char text[512];
};
_Static_assert(sizeof(phasetrack_event) == sizeof(struct released_event) &&
                   offsetof(phasetrack_event, kind) == offsetof(struct released_event, kind) &&
                   offsetof(phasetrack_event, offset) == offsetof(struct released_event, offset) &&
                   offsetof(phasetrack_event, text) == offsetof(struct released_event, text),
               "phasetrack_event keeps its layout");

enum { COUNT = 8000, LAST = COUNT - 1 };
static float complex samples[COUNT], baseband[COUNT];
static float truth[COUNT], frequency[COUNT], rate[COUNT], snr[COUNT];
static unsigned char lock[COUNT];
static struct __attribute__((packed)) {
  int64_t turns;
  float radians;
} phase[COUNT];
static phasetrack_handle sweep, tracker;

static double get(phasetrack_handle handle, const char* name) {
  double value;
  CHECK(phasetrack_get(handle, name, &value) >= 0);
  return value;
}

/* Tracks the next second, and returns a bit for each kind of event in it. */
static int track(void) {
  CHECK(phasetrack_process(sweep, NULL, COUNT, (void*[]){samples, truth}) >= 0);
  void* buffers[] = {frequency, phase, rate, snr, lock, baseband};
  int waiting = phasetrack_process(tracker, samples, COUNT, buffers), kinds = 0;
  const char* keys[] = {"track_unlock", "track_slip", "track_lock"};
  for (phasetrack_event event; phasetrack_next_event(tracker, &event) == 1; waiting--) {
    CHECK(event.offset < COUNT);
    CHECK(event.kind > PHASETRACK_LOCK || strcmp(event.text, keys[event.kind]) == 0);
    CHECK(event.kind != PHASETRACK_LOCK || lock[event.offset] == 1);
    kinds |= 1 << event.kind;
  }
  CHECK(waiting == 0);
  CHECK(lock[LAST] == 1);
  CHECK(fabs(frequency[LAST] - truth[LAST] - 100 * get(tracker, "frequency_delay") / COUNT) < 0.1);
  return kinds;
}

static void use_tracker(void) {
  const char* signal[] = {"sample_rate",  "8k", "frequency", "1000", "rate",      "-100",
                          "acceleration", "0",  "phase",     "0.5",  "amplitude", "2",
                          "snr",          "40", "seed",      "1",    NULL};
  const char* settings[] = {"sample_rate", "8k",     "bandwidth", "20", "phase_format",
                            "cycles",      "degree", "",          NULL};
  const char* outputs[] = {"frequency", "phase", "rate", "snr", "lock", "baseband", NULL};
  CHECK(phasetrack_new_sweep(signal, &sweep) >= 0);
  CHECK(get(sweep, "signal_size") == 8 && get(sweep, "frequency_size") == 4);
  CHECK(phasetrack_new_tracker(settings, outputs, &tracker) >= 0);
  CHECK(phasetrack_warm_up(tracker) >= 0);
  CHECK(get(tracker, "input_size") == 8 && get(tracker, "phase_size") == 12);
  CHECK(get(tracker, "lock_size") == 1 && get(tracker, "baseband_delay") == 0);
  CHECK(fabs(get(tracker, "phase_tag_delay") - get(tracker, "phase_delay")) <= 1);
  CHECK(get(tracker, "heeds_track_reset") && get(tracker, "heeds_track_seed"));
  CHECK(get(tracker, "heeds_rx_freq") && get(tracker, "heeds_rx_rate"));
  CHECK(get(tracker, "heeds_rx_time") && !get(tracker, "heeds_burst"));

  CHECK(track() & 1 << PHASETRACK_LOCK);
  double t = (LAST - get(tracker, "phase_delay")) / COUNT;
  double angle = 0.5 + 2 * M_PI * (1000 * t - 50 * t * t);
  CHECK(fabs(remainder(phase[LAST].radians - angle, 2 * M_PI)) < 0.02);
  CHECK(llabs(phase[LAST].turns - phase[LAST - COUNT / 2].turns - 464) <= 1);
  CHECK(fabs(rate[LAST] + 100) < 5 && fabs(snr[LAST] - 40) < 3 && cabs(baseband[LAST] - 2) < 0.2);
  CHECK(get(tracker, "locked") == 1 && get(tracker, "samples") == COUNT);
  CHECK(fabs(get(tracker, "frequency") - 900) < 5 && fabs(get(tracker, "snr") - 40) < 3);

  const int slip = 1 << PHASETRACK_SLIP;
  CHECK(phasetrack_set(tracker, (const char*[]){"bandwidth", "25", NULL}) >= 0 && track() == 0);
  CHECK(phasetrack_reset(tracker) >= 0 && track() & slip);
  CHECK(phasetrack_seed(tracker, 0.5, 700, -100) >= 0 && track() & slip);
  CHECK(phasetrack_tag(tracker, "track_seed", (double[]){0.5, 600, -100}, 3) >= 0);
  CHECK(track() & slip);
  CHECK(get(tracker, "gaps") == 0 && phasetrack_gap(tracker) >= 0 && track() & slip);
  CHECK(get(tracker, "gaps") == 1);

  CHECK(phasetrack_set(tracker, (const char*[]){"bandwidth", "-1", NULL}) == PHASETRACK_REFUSED);
  CHECK(strstr(phasetrack_error(), "bandwidth"));
  CHECK(phasetrack_free(tracker) >= 0 && phasetrack_reset(tracker) == PHASETRACK_BAD_HANDLE);
}

static void use_smoother(void) {
  const char* settings[] = {"sample_rate", "8k",          "bandwidth", "100", "differences",
                            "1",           "item_format", "float64",   NULL};
  static double ramp[COUNT], slope[COUNT];
  for (int n = 0; n < COUNT; n++) ramp[n] = 3.0 * n / COUNT;
  phasetrack_handle smoother;
  CHECK(phasetrack_new_smoother(settings, &smoother) >= 0);
  CHECK(get(smoother, "output_size") == 8 && fabs(get(smoother, "output_delay") - 50) < 2);
  CHECK(phasetrack_process(smoother, ramp, COUNT, (void*[]){slope}) >= 0);
  CHECK(fabs(slope[LAST] - 3) < 1e-6);
}

int main(void) {
  use_tracker();
  use_smoother();
  const char* runtime = phasetrack_runtime();
  const char* names[] = {"jvm: ", "jars: ", "java: ", "kernels: ", "objects: 2"};
  for (int n = 0; n < 5; n++) CHECK(runtime && strstr(runtime, names[n]));
  puts("All is as released.");
}
