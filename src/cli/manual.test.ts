import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { MEASURE_NAMES } from '../core/metrics/registry.ts';
import { optionName } from '../core/models/parameters.ts';
import type { ModelName } from '../core/models/registry.ts';
import { MODEL_NAMES, MODELS, type ParamName, parameterOf, resolveSettings, takenBy } from '../core/models/settings.ts';
import { SPLIT_KINDS, SPLITS } from '../core/splits/registry.ts';
import { createProgram } from './program.ts';

const read = (path: string) => readFileSync(path, 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

function rowOf(model: ModelName, name: ParamName): string {
  const parameter = parameterOf(name, model);
  const value = resolveSettings({ model })[name];
  const search = parameter.kind === 'number' ? parameter.search : undefined;
  const searched = search ? `${search.ends.join(' to ')}${search.relative ? ' times its value' : ''}` : '';
  const choices = parameter.kind === 'choice' ? ` ${parameter.choices.join('\\|')}` : '';
  return `| \`--${optionName(name)}${choices}\` | ${value === undefined || value === false ? 'off' : value} | ${searched} | ${parameter.help} |`;
}

test('the page of parameters is what the specs say', async () => {
  const sections = MODEL_NAMES.map((model) => {
    const rows = takenBy(model).map((name) => rowOf(model, name));
    const table = ['| Option | Default | Searched | Meaning |', '|---|---|---|---|', ...rows].join('\n');
    return `## ${model}\n\n${MODELS[model].label}. ${MODELS[model].help}\n${rows.length > 0 ? `\n${table}\n` : ''}`;
  });
  const head = `# Parameters

Every model's parameters, with their defaults and the range in which a search looks unless it is given a list.
[Models](models.md) explains the methods. This page is written from the models' own specs, by \`npx vitest run manual --update\`.
`;
  await expect([head, ...sections].join('\n')).toMatchFileSnapshot('../../docs/parameters.md');
});

test('every model, split and measure has its row', () => {
  const missing = (page: string, names: string[]) =>
    names.filter(
      (name) =>
        !read(page)
          .split('\n')
          .some((line) => line.startsWith('|') && line.includes(`\`${name}\``)),
    );
  expect(missing('docs/models.md', MODEL_NAMES)).toEqual([]);
  expect(
    missing('docs/evaluation.md', [...MEASURE_NAMES, ...SPLIT_KINDS.flatMap((kind) => SPLITS[kind].example ?? [])]),
  ).toEqual([]);
});

test('every command and option is in the manual, and its examples use no others', () => {
  const { commands } = createProgram();
  const optionsOf = (command: (typeof commands)[number]) =>
    command.options.flatMap(({ long, hidden }) => (hidden ? [] : (long ?? [])));
  const manual = PAGES.map(read).join('\n');
  const named = new Set(manual.match(/--[a-z][a-z-]*/g));
  expect(commands.flatMap(optionsOf).filter((option) => !named.has(option))).toEqual([]);
  expect(
    commands.map((command) => command.name()).filter((name) => !read('docs/cli.md').match(`\\| \`\\[?${name}`)),
  ).toEqual([]);

  const examples = [...manual.replaceAll('\\\n', '').matchAll(/^(?:\$ )?latent-lab (\w+)([^#\n]*)/gm)];
  const unknown = examples.flatMap(([, name, rest]) => {
    const known = commands.filter((command) => command.name() === name).flatMap(optionsOf);
    return (rest.match(/--[a-z][a-z-]*/g) ?? [])
      .filter((option) => !known.includes(option))
      .map((option) => `${name} ${option}`);
  });
  expect(examples.length).toBeGreaterThan(20);
  expect(unknown).toEqual([]);
});

test('every link between pages leads somewhere, and the README leads to every page', () => {
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) => {
    const prose = read(page).replace(/(`+).*?\1/gs, '');
    return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : [`${page}: ${link}`];
    });
  });
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});
