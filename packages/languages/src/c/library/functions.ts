/** The standard functions that are written in C, by name. None calls another, so each is read only if it is called. */
export const FUNCTIONS: ReadonlyMap<string, string> = new Map(
  `int abs(int n) { return n < 0 ? -n : n; }

long labs(long n) { return n < 0 ? -n : n; }

long long llabs(long long n) { return n < 0 ? -n : n; }

int pthread_equal(unsigned long a, unsigned long b) { return a == b; }

int *__errno_location(void) {
  static _Thread_local int errno;
  return &errno;
}

unsigned long strlen(const char *s) {
  const char *end = s;
  while (*end) end++;
  return end - s;
}

unsigned long strnlen(const char *s, unsigned long most) {
  const char *end = s;
  while (end - s < most && *end) end++;
  return end - s;
}

int strcmp(const unsigned char *a, const unsigned char *b) {
  while (*a && *a == *b) a++, b++;
  return *a - *b;
}

int strncmp(const unsigned char *a, const unsigned char *b, unsigned long n) {
  for (; n > 0; n--, a++, b++)
    if (!*a || *a != *b) return *a - *b;
  return 0;
}

char *strcpy(char *to, const char *from) {
  char *end = to;
  while ((*end++ = *from++)) {}
  return to;
}

char *strncpy(char *to, const char *from, unsigned long n) {
  for (char *end = to; n > 0; n--) *end++ = *from ? *from++ : 0;
  return to;
}

char *strcat(char *to, const char *from) {
  char *end = to;
  while (*end) end++;
  while ((*end++ = *from++)) {}
  return to;
}

char *strncat(char *to, const char *from, unsigned long n) {
  char *end = to;
  while (*end) end++;
  for (; n > 0 && *from; n--) *end++ = *from++;
  *end = 0;
  return to;
}

char *strchr(char *s, int c) {
  for (; *s != (char)c; s++)
    if (!*s) return 0;
  return s;
}

char *strrchr(char *s, int c) {
  char *last = 0;
  do
    if (*s == (char)c) last = s;
  while (*s++);
  return last;
}

char *strstr(char *text, const char *word) {
  do {
    const char *a = text, *b = word;
    while (*b && *a == *b) a++, b++;
    if (!*b) return text;
  } while (*text++);
  return 0;
}

unsigned long strspn(const char *s, const char *allowed) {
  for (const char *end = s;; end++) {
    const char *a = allowed;
    while (*a && *a != *end) a++;
    if (!*a) return end - s;
  }
}

unsigned long strcspn(const char *s, const char *stops) {
  for (const char *end = s;; end++) {
    const char *a = stops;
    while (*a && *a != *end) a++;
    if (*a == *end) return end - s;
  }
}

void *memchr(unsigned char *s, int c, unsigned long n) {
  for (; n > 0; n--, s++)
    if (*s == (unsigned char)c) return s;
  return 0;
}

int atoi(const char *s) {
  int value = 0;
  while (*s == ' ' || (*s >= '\\t' && *s <= '\\r')) s++;
  _Bool negative = *s == '-';
  if (*s == '-' || *s == '+') s++;
  while (*s >= '0' && *s <= '9') value = 10 * value - (*s++ - '0');
  return negative ? value : -value;
}

int isdigit(int c) { return c >= '0' && c <= '9'; }

int isxdigit(int c) { return (c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'f'); }

int islower(int c) { return c >= 'a' && c <= 'z'; }

int isupper(int c) { return c >= 'A' && c <= 'Z'; }

int isalpha(int c) { return (c | 32) >= 'a' && (c | 32) <= 'z'; }

int isalnum(int c) { return (c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'z'); }

int isspace(int c) { return c == ' ' || (c >= '\\t' && c <= '\\r'); }

int isprint(int c) { return c >= ' ' && c <= '~'; }

int iscntrl(int c) { return (c >= 0 && c < ' ') || c == 127; }

int tolower(int c) { return c >= 'A' && c <= 'Z' ? c + 32 : c; }

int toupper(int c) { return c >= 'a' && c <= 'z' ? c - 32 : c; }`
    .split('\n\n')
    .map((text) => [/(\w+)\(/.exec(text)?.[1] as string, text]),
);
