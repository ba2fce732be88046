import { expect, it } from 'vitest';
import { Cache } from './cache.js';

it('drops the oldest values once their weight is too great, and counts a replaced one once', () => {
  const cache = new Cache<string>(6, (text) => text.length);
  cache.keep('a', 'xx');
  cache.keep('b', 'xx');
  cache.keep('a', 'xxx');
  cache.keep('c', 'xx');
  expect(['a', 'b', 'c'].map((key) => cache.get(key))).toEqual(['xxx', undefined, 'xx']);
});
