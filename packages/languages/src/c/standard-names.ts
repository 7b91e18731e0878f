const HEADERS: Readonly<Record<string, RegExp>> = {
  'stdbool.h': /^(bool|true|false)$/,
  'stddef.h': /^(NULL|size_t|ptrdiff_t|wchar_t)$/,
  'stdint.h': /^(u?int(_fast|_least)?(8|16|32|64|ptr|max)_t|(U?INT(8|16|32|64|PTR|MAX)|SIZE)_(MIN|MAX))$/,
  'limits.h': /^(CHAR_BIT|([SU]?CHAR|U?(SHRT|INT|L?LONG))_(MIN|MAX))$/,
  'stdlib.h': /^(EXIT_(SUCCESS|FAILURE)|RAND_MAX)$/,
  'pthread.h': /^(pthread_\w*t|PTHREAD_\w+_INITIALIZER)$/,
};

/** Advice for an undeclared name that a standard header declares. The playground reads it, and adds the line. */
export function includeHint(name: string): string | undefined {
  const header = Object.keys(HEADERS).find((each) => HEADERS[each].test(name));
  return header && `add #include <${header}>`;
}
