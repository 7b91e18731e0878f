import { describe, expect, test } from 'vitest';
import { outcomeOf } from './harness.js';

const cases = (outcome, texts) => test.each(texts)(`${outcome}: %s`, (text) => expect(outcomeOf(text)).toBe(outcome));

describe('integers', () => {
  cases('safe', [
    'char c = 200; unsigned char u = -1; assert(c == -56 && u == 255 && c < u);',
    'assert(-1 > 0u && -1 < 0 && -1L < 0u && (short)70000 == 4464 && -7 / 2 == -3 && -7 % 2 == -1 && -7 >> 1 == -4);',
    'unsigned x = 0; x--; assert(x == UINT_MAX && ~x == 0 && x + 2 == 1 && x >> 31 == 1);',
    'bool b = 256; b += 2; assert(b == 1); b--; assert(!b); b--; assert(b);',
    'signed char c = 127; c++; assert(c == -128); uint8_t u = 200; u <<= 1; assert(u == 144);',
    "assert('\\377' == -1 && 'ab' == 0x6162 && L'x' == 120 && sizeof 'a' == 4 && sizeof 0x80000000 == 4 && sizeof 2147483648 == 8);",
    'enum e { A = -1, B, C = 5, D } x = D; enum u { P } y = -1; assert(x == 6 && B == 0 && y > 0);',
    'struct { int a : 3; unsigned b : 3; unsigned long c : 40; } s = {5, 9, -1}; assert(s.a == -3 && s.b - 2 < 0 && s.c + 1 == 0);',
    'int x = any(); if (x < INT_MAX) assert(x + 1 > x);',
    'int x = any(), y = x ? 10 / x : 0; assert(y <= 10); if (x && 10 % x) assert(x != 5);',
    'unsigned __int128 x = ULONG_MAX; x++; assert(x > ULONG_MAX && !(unsigned long)x);',
    'assert(_Generic(1L + 1u, long: 1, default: 0) && _Generic("a", char *: 1, const char *: 0) && _Generic((char)1, signed char: 0, char: 1));',
    'int i = 0, j = i++ ?: 7; assert(i == 1 && j == 7 && (i++ ?: 9) == 1);',
  ]);
  cases('overflow', [
    'int x = any(); x + 1;',
    'int x = INT_MIN; x = -x;',
    'int x = INT_MIN, y = -1; x %= y;',
    'unsigned short a = 65535; a * a;',
    'int x = 1; x <<= 31;',
    'abs(any());',
  ]);
  cases('shift', ['int n = 32; 1u << n;', 'int n = -1; 8 >> n;', 'int x = -1; x << 1;']);
  cases('division', ['1 / any();', 'unsigned x = 0; 5u % x;']);

  test('the data model sets the sizes', () => {
    const text =
      'struct { char c; long long l; void *p; } s; assert(sizeof(long) == 4 && sizeof s == 16 && -1L > 0u && LONG_MAX == INT_MAX);';
    expect([outcomeOf(text, { dataModel: 'ILP32' }), outcomeOf(text)]).toEqual(['safe', 'assert']);
  });

  test('with wrap, signed overflow is defined', () => {
    expect(outcomeOf('int x = INT_MAX; assert(x + 1 == INT_MIN && -1 << 1 == -2);', { wrap: true })).toBe('safe');
    expect(outcomeOf('int x = INT_MIN; x /= -1;', { wrap: true })).toBe('overflow');
  });
});

