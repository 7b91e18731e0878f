import type { DataModel } from '../typing/data-model.js';

const lines = <T>(items: readonly T[], line: (item: T) => string) => items.map(line).join('\n');

/** The macros that a compiler defines. `__GNUC__` is left out: we know only some of GCC's built-in functions. */
export function predefinedMacros(model: DataModel): Map<string, string> {
  const { name, word, sizeType, differenceType } = model;
  return new Map(
    Object.entries({
      __STDC__: '1',
      __STDC_VERSION__: '201112L',
      __STDC_HOSTED__: '1',
      __STDC_NO_ATOMICS__: '1',
      __STDC_NO_THREADS__: '1',
      __MOPED__: '1',
      [`__${name}__`]: '1',
      __CHAR_BIT__: '8',
      __SIZEOF_INT__: '4',
      __SIZEOF_LONG__: `${word}`,
      __SIZEOF_POINTER__: `${word}`,
      __SIZE_TYPE__: sizeType.name,
      __PTRDIFF_TYPE__: differenceType.name,
      __ORDER_LITTLE_ENDIAN__: '1234',
      __ORDER_BIG_ENDIAN__: '4321',
      __BYTE_ORDER__: '__ORDER_LITTLE_ENDIAN__',
      ...Object.fromEntries(
        ['RELAXED', 'CONSUME', 'ACQUIRE', 'RELEASE', 'ACQ_REL', 'SEQ_CST'].map((order, at) => [
          `__ATOMIC_${order}`,
          `${at}`,
        ]),
      ),
    }),
  );
}

/** Our standard headers, by name. */
export function standardHeaders(model: DataModel): Map<string, string> {
  const once = Object.entries({ ...PLAIN, ...integerHeaders(model) });
  return new Map([...once.map(([name, text]) => [name, `#pragma once\n${text}\n`] as const), ['assert.h', ASSERT]]);
}

/** Each inclusion looks at `NDEBUG` anew. */
const ASSERT = `#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
#define assert(...) __builtin_assert((__VA_ARGS__))
#endif
#define static_assert _Static_assert
`;

const ERRORS = `EPERM ENOENT ESRCH EINTR EIO ENXIO E2BIG ENOEXEC EBADF ECHILD EAGAIN ENOMEM EACCES EFAULT ENOTBLK EBUSY
EEXIST EXDEV ENODEV ENOTDIR EISDIR EINVAL ENFILE EMFILE ENOTTY ETXTBSY EFBIG ENOSPC ESPIPE EROFS EMLINK EPIPE EDOM ERANGE
EDEADLK ENAMETOOLONG ENOLCK ENOSYS ENOTEMPTY`.split(/\s/);
const MORE_ERRORS = {
  EWOULDBLOCK: 11,
  ENODATA: 61,
  EPROTO: 71,
  EBADMSG: 74,
  EOVERFLOW: 75,
  EILSEQ: 84,
  EMSGSIZE: 90,
  ENOTSUP: 95,
  ENOBUFS: 105,
  ETIMEDOUT: 110,
  EALREADY: 114,
  EINPROGRESS: 115,
  ECANCELED: 125,
};

