import { shippedPath } from '../../core/locations';
import { importDefinitions } from '../definitions/transfer';
import { installSampleFiles } from './sample-files';

/** Gives the directory the sample's definitions. Those that it has stay as they are. */
export function installSampleDefinitions(): void {
  importDefinitions({ path: shippedPath('profiles', 'sample-definitions.yaml') });
  installSampleFiles();
}
