// A ring buffer that an interrupt fills and the main loop empties, without a lock. The interrupt is a second thread, so
// it can strike between any two accesses to memory. The bytes must come out in the order in which they went in.
// With -DEAGER, the writer moves its index before it has stored the byte.
//
// moped: --assertions => NO
// moped: --assertions -DEAGER => YES
// moped: '[]<>call(consume)' --fair => YES

#include <assert.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

#define SIZE 4

// The bytes count from 0 to 7, again and again.
#define AFTER(byte) (((byte) + 1) % 8)

struct ring {
  uint8_t bytes[SIZE];
  uint8_t head, tail;
};

static struct ring received;

static bool ring_put(struct ring *ring, uint8_t byte) {
  uint8_t head = ring->head, next = (head + 1) % SIZE;
  if (next == ring->tail) return false;
#ifdef EAGER
  ring->head = next;
#endif
  ring->bytes[head] = byte;
  ring->head = next;
  return true;
}

static bool ring_get(struct ring *ring, uint8_t *byte) {
  uint8_t tail = ring->tail;
  if (tail == ring->head) return false;
  *byte = ring->bytes[tail];
  ring->tail = (tail + 1) % SIZE;
  return true;
}

static void *interrupts(void *unused) {
  for (uint8_t byte = 0;;)
    if (ring_put(&received, byte)) byte = AFTER(byte);
}

static void consume(uint8_t byte) {
  static uint8_t expected;
  assert(byte == expected);
  expected = AFTER(byte);
}

int main(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, interrupts, NULL);
  for (uint8_t byte = 0;;)
    if (ring_get(&received, &byte)) consume(byte);
}