describe('aggregates', () => {
  cases('safe', [
    'int a[2][3] = {1, 2, 3, [1][2] = 6}; assert(a[0][2] == 3 && a[1][0] == 0 && a[1][2] == 6 && sizeof a[0] == 12);',
    'struct p { int x, y; } a[] = {{1}, [2].y = 4, 5}, b = a[2]; assert(sizeof a == 32 && b.y == 4 && a[3].x == 5);',
    'char s[] = "a" "b", t[2] = "cd"; int r[5] = {[1 ... 3] = 7}; assert(sizeof s == 3 && !s[2] && t[1] == 100 && r[3] == 7 && !r[4]);',
    'struct { struct { int a, b; } i; } s = {.i.a = 1, .i = {.b = 2}}; assert(s.i.a == 0 && s.i.b == 2);',
    'struct p { char a[2]; } f(struct p p) { p.a[0]++; return p; } int main() { struct p q = {1, 2}; assert(f(f(q)).a[0] == 3 && q.a[0] == 1); }',
    'struct { int k; union { int i; char c[2]; }; } v = {1}; assert(v.c[1] == 0); v.c[0] = 1; v.c[1] = 2; assert(v.c[0] == 1); v.i = 3; assert(v.i == 3);',
    'static const uint8_t t[] = {3, 1, 4, 1, 5}; unsigned i = any(); if (i < 5) assert(t[i] < 6 && (t[i] != 4 || i == 2));',
    'struct __attribute__((packed)) { char c; int i; } a; struct { char c; int i __attribute__((aligned(16))); } b; assert(sizeof a == 5 && sizeof b == 32);',
    '\n#pragma pack(push, 2)\nstruct a { char c; int i; };\n#pragma pack(pop)\nstruct b { char c; int i : 4, : 0; char d; }; assert(sizeof(struct a) == 6 && offsetof(struct b, d) == 4);',
    'int *p = (int[]){1, 2}; struct s { int a; } *q = &(struct s){p[1]}; assert(q->a == 2);',
    'int a[4] = {1, 2, 3, 4}, b[4]; memcpy(b, a, sizeof a); memmove(a + 1, a, 8); memset(b, 255, 4); assert(a[2] == 2 && a[3] == 4 && b[0] == -1 && b[1] == 2);',
    'short a[2] = {1, 256}, b[2] = {1, 1}; assert(memcmp(a, b, 2) == 0 && memcmp(a, b, 4) < 0);',
    'struct { int *p; char c; } a, b = {0, 1}; memset(&a, 0, sizeof a); assert(!a.p); memcpy(&a, &b, sizeof b); assert(a.c);',
    'char s[6]; strcpy(s, "ab"); strcat(s, "c"); assert(strlen(s) == 3 && !strcmp(s, "abc") && strncmp(s, "abd", 3) < 0 && strchr(s, 99) == s + 2 && atoi(" -12") == -12);',
  ]);
  cases('index', [
    'int a[3]; a[any() & 3] = 1;',
    'struct { int a[2], b; } s, *p = &s; p->a[2] = 0;',
    'int a[2][2] = {0}; a[0][2];',
  ]);
  cases('assert', [
    'int x; assert(x != 5);',
    'for (int i = 0; i < 2; i++) { int x; if (i) assert(x == 1); x = 1; }',
    'extern int e; assert(e != 7);',
  ]);
});

