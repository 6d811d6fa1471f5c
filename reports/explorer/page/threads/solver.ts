// In the page's bundle this stands in for `node:module`, with which the engines load clingo.
import type * as Clingo from 'clingo-wasm';
import { gunzip } from '../gunzip.js';
import { equipment } from './worker-threads.js';

async function init(options: object): Promise<Clingo.RunFunction> {
  const module = await WebAssembly.compile(await gunzip(equipment.solver).arrayBuffer());
  const instantiateWasm = (
    imports: WebAssembly.Imports,
    done: (instance: WebAssembly.Instance) => void,
  ): void => void WebAssembly.instantiate(module, imports).then(done);
  // The bundler leads this to the package's runner, which unlike its entry for browsers stays in this thread.
  const runner = await import('clingo-wasm');
  const withBinary: object = { ...options, instantiateWasm };
  return runner.init(withBinary);
}

export const createRequire = () => (): { init: typeof init } => ({ init });
