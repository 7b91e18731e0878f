// The state machine of a synthetic bus protocol. A device raises a request, and the arbiter grants it once the bus is
// free. The bus's owner may keep it only for a while. With -DPATIENT there is no such limit, and a request may wait for
// ever.
//
// moped: '[](call(request) -> <>call(grant))' => YES
// moped: '[](call(request) -> <>call(grant))' -DPATIENT => NO
// moped: -r 'call(grant) && {bus_is_busy}' => NO
// moped: --ctl 'AG EF {state == IDLE}' -DPATIENT => YES

#include <stdbool.h>

bool __VERIFIER_nondet_bool(void);

#define PATIENCE 5

enum state { IDLE, WAITING, PREEMPTING, GRANTED };

static enum state state;
static bool bus_is_busy;
static unsigned char waited;

static enum state request(void) {
  waited = 0;
  return WAITING;
}

static enum state grant(void) { return GRANTED; }

static enum state idle(void) {
  bus_is_busy = __VERIFIER_nondet_bool();
  return __VERIFIER_nondet_bool() ? request() : IDLE;
}

static enum state waiting(void) {
  if (!bus_is_busy) return grant();
  bus_is_busy = __VERIFIER_nondet_bool();
#ifndef PATIENT
  if (++waited == PATIENCE) return PREEMPTING;
#endif
  return WAITING;
}

static enum state preempting(void) {
  bus_is_busy = false;
  return WAITING;
}

static enum state granted(void) { return IDLE; }

static enum state (*const handlers[])(void) = {
    [IDLE] = idle, [WAITING] = waiting, [PREEMPTING] = preempting, [GRANTED] = granted};

int main(void) {
  for (;;) state = handlers[state]();
}
