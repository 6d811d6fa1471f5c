import loadAssembler from 'wabt';
import { LANES_WAT } from './lanes.wat.js';

/** The build puts the result in place of this file, since the assembler is many times its size. */
export async function lanesBinary(): Promise<Uint8Array> {
  const assembler = await loadAssembler();
  return assembler.parseWat('lanes.wat', LANES_WAT, { simd: true }).toBinary({}).buffer;
}