const PLAIN = {
  'stdbool.h': `#define bool _Bool
#define true 1
#define false 0
#define __bool_true_false_are_defined 1`,

  'stddef.h': `typedef __SIZE_TYPE__ size_t;
typedef __PTRDIFF_TYPE__ ptrdiff_t;
typedef int wchar_t;
typedef struct { long double __most __attribute__((aligned(16))); long long __more; } max_align_t;
#define NULL ((void *)0)
#define offsetof(type, member) __builtin_offsetof(type, member)`,

  'stdarg.h': `typedef __builtin_va_list va_list;
#define va_start(list, last) __builtin_va_start(list, last)
#define va_arg(list, type) __builtin_va_arg(list, type)
#define va_copy(to, from) __builtin_va_copy(to, from)
#define va_end(list) __builtin_va_end(list)`,

  'stdalign.h': '#define alignas _Alignas\n#define alignof _Alignof',
  'stdnoreturn.h': '#define noreturn _Noreturn',
  'iso646.h': lines(
    Object.entries({ and: '&&', or: '||', not: '!', xor: '^', bitand: '&', bitor: '|', compl: '~', not_eq: '!=' }),
    ([name, operator]) => `#define ${name} ${operator}`,
  ),
  'sys/types.h': '#include <stddef.h>\ntypedef __PTRDIFF_TYPE__ ssize_t;\ntypedef long off_t, time_t;',
  'math.h': `${lines('sqrt fabs floor ceil round sin cos tan atan exp log log10'.split(' '), (name) => `double ${name}(double);\nfloat ${name}f(float);`)}
${lines(['pow', 'fmod', 'atan2'], (name) => `double ${name}(double, double);\nfloat ${name}f(float, float);`)}
#define M_PI 3.14159265358979323846`,
  'setjmp.h': 'typedef long jmp_buf[1];\nint setjmp(jmp_buf);\nvoid longjmp(jmp_buf, int);',

  'ctype.h': lines(
    'isdigit isxdigit islower isupper isalpha isalnum isspace isprint iscntrl tolower toupper'.split(' '),
    (name) => `int ${name}(int);`,
  ),

  'errno.h': `int *__errno_location(void);
#define errno (*__errno_location())
${lines([...ERRORS.map((name, at) => [name, at + 1]), ...Object.entries(MORE_ERRORS)], ([name, code]) => `#define ${name} ${code}`)}`,

  'stdio.h': `#include <stddef.h>
typedef struct __file FILE;
extern FILE *stdin, *stdout, *stderr;
#define EOF (-1)
#define BUFSIZ 8192
int printf(const char *, ...);
int fprintf(FILE *, const char *, ...);
int sprintf(char *, const char *, ...);
int snprintf(char *, size_t, const char *, ...);
int vprintf(const char *, __builtin_va_list);
int vfprintf(FILE *, const char *, __builtin_va_list);
int vsnprintf(char *, size_t, const char *, __builtin_va_list);
int scanf(const char *, ...);
int fscanf(FILE *, const char *, ...);
int sscanf(const char *, const char *, ...);
int puts(const char *);
int fputs(const char *, FILE *);
int putchar(int);
int putc(int, FILE *);
int fputc(int, FILE *);
int getchar(void);
int getc(FILE *);
int fgetc(FILE *);
char *fgets(char *, int, FILE *);
size_t fread(void *, size_t, size_t, FILE *);
size_t fwrite(const void *, size_t, size_t, FILE *);
FILE *fopen(const char *, const char *);
int fclose(FILE *);
int fflush(FILE *);
void perror(const char *);`,

  'stdlib.h': `#include <stddef.h>
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
void abort(void);
void exit(int);
void _Exit(int);
int atexit(void (*)(void));
int abs(int);
long labs(long);
long long llabs(long long);
int atoi(const char *);
long strtol(const char *, char **, int);
unsigned long strtoul(const char *, char **, int);
int rand(void);
void srand(unsigned);
void *malloc(size_t);
void *calloc(size_t, size_t);
void *realloc(void *, size_t);
void free(void *);
void qsort(void *, size_t, size_t, int (*)(const void *, const void *));`,

  'string.h': `#include <stddef.h>
void *memcpy(void *, const void *, size_t);
void *memmove(void *, const void *, size_t);
void *memset(void *, int, size_t);
int memcmp(const void *, const void *, size_t);
void *memchr(const void *, int, size_t);
size_t strlen(const char *);
size_t strnlen(const char *, size_t);
int strcmp(const char *, const char *);
int strncmp(const char *, const char *, size_t);
char *strcpy(char *, const char *);
char *strncpy(char *, const char *, size_t);
char *strcat(char *, const char *);
char *strncat(char *, const char *, size_t);
char *strchr(const char *, int);
char *strrchr(const char *, int);
char *strstr(const char *, const char *);
size_t strspn(const char *, const char *);
size_t strcspn(const char *, const char *);
char *strtok(char *, const char *);
char *strdup(const char *);`,

  // These types are narrower than glibc's, since every bit costs time.
  'pthread.h': `#include <stddef.h>
typedef unsigned char pthread_t;
typedef struct { _Bool locked; } pthread_mutex_t;
typedef struct { _Bool __unused; } pthread_cond_t, pthread_attr_t, pthread_mutexattr_t, pthread_condattr_t;
#define PTHREAD_MUTEX_INITIALIZER {0}
#define PTHREAD_COND_INITIALIZER {0}
enum { PTHREAD_CREATE_JOINABLE, PTHREAD_CREATE_DETACHED };
enum { PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_RECURSIVE, PTHREAD_MUTEX_ERRORCHECK };
int pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
int pthread_join(pthread_t, void **);
int pthread_detach(pthread_t);
void pthread_exit(void *);
pthread_t pthread_self(void);
int pthread_equal(pthread_t, pthread_t);
int pthread_mutex_init(pthread_mutex_t *, const pthread_mutexattr_t *);
int pthread_mutex_destroy(pthread_mutex_t *);
int pthread_mutex_lock(pthread_mutex_t *);
int pthread_mutex_trylock(pthread_mutex_t *);
int pthread_mutex_unlock(pthread_mutex_t *);
int pthread_cond_init(pthread_cond_t *, const pthread_condattr_t *);
int pthread_cond_destroy(pthread_cond_t *);
int pthread_cond_wait(pthread_cond_t *, pthread_mutex_t *);
int pthread_cond_signal(pthread_cond_t *);
int pthread_cond_broadcast(pthread_cond_t *);`,
};

