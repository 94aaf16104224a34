/*
 * The C API, built with AddressSanitizer and UBSan.
 *
 * The sanitizers cannot see Java's reads and writes, so buffers end at a page that faults.
 */
#include <complex.h>
#include <math.h>
#include <phasetrack.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define FAILS(call, code, words) CHECK((call) == (code) && strstr(phasetrack_error(), words))

enum { RATE = 48000, COUNT = 5003, THREADS = 8 };

static const char* const settings[] = {"sample_rate", "48k", "bandwidth", "750", NULL};
static const char* const outputs[] = {"frequency", "phase", NULL};
static float complex* tone;

static void check(int holds, const char* condition, int line) {
  if (holds) return;
  fprintf(stderr, "Line %d: %s\nThe last error: %s\n", line, condition, phasetrack_error());
  _exit(1);
}

static void* fenced(size_t bytes) {
  const size_t page = sysconf(_SC_PAGESIZE), room = (bytes + page - 1) / page * page;
  char* start = mmap(NULL, room + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  CHECK(start != MAP_FAILED && mprotect(start + room, page, PROT_NONE) == 0);
  return start + room - bytes;
}

static phasetrack_handle new_tracker(void) {
  phasetrack_handle tracker;
  CHECK(phasetrack_new_tracker(settings, outputs, &tracker) == 0);
  return tracker;
}

static double get(phasetrack_handle handle, const char* name) {
  double value;
  CHECK(phasetrack_get(handle, name, &value) == 0);
  return value;
}

static void check_is_bad(phasetrack_handle handle) {
  phasetrack_event event;
  double value;
  const int results[] = {phasetrack_process(handle, tone, COUNT, NULL),
                         phasetrack_next_event(handle, &event),
                         phasetrack_set(handle, settings),
                         phasetrack_get(handle, "snr", &value),
                         phasetrack_reset(handle),
                         phasetrack_seed(handle, 0, 0, 0),
                         phasetrack_gap(handle),
                         phasetrack_tag(handle, "track_reset", NULL, 0),
                         phasetrack_warm_up(handle),
                         phasetrack_free(handle)};
  for (size_t i = 0; i < sizeof results / sizeof *results; i++) {
    FAILS(results[i], PHASETRACK_BAD_HANDLE, "names no object");
  }
}

static void test_null_stale_and_twice_freed_handles(void) {
  const phasetrack_handle freed = new_tracker();
  CHECK(phasetrack_free(freed) == 0);
  const phasetrack_handle next = new_tracker();
  CHECK(next != freed);
  const phasetrack_handle bad[] = {0, 1, freed, next + 1, UINT64_MAX};
  for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) check_is_bad(bad[i]);
  CHECK(phasetrack_free(next) == 0);
}

static void test_null_arguments(void) {
  phasetrack_handle tracker = 7;
  FAILS(phasetrack_new_tracker(NULL, outputs, &tracker), PHASETRACK_REFUSED, "");
  CHECK(tracker == 0);
  FAILS(phasetrack_new_tracker(settings, outputs, NULL), PHASETRACK_REFUSED, "'handle' is NULL");
  FAILS(phasetrack_new_sweep(NULL, &tracker), PHASETRACK_REFUSED, "sample_rate");
  CHECK(phasetrack_new_tracker(settings, NULL, &tracker) == 0);

  double value;
  FAILS(phasetrack_process(tracker, NULL, 1, NULL), PHASETRACK_REFUSED, "'input' is NULL");
  FAILS(phasetrack_process(tracker, tone, (size_t)-1, NULL), PHASETRACK_REFUSED, "negative");
  FAILS(phasetrack_next_event(tracker, NULL), PHASETRACK_REFUSED, "'event' is NULL");
  FAILS(phasetrack_get(tracker, NULL, &value), PHASETRACK_REFUSED, "'name' is NULL");
  FAILS(phasetrack_get(tracker, "snr", NULL), PHASETRACK_REFUSED, "'value' is NULL");
  FAILS(phasetrack_tag(tracker, NULL, NULL, 0), PHASETRACK_REFUSED, "'key' is NULL");
  FAILS(phasetrack_tag(tracker, "rx_rate", NULL, 1), PHASETRACK_REFUSED, "'values' is NULL");
  CHECK(phasetrack_set(tracker, NULL) == 0);
  CHECK(phasetrack_process(tracker, NULL, 0, NULL) == 0);
  CHECK(get(tracker, "samples") == 0);
  CHECK(phasetrack_free(tracker) == 0);
}

