import { workerData } from 'node:worker_threads';
import { quote } from '../../support/errors.js';
import { writeIfRead } from '../../support/pipes.js';
import { printable } from '../../support/text.js';
import { CurrentTurn, RANKING } from './current-turn.js';

const PATIENCE_SECONDS = 3;
const LOOKS_PER_SECOND = 4;

const { memory, descriptor } = workerData as { memory: SharedArrayBuffer; descriptor: number };
const turn = new CurrentTurn(memory);
let lastSerial = 0;
let looks = 0;

setInterval(() => {
  const { serial, policy, node, round } = turn.read();
  looks = serial === lastSerial ? looks + 1 : 0;
  lastSerial = serial;
  if (serial === 0 || looks !== PATIENCE_SECONDS * LOOKS_PER_SECOND) return;
  const what =
    round === 0
      ? `the policy ${policy} is still loading`
      : round === RANKING
        ? `ranking ${quote(policy)} has not returned`
        : `policy ${quote(policy)} has not returned for node ${quote(node)} in round ${round}`;
  // `process.stderr` would go through the thread that is stuck.
  writeIfRead(descriptor, printable(`\nwarning: ${what} after ${PATIENCE_SECONDS} s; Ctrl-C ends the run\n`));
}, 1000 / LOOKS_PER_SECOND);