function integerHeaders(model: DataModel) {
  const long = model.word === 8 ? 'long' : 'long long';
  const exact = { 8: 'char', 16: 'short', 32: 'int', 64: long };
  const fast = { 8: 'char', 16: model.differenceType.name, 32: model.differenceType.name, 64: long };
  /** The stem of each type's name, such as `int_least8`, with the type that it stands for. */
  const stems = [
    ...Object.entries(exact).flatMap(([bits, type]) => [`int${bits}`, `int_least${bits}`].map((stem) => [stem, type])),
    ...Object.entries(fast).map(([bits, type]) => [`int_fast${bits}`, type]),
    ['intptr', model.differenceType.name],
    ['intmax', long],
  ];
  const suffixOf = (type: string) => 'L'.repeat(type.split('long').length - 1);
  const limits = (signed: string, unsigned: string, type: string) => {
    const { bits } = model.integer(type);
    const most = `${(1n << BigInt(bits - 1)) - 1n}${suffixOf(type)}`;
    return `#define ${signed}_MIN (-${most} - 1)
#define ${signed}_MAX ${most}
#define ${unsigned}_MAX ${(1n << BigInt(bits)) - 1n}${bits < 32 ? '' : 'U'}${suffixOf(type)}`;
  };
  const literals = ([name, type]: string[]) => {
    const suffix = suffixOf(type);
    return `#define INT${name}_C(n) n${suffix && ` ## ${suffix}`}
#define UINT${name}_C(n) n${model.integer(type).bits < 32 ? '' : ` ## U${suffix}`}`;
  };
  const formats = ([stem, type]: string[]) =>
    lines(
      [...'diouxX'],
      (letter) =>
        `#define PRI${letter}${stem.replace(/^int_?/, '').toUpperCase()} "${suffixOf(type).toLowerCase()}${letter}"`,
    );
  const plain = [
    ['SCHAR', 'UCHAR', 'char'],
    ['SHRT', 'USHRT', 'short'],
    ['INT', 'UINT', 'int'],
    ['LONG', 'ULONG', 'long'],
    ['LLONG', 'ULLONG', 'long long'],
  ];
  return {
    'limits.h': `#define CHAR_BIT 8
#define CHAR_MIN SCHAR_MIN
#define CHAR_MAX SCHAR_MAX
${lines(plain, ([signed, unsigned, type]) => limits(signed, unsigned, type))}`,
    'stdint.h': `${lines(stems, ([stem, type]) => `typedef signed ${type} ${stem}_t;\ntypedef unsigned ${type} u${stem}_t;`)}
${lines(stems, ([stem, type]) => limits(stem.toUpperCase(), `U${stem.toUpperCase()}`, type))}
${limits('PTRDIFF', 'SIZE', model.differenceType.name)}
${lines([...Object.entries(exact), ['MAX', long]], literals)}`,
    'inttypes.h': `#include <stdint.h>\n${lines(stems, formats)}`,
  };
}
