import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { serveSite } from '../io/site-server.ts';
import { wholeNumber } from '../options/common.ts';

// A browser keeps work by port, so the same one is always tried first.
const USUAL_PORTS = Array.from({ length: 20 }, (_, offset) => 5173 + offset);

export function addServe(program: Command): void {
  program
    .command('serve', { isDefault: true })
    .description('serve the lab on 127.0.0.1 and print its address')
    .option(
      '--port <number>',
      `the port; 0 takes any free one (default: the first free from ${USUAL_PORTS[0]})`,
      wholeNumber(0, 65_535),
    )
    .allowExcessArguments()
    .action(async ({ port }: { port?: number }, { args }: Command) => {
      // As the default command, this one also receives every mistyped name.
      if (args.length > 0) program.error(`error: unknown command '${args[0]}'`);
      const site = fileURLToPath(new URL(/* @vite-ignore */ '../site', import.meta.url));
      console.log(`Latent Lab is at ${await serveSite(site, port === undefined ? USUAL_PORTS : [port])}`);
      console.error('Press Ctrl-C to stop it.');
    });
}