static void test_bad_text(void) {
  static char huge[100000];
  memset(huge, 0xC3, sizeof huge - 1);
  const phasetrack_handle tracker = new_tracker();
  const double delay = get(tracker, "phase_delay");
  double value;
  FAILS(phasetrack_set(tracker, (const char*[]){"degree", NULL}), PHASETRACK_REFUSED, "no value");
  FAILS(phasetrack_set(tracker, (const char*[]){"bandwidth", "10", huge, huge, NULL}),
        PHASETRACK_REFUSED, "There is no setting");
  FAILS(phasetrack_get(tracker, huge, &value), PHASETRACK_REFUSED, "See phasetrack_get");
  FAILS(phasetrack_seed(tracker, NAN, 0, 0), PHASETRACK_REFUSED, "seed");
  CHECK(get(tracker, "phase_delay") == delay);
  CHECK(phasetrack_free(tracker) == 0);
}

static void test_every_output_stays_within_its_buffer(const char* format) {
  const char* const wide[] = {"sample_rate",  "48k",  "timescale", "64",
                              "phase_format", format, NULL};
  const char* const names[] = {"frequency", "phase", "rate", "snr", "lock", "baseband", NULL};
  phasetrack_handle tracker;
  CHECK(phasetrack_new_tracker(wide, names, &tracker) == 0);
  const size_t counts[] = {0, 1, 7, 1023, COUNT};
  void* buffers[6];
  for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
    for (int port = 0; port < 6; port++) {
      char size[32];
      snprintf(size, sizeof size, "%s_size", names[port]);
      buffers[port] = fenced(counts[i] * (size_t)get(tracker, size));
    }
    CHECK(phasetrack_process(tracker, tone + COUNT - counts[i], counts[i], buffers) >= 0);
  }
  CHECK(fabs(((float*)buffers[0])[COUNT - 1] - 1000) < 0.01);
  CHECK(((char*)buffers[4])[COUNT - 1] == 1);
  CHECK(phasetrack_free(tracker) == 0);
}

static void test_events_and_warnings(void) {
  const phasetrack_handle tracker = new_tracker();
  phasetrack_event event;
  CHECK(phasetrack_process(tracker, tone, COUNT, NULL) == 1);
  CHECK(phasetrack_next_event(tracker, &event) == 1);
  CHECK(event.kind == PHASETRACK_LOCK && !strcmp(event.text, "track_lock") && event.offset < 640);
  CHECK(phasetrack_next_event(tracker, &event) == 0);

  CHECK(phasetrack_gap(tracker) == 0 && get(tracker, "gaps") == 1);
  CHECK(phasetrack_tag(tracker, "track_seed", (double[]){1}, 1) == 0);
  CHECK(phasetrack_process(tracker, tone, 1, NULL) == 3);
  const phasetrack_event_kind kinds[] = {PHASETRACK_WARNING, PHASETRACK_UNLOCK, PHASETRACK_SLIP};
  for (int i = 0; i < 3; i++) {
    CHECK(phasetrack_next_event(tracker, &event) == 1);
    CHECK(event.kind == kinds[i] && event.offset == 0);
  }
  CHECK(phasetrack_free(tracker) == 0);
}

static void test_sweep_into_smoother(void) {
  phasetrack_handle sweep, smoother;
  CHECK(phasetrack_new_sweep((const char*[]){"sample_rate", "48k", "rate", "4800", NULL}, &sweep) ==
        0);
  CHECK(phasetrack_new_smoother(settings, &smoother) == 0);
  float* hertz = fenced(COUNT * sizeof *hertz);
  float* smooth = fenced(COUNT * sizeof *smooth);
  CHECK(phasetrack_process(sweep, NULL, COUNT, (void*[]){fenced(COUNT * sizeof *tone), hertz}) ==
        0);
  CHECK(phasetrack_process(smoother, hertz, COUNT, (void*[]){smooth}) == 0);
  CHECK(fabs(smooth[COUNT - 1] - 0.1 * (COUNT - 1 - get(smoother, "output_delay"))) < 1e-3);
  FAILS(phasetrack_seed(smoother, 0, 0, 0), PHASETRACK_REFUSED, "Only a tracker");
  FAILS(phasetrack_gap(sweep), PHASETRACK_REFUSED, "Only a tracker");
  CHECK(phasetrack_free(sweep) == 0 && phasetrack_free(smoother) == 0);
}

static void on_many_threads(void* (*job)(void*), void* argument, void* results[THREADS]) {
  pthread_t threads[THREADS];
  for (int i = 0; i < THREADS; i++) CHECK(pthread_create(&threads[i], NULL, job, argument) == 0);
  for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], &results[i]) == 0);
}

static void* track_alone(void* unused) {
  (void)unused;
  CHECK(!*phasetrack_error());
  const phasetrack_handle tracker = new_tracker();
  float* phase = fenced(COUNT * sizeof *phase);
  CHECK(phasetrack_process(tracker, tone, COUNT, (void*[]){NULL, phase}) >= 0);
  CHECK(phasetrack_free(tracker) == 0);
  check_is_bad(tracker);
  return phase;
}

