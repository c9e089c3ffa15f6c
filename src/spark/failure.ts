/** What Spark's log says, and what to do about it. The first that matches is the cause. */
const KNOWN_FAILURES: [sign: RegExp, message: string][] = [
  [/UnsupportedClassVersionError/, 'This Java is too old for this Spark. Install Java 17 or later, or set JAVA_HOME.'],
  [
    /No module named '?(numpy|pyspark|py4j)/,
    'The Python that Spark uses lacks $1. Run "pip install pyspark numpy" on every machine, or set PYSPARK_PYTHON.',
  ],
  [
    /Could not find valid SPARK_HOME/,
    'spark-submit cannot find its PySpark. Activate the environment that has it, or set SPARK_HOME.',
  ],
  [/All masters are unresponsive/, 'The master does not answer as a Spark master. Check its address and port.'],
  [
    /Master must (?:either be|be)|Could not parse Master URL/,
    'Spark does not know that master. Use local[*], spark://HOST:PORT, yarn or k8s://HOST:PORT.',
  ],
  [/USER_RAISED_EXCEPTION\] (An id .*? as text\.)/, '$1'],
  [/SingularMatrixException/, 'Spark met a system with no solution. Use a lambda above 0, or a lower rank.'],
  [
    /StackOverflowError/,
    'Java ran out of stack. Add --conf spark.driver.extraJavaOptions=-Xss8m, and the same for spark.executor.',
  ],
  [
    /OutOfMemoryError/,
    'Spark ran out of memory. Give it more, as with --conf spark.driver.memory=8g or --conf spark.executor.memory=8g.',
  ],
  [
    /No space left on device/,
    'A disk is full. Free some space, or choose another with --out and --conf spark.local.dir=DIR.',
  ],
  [
    /No FileSystem for scheme "?(\w+)|Class org\.apache\.hadoop\.fs\.(\w+)\S* not found/,
    'Spark has no connector for $1$2 addresses. Add one with --conf spark.jars.packages=…',
  ],
  [/Path does not exist: (\S+?)\.?(?:\s|$)/, 'Spark cannot find $1. Check the path; every worker must reach it too.'],
];

/** One message for a failed job, from the traceback if Python caught one, and from the end of Spark's log. */
export function explainFailure(traceback: string, log: string): string {
  for (const [sign, message] of KNOWN_FAILURES) {
    const match = sign.exec(`${traceback}\n${log}`);
    if (match) return message.replace(/\$(\d)/g, (_, group) => match[Number(group)] ?? '');
  }
  const causes = (traceback || log).match(/^(?!\s).*\b\w*(?:Exception|Error)\b:.*$/gm) ?? [];
  const cause = causes.at(-1) ?? log.trim().split('\n').at(-1) ?? '';
  return `The Spark job failed${cause ? `: ${cause.replace(/^(Caused by)?: /, '').slice(0, 300)}` : '.'}`;
}
