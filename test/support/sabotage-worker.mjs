// Preloaded into a monitor under test. A worker that is handed a message keyed `kill` dies, one
// keyed `hang` never answers, and SLOW_WORKER_MS holds every message up.
import { isMainThread, MessagePort } from 'node:worker_threads';

const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

function sabotage({ key }) {
  const name = String.fromCharCode(...(key ?? []));
  if (name === 'kill') process.exit(1);
  pause(name === 'hang' ? Infinity : Number(process.env.SLOW_WORKER_MS ?? 0));
}

if (!isMainThread) {
  const { on } = MessagePort.prototype;
  MessagePort.prototype.on = function (event, listener) {
    return on.call(this, event, (message) => {
      message?.task?.parcels?.forEach(sabotage);
      listener(message);
    });
  };
}
