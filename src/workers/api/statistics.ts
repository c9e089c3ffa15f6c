import { type DatasetRef, readDataset } from '../../core/data/dataset-file.ts';
import { type DatasetStatistics, describeDataset } from '../../core/data/statistics.ts';

export const statisticsApi = {
  describe: async (data: DatasetRef): Promise<DatasetStatistics> => describeDataset(await readDataset(data.blob)),
};
