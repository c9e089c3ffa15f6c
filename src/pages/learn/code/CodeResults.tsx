import { CircleCheck, CircleDashed, CircleX } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatScore } from '../../../core/format.ts';
import { type CheckReport, type CodeReport, describeError } from '../../../lessons/code/report.ts';
import { LineChart } from '../../../ui/charts/LineChart.tsx';
import './code.css';

const OUTCOMES = {
  true: { Icon: CircleCheck, tone: 'good', word: 'Passed' },
  false: { Icon: CircleX, tone: 'danger', word: 'Failed' },
  null: { Icon: CircleDashed, tone: 'neutral', word: 'Not run' },
};

/** What a run logged, and each check with its values. The first that failed starts open. */
export function CodeResults({ report: { log, checks } }: { report: CodeReport }): ReactNode {
  const failed = checks.findIndex(({ passed }) => !passed);
  const logged = checks.findIndex((check) => check.log.length > 0);
  return (
    <>
      {log.length > 0 && (
        <dl className="code-values">
          <Value name="Logged">{log.join('\n')}</Value>
        </dl>
      )}
      {checks.length > 0 && (
        <ul className="code-checks" aria-label="Checks">
          {checks.map((check, at) => (
            <Check key={at} check={check} startsOpen={at === (failed < 0 ? logged : failed)} />
          ))}
        </ul>
      )}
      <Chart check={checks.findLast(({ chart }) => chart?.actual.some((value) => value !== null))} />
    </>
  );
}

function Value({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <div>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

function Check({ check, startsOpen }: { check: CheckReport; startsOpen: boolean }): ReactNode {
  const { title, passed, input, expected, actual, difference, error, log } = check;
  const { Icon, tone, word } = OUTCOMES[`${passed}`];
  return (
    <li data-tone={tone}>
      <details className="disclosure" open={startsOpen}>
        <summary>
          <Icon role="img" aria-label={word} />
          {title}
        </summary>
        <dl className="code-values">
          {input.length > 0 && (
            <Value name="Input">
              {input.map(([name, value]) => (
                <p key={name}>
                  <strong>{name}</strong> = {value}
                </p>
              ))}
            </Value>
          )}
          <Value name="Expected">{expected}</Value>
          {actual !== undefined && <Value name="Actual">{actual}</Value>}
          {difference?.startsWith('result') && <Value name="Differs">{difference}</Value>}
          {error && <Value name="Error">{describeError(error)}</Value>}
          {log.length > 0 && <Value name="Logged">{log.join('\n')}</Value>}
        </dl>
      </details>
    </li>
  );
}

function Chart({ check }: { check: CheckReport | undefined }): ReactNode {
  if (!check?.chart) return null;
  const { x, y, expected, actual } = check.chart;
  const pointsOf = (values: (number | null)[]) => values.map((value, at) => ({ x: at + 1, y: value }));
  return (
    <LineChart
      title={check.title}
      description={
        check.passed
          ? 'The dashed line, from your code, lies on the expected one.'
          : 'The dashed line comes from your code. It should lie on the solid one.'
      }
      height={260}
      x={{ label: x, whole: true }}
      y={{ label: y, trim: true, format: formatScore }}
      series={[
        { name: 'Expected', points: pointsOf(expected) },
        { name: 'Your code', dashed: true, points: pointsOf(actual) },
      ]}
    />
  );
}
