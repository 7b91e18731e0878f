// A synthetic driver for a serial port. Its registers may only be touched under the port's lock, and the lock must be
// taken and released in turn. With -DFORGETFUL, one way out of port_write keeps the lock.
//
// moped: --assertions => NO
// moped: -r 'call(release) && !{locked}' => NO
// moped: '[](call(acquire) -> <>call(release))' => YES
// moped: --assertions -DFORGETFUL => YES

#include <assert.h>
#include <stdbool.h>
#include <stdint.h>

enum status { OK, BUSY, BROKEN = -1 };

struct port {
  bool is_open;
  uint8_t errors;
};

// The hardware and the user may give any value.
uint8_t __VERIFIER_nondet_uchar(void);
#define read_status_register __VERIFIER_nondet_uchar
#define next_request __VERIFIER_nondet_uchar

#define READY 0x01
#define FRAMING_ERROR 0x80
#define RETRIES 3

static bool locked;

static void acquire(void) {
  assert(!locked);
  locked = true;
}

static void release(void) {
  assert(locked);
  locked = false;
}

static uint8_t status_of(struct port *port) {
  assert(locked && port->is_open);
  return read_status_register();
}

static enum status port_write(struct port *port) {
  enum status result = BUSY;
  acquire();
  if (!port->is_open) goto out;
  for (int attempt = 0; attempt < RETRIES && result == BUSY; attempt++) {
    uint8_t status = status_of(port);
    if (status & FRAMING_ERROR) {
      port->errors++;
#ifdef FORGETFUL
      return BROKEN;
#endif
      result = BROKEN;
    } else if (status & READY) {
      result = OK;
    }
  }
out:
  release();
  return result;
}

int main(void) {
  struct port port = {.is_open = false};
  for (;;) {
    switch (next_request()) {
    case 'o':
      port.is_open = true;
      break;
    case 'w':
      if (port_write(&port) == BROKEN) port.is_open = false;
      break;
    }
  }
}
