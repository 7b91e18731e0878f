// The harness of docs/tutorial-c.md: it sends one arbitrary frame to the receiver in frame.c.

#include <assert.h>
#include "frame.c"

uint8_t __VERIFIER_nondet_uchar(void);
void __VERIFIER_assume(int condition);

static void send(uint8_t data) {
  bool special = data == END || data == ESC;
  if (special) frame_receive(ESC);
  frame_receive(special ? data ^ FLIP : data);
}

int main(void) {
  uint8_t size = __VERIFIER_nondet_uchar();
  __VERIFIER_assume(size <= 2 * FRAME_MAX);
  for (int i = 0; i < size; i++) send(__VERIFIER_nondet_uchar());
  int received = frame_receive(END);
  assert(received == (size <= FRAME_MAX ? size : 0));
}
