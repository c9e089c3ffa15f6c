import { helpWith } from '../kernel/team.ts';

const receive = helpWith(() => postMessage('joined'));
addEventListener('message', ({ data }) => receive(data));
