import loadAssembler from 'wabt';
import { LANES_WAT } from './lanes.wat.js';

/** The explorer's bundle holds the result in place of this file. */
export async function lanesBinary(): Promise<Uint8Array> {
  const assembler = await loadAssembler();
  return assembler.parseWat('lanes.wat', LANES_WAT, { simd: true }).toBinary({}).buffer;
}
