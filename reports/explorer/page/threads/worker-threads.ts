// In the page's bundle this stands in for `node:worker_threads`, as far as the scheduler uses it.
import type { Equipment, Start, ThreadEvent } from './messages.js';

export let workerData: unknown;
export let equipment: Equipment;
let scriptAddress: string | undefined;

export function equip(start: Start): void {
  equipment = start.equipment;
  if ('workerData' in start) workerData = start.workerData;
}

export function emit(...event: ThreadEvent): void {
  postMessage(event);
}

export const parentPort = { postMessage: (message: unknown): void => emit('message', message) };

export class Worker {
  private readonly thread: globalThis.Worker;
  private readonly listeners = new Map<ThreadEvent[0], (value: unknown) => void>();

  constructor(_file: string, options: { workerData: unknown }) {
    scriptAddress ??= URL.createObjectURL(equipment.script);
    this.thread = new globalThis.Worker(scriptAddress);
    this.thread.onmessage = ({ data: [name, value] }: MessageEvent<ThreadEvent>) => {
      if (name === 'exit') this.thread.terminate();
      this.listeners.get(name)?.(value);
    };
    this.thread.onerror = (event) => {
      event.preventDefault();
      this.listeners.get('error')?.(new Error(event.message));
    };
    this.thread.postMessage({ equipment, workerData: options.workerData } satisfies Start);
  }

  on(name: ThreadEvent[0], listener: (value: unknown) => void): void {
    this.listeners.set(name, listener);
  }

  terminate(): Promise<void> {
    this.thread.terminate();
    return Promise.resolve();
  }
}
