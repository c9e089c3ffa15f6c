// The public entry as Node gets it: the same functions, with the disk and threads behind them.
import { platform } from '../core/library/platform.ts';
import { NODE_PLATFORM } from './platform.ts';

Object.assign(platform, NODE_PLATFORM);

export * from '../core/index.ts';
