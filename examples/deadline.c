// A timeout on a 32-bit clock that wraps around. It must expire when its time is up, and not before.
// With -DNAIVE it compares the clock with the deadline, which goes wrong where the clock wraps.
//
// moped: --assertions => NO
// moped: --assertions -DNAIVE => YES
// moped: --termination => YES

#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

uint32_t __VERIFIER_nondet_uint(void);

static uint32_t clock_ticks;

struct timeout {
  uint32_t start, length;
};

static bool has_expired(const struct timeout *timeout) {
#ifdef NAIVE
  return clock_ticks >= timeout->start + timeout->length;
#else
  return clock_ticks - timeout->start >= timeout->length;
#endif
}

int main(void) {
  clock_ticks = __VERIFIER_nondet_uint();
  struct timeout timeout = {clock_ticks, __VERIFIER_nondet_uint()};
  uint32_t waited = 0;
  while (!has_expired(&timeout)) {
    clock_ticks++;
    waited++;
  }
  assert(waited == timeout.length);
  return 0;
}
