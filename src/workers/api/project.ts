import { readProject, writeProject } from '../../core/files/project-file.ts';

export const projectApi = { readProject, writeProject };
