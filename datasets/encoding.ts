import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { InputError, quote } from '../support/errors.js';

/** UTF-16 and UTF-32 show in a byte-order mark or, without one, in the zero bytes of ASCII characters. */
function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|..000000)/.test(start)) return 'utf-32le';
  if (/^(0000feff|000000..)/.test(start)) return 'utf-32be';
  if (/^(fffe|..00..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00..00..)/.test(start)) return 'utf-16be';
  return undefined;
}

function decode(name: string, bytes: Buffer, encoding: string): string {
  // Loaded on demand: nearly every input is UTF-8.
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
  if (!iconv.encodingExists(encoding)) throw new InputError(`${name}: unknown encoding ${quote(encoding)}`);
  return iconv.decode(bytes, encoding);
}

/** Text with Unix line ends and no byte-order mark, from whichever encoding the bytes have. */
export function decodeText(
  name: string,
  bytes: Buffer,
  legacy: string | undefined,
  warn: (message: string) => void,
): string {
  const wide = wideEncoding(bytes);
  let text: string;
  if (wide) text = decode(name, bytes, wide);
  else if (isUtf8(bytes)) text = bytes.toString('utf8');
  else {
    const declared =
      legacy ?? /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString('latin1', 0, 200))?.[1];
    text = decode(name, bytes, declared ?? 'windows-1252');
    if (!declared && !text.includes('\0'))
      warn('not UTF-8, so read as windows-1252; if names look wrong, pass --encoding');
  }
  const zero = text.indexOf('\0');
  if (zero >= 0) throw new InputError(`${name}, character ${zero + 1}: this is binary data, not text`);
  // The last character is the end-of-file mark that DOS tools append.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  return text
    .replace(/^\ufeff+/, '')
    .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}