describe('pointers', () => {
  cases('safe', [
    'int a[3] = {1, 2, 3}, sum = 0; for (int *p = a; p != a + 3; p++) sum += *p; assert(sum == 6 && &a[3] - a == 3 && (a + 3)[-1] == 3);',
    'struct s { int a[2], b; } s; void *v = &s; int *p = v; *p = 4; assert(s.a[0] == 4 && v == s.a && (struct s *)p == &s && (void *)&s.b > v); ((struct s *)s.a)->b = 1; assert(s.b);',
    'int m[2][2] = {1, 2, 3, 4}, (*r)[2] = m, *p = r[1]; assert(p[1] == 4 && **++r == 3 && m[0] + 2 == m[1]);',
    'void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; } int main() { int x = 1, y = 2, *p = &x, **q = &p; swap(*q, &y); assert(x == 2 && y == 1); }',
    'void *v = (void *)(intptr_t)any(); void *w = (void *)-1; assert((int)(intptr_t)w == -1 && (v != w || (long)v == -1));',
    'int inc(int x) { return x + 1; } int dec(int x) { return x - 1; } int (*t[])(int) = {inc, dec}; int main() { int i = any() & 1; assert(t[i]((*t[!i])(5)) == 5); }',
    'void f(int n, int *out) { int r = 0; if (n) f(n - 1, &r); *out = r + 1; } int main() { int r; f(9, &r); assert(r == 10); }',
    'void one(int *p) { *p = 1; } void f(void) { int x = 0; one(&x); if (any()) f(); assert(x == 1); x = 2; } int main() { f(); }',
    'void set(int *p) { *p = 3; } int f(int x) { set(&x); return x; } int main() { assert(f(1) == 3); }',
    'struct n { struct n *next; int v; } c = {0, 3}, b = {&c, 2}, a = {&b, 1}; int main() { int s = 0; for (struct n *p = &a; p; p = p->next) s += p->v; assert(s == 6); }',
    'unsigned u = -1; int *p = (int *)&u; assert(*p == -1);',
    'int *p = 0; assert(p + 0 == 0 && p - p == 0);',
  ]);
  cases('pointer', [
    'int *p = 0; *p = 1;',
    'int *p; *p = 1;',
    'int a[2], *p = a; p[2] = 0;',
    'int a[2], *p = a - 1;',
    'void put(char *p, int i) { p[i] = 0; } struct { char a[2], b[2]; } s; int main() { put(s.b, 0); put(s.a, 2); }',
    'int *f(void) { int x = 1; return &x; } int main() { *f(); }',
    'int *g; void f(int again) { int x = 1; if (again) *g; g = &x; } int main() { f(0); f(1); }',
    'int *p = 0; for (int i = 0; i < 2; i++) { int x = 0; if (p) *p = 1; p = &x; }',
    'int *p; while (1) { int x; p = &x; break; } *p = 1;',
    'int *p; { int x; p = &x; goto out; } out: *p = 1;',
    'int *p = ({ int x = 1; &x; }); *p;',
    'int *p; if ((p = &(int){1})) {} *p;',
    'char *s = "abc"; s[0] = 0;',
    'void (*f)(void) = 0; f();',
    'int a, b; &a < &b;',
    'char a[4], b[2]; memcpy(b, a, 3);',
    'char a[4]; memcpy(a, a + 1, 2);',
    'char s[2] = "ab"; strlen(s);',
  ]);
});

describe('control', () => {
  cases('safe', [
    'int n = 0; switch (2) { case 1: n = 9; case 2 ... 4: n++; default: n++; break; case 5: n = 9; } assert(n == 2);',
    'int n = 5, k = 0; switch (n % 2) { do { case 0: k++; case 1: k++; } while ((n -= 2) > 0); } assert(k == 5);',
    'int i = 0; do { if (i++ < 3) continue; break; } while (1); assert(i == 4);',
    'int i = 0; again: if (++i < 3) goto again; assert(i == 3);',
    'int g; int f(void) { return ++g; } int main() { int r = g + f() * 10 + g; assert(r == 11); g && f(); 0 && f(); g ? f() : f(); assert(g == 3); }',
    'int x = 1, y = x + ({ int t = 0; while (t < 3) t++; t; }); assert(y == 4);',
    'int f(void) { static int n = 5; return n++; } int main() { f(); assert(f() == 6); }',
    'typedef int T; int f(T T) { return T * 2; } int main() { T a = 2; { int T = 3; a = T * 2; } T b = f(a); assert(b == 12); }',
    'f(a, b) char b; { return a + b; } main() { assert(f(1, 257) == 2); }',
    'int x = any(); assume(x > 5); assert(x > 4); if (x > 6) exit(0); assert(x == 6);',
    'int g; int f(void) { g = 10; return 1; } int main() { g += f(); assert(g == 11); }',
    'int g; int main() { int n = 0; again: if (n) goto skip; int *p = &g; skip: *p = 1; if (!n++) goto again; }',
    'int i; for (i = 0; i < 3; i++) while (({ if (i == 1) break; 0; })); assert(i == 1);',
    'int n; int main(void) { if (n++) goto end; assert(main() == 0); end:; }',
    'int x = 1; extern int y __asm__("x"); int main() { y = 2; assert(x == 2); }',
    'struct s { int a, b; }; assert((unsigned long)&((struct s *)0)->b == 4);',
    'int v __attribute__((aligned(16))); __typeof__((void)0, 1L) w; assert(__alignof__(v) == 16 && sizeof w == 8);',
    'int x = 0; assert((x = 1, x++, x) == 2 && (x > 5 && x++, x == 2));',
  ]);
  cases('never returns', ['abort();', 'for (;;);', '_Noreturn void panic(void); panic();']);
  cases('assert', [
    'void reach_error(void) {} int main() { if (any()) reach_error(); }',
    '__VERIFIER_error();',
    'int n = 0; again: { if (n) goto skip; int x = 5; skip: assert(x == 5); } if (!n++) goto again;',
    'int sensor(void); assert(sensor() == sensor());',
  ]);

  test('another entry gets any arguments', () => {
    const text = 'void f(unsigned char a) { assert(a < 256); } void g(int a) { assert(a != -9); } int main() {}';
    expect(['f', 'g'].map((entry) => outcomeOf(text, { entry }))).toEqual(['safe', 'assert']);
  });
});

