// A recursive-descent parser for sums with parentheses, on every text of LENGTH characters. It never reads past the end
// of the text. With -DTRUSTING it takes the closing parenthesis for granted, and steps over the final 0.
//
// moped: --assertions => NO
// moped: --assertions -DTRUSTING => YES
// moped: -r 'call(sum) && stack(sum term sum term sum .*)' => YES

#include <stdbool.h>

char __VERIFIER_nondet_char(void);

#ifndef LENGTH
#define LENGTH 3
#endif

struct parser {
  const char *next;
};

static bool sum(struct parser *parser);

static bool accept(struct parser *parser, char wanted) {
  if (*parser->next != wanted) return false;
  parser->next++;
  return true;
}

// term: 'x' | '(' sum ')'
static bool term(struct parser *parser) {
  if (!accept(parser, '(')) return accept(parser, 'x');
  if (!sum(parser)) return false;
#ifdef TRUSTING
  parser->next++;
  return true;
#else
  return accept(parser, ')');
#endif
}

// sum: term ('+' term)*
static bool sum(struct parser *parser) {
  do {
    if (!term(parser)) return false;
  } while (accept(parser, '+'));
  return true;
}

int main(void) {
  char text[LENGTH + 1] = {0};
  for (int at = 0; at < LENGTH; at++) text[at] = __VERIFIER_nondet_char();
  struct parser parser = {text};
  return sum(&parser) && *parser.next == 0;
}
