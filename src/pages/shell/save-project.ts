import { notifyError } from '../../state/app/notices.ts';
import { download } from '../../ui/download.ts';

export function saveProject(): void {
  import('../../state/work/project.ts')
    .then(({ projectFile }) => projectFile())
    .then(
      (file) => file && download(`latent-lab-${new Date().toISOString().slice(0, 10)}.latent-project`, file),
      notifyError,
    );
}
