import { codeOf, InputError } from '../support/errors.js';

/** The most that an input may hold, packed or not: ten times CAIDA's graph of 2024, even as XML. */
export const MAX_BYTES = 500_000_000;

export function tooLarge(name: string): InputError {
  return new InputError(`${name}: the input holds more than the limit of ${MAX_BYTES / 1e6} MB`);
}

function broken(name: string, format: string, isCutOff: boolean, offset: number): InputError {
  const cause = isCutOff ? 'is cut off' : 'is damaged';
  return new InputError(`${name}, byte ${offset}: the ${format} archive ${cause}; download or copy it again`);
}

async function gunzip(name: string, bytes: Buffer): Promise<Buffer> {
  const { createGunzip } = await import('node:zlib');
  const stream = createGunzip({ chunkSize: 1 << 20 }).end(bytes);
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      length += chunk.length;
      if (length > MAX_BYTES) break;
      chunks.push(chunk);
    }
  } catch (error) {
    const isCutOff = codeOf(error) === 'Z_BUF_ERROR';
    throw broken(name, 'gzip', isCutOff, isCutOff ? bytes.length : stream.bytesWritten);
  }
  if (length > MAX_BYTES) throw tooLarge(name);
  return Buffer.concat(chunks);
}

const isBzip2 = (bytes: Buffer): boolean => /^425a683[1-9](31|17)?$/.test(bytes.toString('hex', 0, 5));

/** Refuses a bzip2 file that is cut off, without unpacking it. The decoder is silent about a cut between two blocks. */
export function checkArchiveEnd(name: string, bytes: Buffer): void {
  if (!isBzip2(bytes)) return;
  // A whole stream ends in these 48 bits, a checksum of 32, and up to 7 bits of padding.
  const tail = BigInt(`0x${bytes.subarray(-11).toString('hex')}`);
  const isWhole = [0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n].some(
    (pad) => BigInt.asUintN(48, tail >> (32n + pad)) === 0x177245385090n,
  );
  if (!isWhole) throw broken(name, 'bzip2', true, bytes.length);
}

async function bunzip2(name: string, bytes: Buffer): Promise<Buffer> {
  checkArchiveEnd(name, bytes);
  const { default: bzip } = await import('seek-bzip');
  const chunks: Buffer[] = [];
  let chunk = Buffer.alloc(0);
  let [read, written] = [0, 0];
  const input = {
    readByte(): number {
      if (read >= bytes.length) throw new RangeError('past the end');
      return bytes[read++];
    },
    read(target: Buffer, offset: number, length: number): number {
      const start = read;
      read += length;
      return bytes.copy(target, offset, start, read);
    },
    eof: (): boolean => read >= bytes.length,
  };
  const output = {
    writeByte(byte: number): void {
      if (written === chunk.length) {
        if (chunks.length * 1e6 >= MAX_BYTES) throw tooLarge(name);
        chunk = Buffer.allocUnsafe(1e6);
        chunks.push(chunk);
        written = 0;
      }
      chunk[written++] = byte;
    },
  };
  try {
    bzip.decode(input, output, true);
  } catch (error) {
    throw error instanceof InputError ? error : broken(name, 'bzip2', false, read);
  }
  return Buffer.concat(chunks, Math.max(0, chunks.length - 1) * 1e6 + written);
}

const OTHER_ARCHIVES = [
  ['504b0304', 'a zip archive or a spreadsheet'],
  ['fd377a585a', 'an xz archive'],
  ['28b52ffd', 'a zstd archive'],
];

async function unpack(name: string, bytes: Buffer): Promise<Buffer> {
  const start = bytes.toString('hex', 0, 5);
  if (start.startsWith('1f8b')) return gunzip(name, bytes);
  if (isBzip2(bytes)) return bunzip2(name, bytes);
  const other = OTHER_ARCHIVES.find(([magic]) => start.startsWith(magic));
  if (other)
    throw new InputError(
      `${name}: this is ${other[1]}; unpack it or save it as text (gzip and bzip2 open directly)`,
    );
  return bytes;
}

const isTar = (bytes: Buffer): boolean => /^ustar( {2})?\0/.test(bytes.toString('latin1', 257, 265));

/** Unpacks gzip and bzip2, told by their first bytes, and passes anything else through. */
export async function decompress(name: string, bytes: Buffer): Promise<Buffer> {
  const unpacked = await unpack(name, bytes);
  if (isTar(unpacked))
    throw new InputError(`${name}: this is a tar archive; unpack it with tar -xf, and pass the file within`);
  return unpacked;
}
