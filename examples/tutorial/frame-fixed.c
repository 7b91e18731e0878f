// Receives frames from a serial line, a byte at a time. END closes a frame. Within a frame, the data bytes END and ESC
// are sent as ESC followed by the byte with one bit flipped. A frame that is too long is dropped.
//
// This is frame.c with the fix of docs/tutorial-c.md.

#include <stdbool.h>
#include <stdint.h>

#ifndef FRAME_MAX
#define FRAME_MAX 16
#endif

enum { END = 0x7e, ESC = 0x7d, FLIP = 0x20 };

static uint8_t frame[FRAME_MAX];
static uint8_t length;
static bool escaped, too_long;

// Returns the length of the frame that this byte completes, or else 0.
int frame_receive(uint8_t byte) {
  if (byte == END) {
    int complete = too_long || escaped ? 0 : length;
    length = 0;
    escaped = too_long = false;
    return complete;
  }
  if (byte == ESC && !escaped) {
    escaped = true;
    return 0;
  }
  if (length < FRAME_MAX) {
    frame[length++] = escaped ? byte ^ FLIP : byte;
  } else {
    too_long = true;
  }
  escaped = false;
  return 0;
}
