import type { Verdict } from '@moped/report';
import { InvalidArgumentError } from 'commander';

const DECIMAL = String.raw`(\d+\.?\d*|\.\d+)`;
const SECONDS: Record<string, number> = { '': 1, ms: 0.001, s: 1, m: 60, h: 3600 };
const MEGABYTES: Record<string, number> = { '': 1, m: 1, mb: 1, g: 1024, gb: 1024 };
const STEPS: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9 };

function quantity(text: string, units: Record<string, number>, expectation: string): number {
  const [, amount, unit = ''] = new RegExp(`^${DECIMAL}([a-z]*)$`).exec(text.toLowerCase()) ?? [];
  const value = Number(amount) * units[unit];
  if (!(value > 0)) throw new InvalidArgumentError(expectation);
  return value;
}

export const parseSeconds = (text: string) =>
  quantity(text, SECONDS, 'Give a positive time, such as 30, 0.5, 10m or 2h.');

export const parseMegabytes = (text: string) =>
  quantity(text, MEGABYTES, 'Give a positive size, such as 500, 500M or 4G.');

export const parseWork = (text: string) =>
  Math.ceil(quantity(text, STEPS, 'Give a positive number of steps, such as 500k or 40M.'));

export function parseCount(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

export function parseJobs(text: string): number {
  if (parseCount(text) === 0) throw new InvalidArgumentError('Give 1 or more.');
  return Number(text);
}

export const parseMaxSteps = (text: string) => (text === 'all' ? Infinity : parseCount(text));

export function parseVerdict(text: string): 'YES' | 'NO' {
  const verdict = text.toUpperCase();
  if (verdict !== 'YES' && verdict !== 'NO') throw new InvalidArgumentError('Give yes or no.');
  return verdict;
}

/** What `--deepest` may print, in its usual spelling. */
export function depthIn(text: string): Verdict | undefined {
  return /^\d{1,15}$/.test(text) ? `${Number(text)}` : /^unbounded$/i.test(text) ? 'unbounded' : undefined;
}

export const parseExpectation = (text: string): Verdict => depthIn(text) ?? parseVerdict(text);

/** In C, `-DNAME` alone means 1. The blank before that keeps it from counting as a constant in the other languages. */
export function addDefine(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value = ' 1'] = /^([A-Za-z_$][\w.$]*(?:\([^()]*\))?)(?:=(.*))?$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Give a name and a whole number, as in -DN=3.');
  return { ...earlier, [name]: value };
}
