/* Tracks a swept tone through the C API, with no GNU Radio. */
#include <complex.h>
#include <math.h>
#include <phasetrack.h>
#include <stdio.h>

enum { SAMPLE_RATE = 48000, SECONDS = 3 };

int main(void) {
  const char* settings[] = {"sample_rate", "48000", "bandwidth", "20", NULL};
  const char* outputs[] = {"frequency", NULL};
  phasetrack_handle tracker;
  double delay;
  if (phasetrack_new_tracker(settings, outputs, &tracker) < 0 ||
      phasetrack_get(tracker, "frequency_delay", &delay) < 0) {
    fprintf(stderr, "%s\n", phasetrack_error());
    return 1;
  }

  static float complex samples[SAMPLE_RATE];
  static float frequency[SAMPLE_RATE];
  void* buffers[] = {frequency};
  for (int second = 0; second < SECONDS; second++) {
    for (int n = 0; n < SAMPLE_RATE; n++) {
      double t = second + (double)n / SAMPLE_RATE;
      samples[n] = cexp(2 * M_PI * I * (1000 * t - 50 * t * t)); /* 1000 Hz, falling 100 Hz/s */
    }
    if (phasetrack_process(tracker, samples, SAMPLE_RATE, buffers) < 0) {
      fprintf(stderr, "%s\n", phasetrack_error());
      return 1;
    }
    double t = second + (SAMPLE_RATE - 1 - delay) / SAMPLE_RATE;
    printf("%.4f s: %.2f Hz\n", t, frequency[SAMPLE_RATE - 1]);
  }
  return phasetrack_free(tracker) < 0;
}