describe('outside the fragment', () => {
  test.each([
    ['double d = 1.5;', 'floating point'],
    ['free(malloc(4));', 'the heap'],
    ['union { int i; char c[4]; } u; u.i = 1; u.c[0];', 'a union that is read through another member'],
    [
      'union { int i; char c[4]; } u = {0}; u.i = 0; u.c[0] = 1; u.c[1];',
      'a union that is read through another member',
    ],
    ['int x = 1; *(char *)&x;', 'bytes of one type that are used as another'],
    ['struct { char a, b; } s; ((char *)&s)[1];', 'bytes of one type that are used as another'],
    ['int x; (long)&x;', 'an address that is cast to an integer'],
    ['*(volatile int *)0x4000 = 1;', 'an integer that is used as an address'],

    ['int n = 1; typedef int T[n++];', 'this use of an array of variable length'],
    [
      'union r { unsigned raw; struct { unsigned on : 1; } b; } get(void), r = get(); if (!r.raw) assert(!r.b.on);',
      'a union that is read through another member',
    ],
    ['struct { _Bool a : 1, b : 1; } s; memset(&s, 1, sizeof s);', 'bytes of one type that are used as another'],
    ['int a[2], *p = a + 4; int main() { *p; }', "undefined behaviour in the initial value of 'p'"],
    ['void hook(void) __attribute__((weak)); assert(hook);', 'the address of a weak symbol that is not defined'],
    ['int printf(const char *, ...), n; printf("ab%n", &n);', "the format '%n'"],
    ['pthread_t t = 0; pthread_join(t, 0);', 'joining a thread that was never created'],
    ['__asm__ volatile("nop" : : : "memory");', 'assembly'],
    ['int *input(void); int *p = input(); if (p) *p = 1;', 'following a pointer that is arbitrary'],
    [
      'int f(int n, ...) { __builtin_va_list l; __builtin_va_start(l, n); return __builtin_va_arg(l, int); } int main() { f(1, 2); }',
      "'va_arg'",
    ],
    ['int x; scanf("%d", &x);', "'scanf'"],
    ['int a[2]; memset(a, 0, 5);', 'a length in bytes that is not that of whole elements'],
    [
      'void f(char *p) { char c; if (any()) f(&c); *p = 1; } int main() { char c; f(&c); }',
      "pointers into more than 64 calls of 'f'",
    ],
  ])('%s', (text, construct) => expect(outcomeOf(text)).toBe(`outside: ${construct}`));

  cases('safe', [
    'int x = any(); if (x > 0 && x < 0) free(malloc(1));',
    'union r { int raw; char c; } get(void), r = get(); if (r.c) assert(r.c);',
    'struct { float f; int i; } a = {.i = 1}, b = a; assert(b.i == 1 && sizeof b.f == 4);',
    'char huge[1 << 20]; double unused(void) { return huge[1] * 2.0; } int main() {}',
  ]);
  cases('assert', ['if (any()) malloc(1); assert(0);']);
});
