import { notifyError } from '../../state/notices.ts';
import { download } from '../../ui/download.ts';

export function saveProject(): void {
  import('../../state/project.ts')
    .then(({ projectFile }) => projectFile())
    .then((file) => download(`latent-lab-${new Date().toISOString().slice(0, 10)}.latent-project`, file), notifyError);
}
