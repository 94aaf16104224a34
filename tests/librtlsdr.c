/* What SoapySDR's RTL-SDR driver calls, served by dongle.py on the loopback port in DONGLE_PORT. */
#include <arpa/inet.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { FREQUENCY = 1, SAMPLE_RATE, GAIN_MODE, GAIN, SETTINGS };
enum { R820T = 5, GREETING_BYTES = 12 };

static uint32_t settings[SETTINGS];
static atomic_int server = -1;

static int set(int code, uint32_t value) {
  settings[code] = value;
  const uint8_t command[] = {code, value >> 24, value >> 16, value >> 8, value};
  if (server >= 0) send(server, command, sizeof command, MSG_NOSIGNAL);
  return 0;
}

/* A real dongle makes no samples until it is read, so this connects only then. */
int rtlsdr_read_async(void* device, void (*take)(uint8_t*, uint32_t, void*), void* context,
                      uint32_t buffers, uint32_t size) {
  const struct sockaddr_in address = {
      AF_INET, htons(atoi(getenv("DONGLE_PORT"))), {htonl(INADDR_LOOPBACK)}};
  const int stream = socket(AF_INET, SOCK_STREAM, 0);
  uint8_t* bytes = malloc(size);
  if (connect(stream, (const struct sockaddr*)&address, sizeof address) == 0) {
    server = stream;
    for (int code = FREQUENCY; code < SETTINGS; code++) set(code, settings[code]);
    /* The first buffer was made with the server's own settings. */
    recv(stream, bytes, GREETING_BYTES, MSG_WAITALL);
    recv(stream, bytes, size, MSG_WAITALL);
    while (recv(stream, bytes, size, MSG_WAITALL) == size) take(bytes, size, context);
  }
  server = -1;
  close(stream);
  free(bytes);
  return 0;
}

int rtlsdr_cancel_async(void* device) { return shutdown(server, SHUT_RDWR); }

int rtlsdr_open(void** device, uint32_t index) {
  *device = settings;
  return 0;
}

int rtlsdr_get_device_usb_strings(uint32_t index, char* maker, char* product, char* serial) {
  strcpy(maker, "phasetrack");
  strcpy(product, "stand-in");
  strcpy(serial, "1");
  return 0;
}

int rtlsdr_get_tuner_gains(void* device, int* gains) {
  if (gains) memcpy(gains, (int[]){0, 496}, 2 * sizeof(int));
  return 2;
}

uint32_t rtlsdr_get_device_count(void) { return 1; }
const char* rtlsdr_get_device_name(uint32_t index) { return "stand-in"; }
int rtlsdr_get_tuner_type(void* device) { return R820T; }
int rtlsdr_set_center_freq(void* device, uint32_t hertz) { return set(FREQUENCY, hertz); }
int rtlsdr_set_sample_rate(void* device, uint32_t hertz) { return set(SAMPLE_RATE, hertz); }
int rtlsdr_set_tuner_gain_mode(void* device, int manual) { return set(GAIN_MODE, manual); }
int rtlsdr_set_tuner_gain(void* device, int tenths) { return set(GAIN, tenths); }
uint32_t rtlsdr_get_center_freq(void* device) { return settings[FREQUENCY]; }
uint32_t rtlsdr_get_sample_rate(void* device) { return settings[SAMPLE_RATE]; }
int rtlsdr_get_tuner_gain(void* device) { return settings[GAIN]; }

#define IGNORED(name) \
  int rtlsdr_##name(void* device) { return 0; }
IGNORED(close)
IGNORED(reset_buffer)
IGNORED(set_agc_mode)
IGNORED(set_bias_tee)
IGNORED(set_direct_sampling)
IGNORED(set_freq_correction)
IGNORED(set_offset_tuning)
IGNORED(set_testmode)
IGNORED(set_tuner_bandwidth)
IGNORED(set_tuner_if_gain)
IGNORED(get_freq_correction)
IGNORED(get_index_by_serial)
