import { shippedPath } from '../../core/locations';
import { importDefinitions } from '../definitions/transfer';
import { installSampleFiles } from './sample-files';
import { installSampleTwin } from './sample-twin';

/** Gives the directory the sample's definitions. Those that it has stay as they are. */
export function installSampleDefinitions(sample?: string): void {
  importDefinitions({ path: shippedPath('profiles', 'sample-definitions.yaml') });
  installSampleFiles();
  if (sample !== undefined) installSampleTwin(sample);
}