static void test_threads_race_to_start_java(void) {
  void* phases[THREADS];
  on_many_threads(track_alone, NULL, phases);
  CHECK(((float*)phases[0])[COUNT - 1] > 600);
  for (int i = 1; i < THREADS; i++) CHECK(!memcmp(phases[0], phases[i], COUNT * sizeof(float)));
}

static void* share(void* tracker) {
  const phasetrack_handle handle = *(phasetrack_handle*)tracker;
  float frequency[100];
  for (int i = 0; i < 200; i++) {
    CHECK(phasetrack_process(handle, tone, 100, (void*[]){frequency, NULL}) >= 0);
    if (i % 50 == 0) CHECK(phasetrack_set(handle, (const char*[]){"bandwidth", "500", NULL}) == 0);
  }
  return NULL;
}

/* Returns non-NULL from the thread whose free succeeded. */
static void* use_then_free(void* tracker) {
  const phasetrack_handle handle = *(phasetrack_handle*)tracker;
  const int result = phasetrack_process(handle, tone, COUNT, NULL);
  CHECK(result >= 0 || result == PHASETRACK_BAD_HANDLE);
  return phasetrack_free(handle) == 0 ? tracker : NULL;
}

static void test_threads_share_and_free_one_object(void) {
  for (int round = 0; round < 5; round++) {
    phasetrack_handle tracker = new_tracker();
    void* results[THREADS];
    on_many_threads(share, &tracker, results);
    CHECK(get(tracker, "samples") == THREADS * 200 * 100);
    on_many_threads(use_then_free, &tracker, results);
    int freed = 0;
    for (int i = 0; i < THREADS; i++) freed += results[i] != NULL;
    CHECK(freed == 1);
  }
}

static void test_a_forked_child_is_refused_and_can_exit(void) {
  const phasetrack_handle tracker = new_tracker();
  if (fork() == 0) {
    alarm(30);
    FAILS(phasetrack_process(tracker, tone, COUNT, NULL), PHASETRACK_NO_JAVA, "fork");
    exit(0);
  }
  int status;
  CHECK(wait(&status) > 0 && status == 0);
  CHECK(phasetrack_free(tracker) == 0);
}

static void test_decimated_items_fit_exactly_and_are_counted(void) {
  const char* const decimated[] = {"sample_rate", "48k",  "bandwidth", "750",
                                   "decimation",  "1000", NULL};
  phasetrack_handle tracker;
  CHECK(phasetrack_new_tracker(decimated, outputs, &tracker) == 0);
  CHECK(get(tracker, "decimation") == 1000 && get(tracker, "sample_rate") == RATE);
  void* one[] = {fenced(sizeof(float)), fenced(sizeof(float))};
  CHECK(phasetrack_process(tracker, tone, 1, one) == 0 && get(tracker, "items") == 1);
  void* none[] = {fenced(0), fenced(0)};
  CHECK(phasetrack_process(tracker, tone + 1, 999, none) == 0 && get(tracker, "items") == 1);

  float* frequency = fenced(5 * sizeof(float));
  void* five[] = {frequency, fenced(5 * sizeof(float))};
  CHECK(phasetrack_process(tracker, tone + 1000, COUNT - 1000, five) == 1);
  CHECK(get(tracker, "items") == 6 && fabs(frequency[4] - 1000) < 0.1);
  phasetrack_event event;
  CHECK(phasetrack_next_event(tracker, &event) == 1);
  CHECK(event.kind == PHASETRACK_LOCK && event.offset == 0);
  FAILS(phasetrack_set(tracker, (const char*[]){"decimation", "2", NULL}), PHASETRACK_REFUSED,
        "cannot change");
  CHECK(phasetrack_free(tracker) == 0);
}

int main(void) {
  tone = fenced(COUNT * sizeof *tone);
  for (int n = 0; n < COUNT; n++) tone[n] = cexp(2 * M_PI * I * 1000 * n / RATE);

  check_is_bad(1); /* Java has not started. */
  test_threads_race_to_start_java();
  test_null_stale_and_twice_freed_handles();
  test_null_arguments();
  test_bad_text();
  test_every_output_stays_within_its_buffer("float32");
  test_every_output_stays_within_its_buffer("float64");
  test_every_output_stays_within_its_buffer("cycles");
  test_decimated_items_fit_exactly_and_are_counted();
  test_events_and_warnings();
  test_sweep_into_smoother();
  test_threads_share_and_free_one_object();
  test_a_forked_child_is_refused_and_can_exit();
  CHECK(strstr(phasetrack_runtime(), "objects: 0\n") != NULL);
  return 0;
}
