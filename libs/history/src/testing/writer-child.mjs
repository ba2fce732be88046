// Stores each batch that its parent sends, in a process that a test can kill.
import { History } from '#history';

const history = await History.open(process.argv[2], {
  publishDelayMs: Number(process.argv[3]),
  onProblem: (problem) => process.send({ kind: 'problem', problem }),
  onPublishProblem: (problem) => process.send({ kind: 'publishProblem', problem }),
});
process.on('message', (batch) =>
  history.store(batch).then(
    (notice) => process.send({ kind: 'answer', notice }),
    (error) => process.send({ kind: 'answer', error: error.message }),
  ),
);
process.send({ kind: 'answer' });
