import { expect, test } from 'vitest';
import { explainFailure } from './failure.ts';

test.for([
  ['java.lang.UnsupportedClassVersionError: org/apache/spark/launcher/Main', /Install Java 17/],
  ["ModuleNotFoundError: No module named 'numpy'", /lacks numpy\. Run "pip install/],
  ['Reason: All masters are unresponsive! Giving up.', /Check its address and port/],
  ['java.lang.OutOfMemoryError: Java heap space', /spark\.driver\.memory/],
  ['UnsupportedFileSystemException: No FileSystem for scheme "gs"', /no connector for gs addresses/],
  [
    '[PATH_NOT_FOUND] Path does not exist: file:/data/a.csv. SQLSTATE: 42K03',
    /cannot find file:\/data\/a\.csv\. Check/,
  ],
] as const)('%s has a remedy', ([log, remedy]) => {
  expect(explainFailure('', `WARN something else\n${log}\n`)).toMatch(remedy);
});

test('an unknown failure is told by its innermost cause, without the stack', () => {
  const traceback = [
    'Traceback (most recent call last):',
    '  File "job.py", line 9',
    'py4j.protocol.Py4JJavaError: An error occurred while calling o1.fit.',
    'Caused by: java.io.IOException: The disk is read-only',
    '\tat org.apache.Thing.write(Thing.java:1)',
  ];
  expect(explainFailure(traceback.join('\n'), '')).toBe(
    'The Spark job failed: java.io.IOException: The disk is read-only',
  );
});
