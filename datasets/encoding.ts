import { isAscii, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { InputError, quote } from '../support/errors.js';

type Warn = (message: string) => void;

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

/** Bytes that are no Unicode: in the encoding that the user or the file names, and else in the likeliest. */
function decodeLegacy(name: string, bytes: Buffer, given: string | undefined, warn: Warn): string {
  const declared =
    given ?? /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(bytes.toString('latin1', 0, 200))?.[1];
  if (declared) return decode(name, bytes, declared);
  const lenient = bytes.toString('utf8');
  const count = (pattern: RegExp): number => lenient.length - lenient.replace(pattern, '').length;
  const isMostlyUtf8 = count(/[\u00a0-\ufffc]+/g) > 2 * count(/\ufffd+/g);
  const line = lenient.slice(0, lenient.indexOf('\ufffd')).split('\n').length;
  const assumed = isMostlyUtf8 ? 'the stray bytes were read as \ufffd' : 'the file was read as windows-1252';
  if (!bytes.includes(0))
    warn(
      `line ${line} is not UTF-8, so ${assumed}; if names look wrong, save it as UTF-8 or pass --encoding`,
    );
  return isMostlyUtf8 ? lenient : decode(name, bytes, 'windows-1252');
}

/** Text with Unix line ends, plain spaces, composed accents and no byte-order mark, from any encoding. */
export function decodeText(name: string, bytes: Buffer, encoding: string | undefined, warn: Warn): string {
  const wide = wideEncoding(bytes);
  let text = wide
    ? decode(name, bytes, wide)
    : isUtf8(bytes)
      ? bytes.toString('utf8')
      : decodeLegacy(name, bytes, encoding, warn);
  const zero = text.indexOf('\0');
  if (zero >= 0) throw new InputError(`${name}, character ${zero + 1}: this is binary data, not text`);
  // DOS tools append an end-of-file mark.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  if (!isAscii(bytes))
    text = text
      .replace(/[\ufeff\u200b]/g, '')
      .replaceAll('\u00a0', ' ')
      .normalize();
  return text.replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}
