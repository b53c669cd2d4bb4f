import { shippedPath } from '../../core/locations';
import { importDefinitions } from '../definitions/transfer';

/** Gives the directory the sample's keys, relationships and access definitions. Those that it has stay as they are. */
export function installSampleDefinitions(): void {
  importDefinitions({ path: shippedPath('profiles', 'sample-definitions.yaml') });
}
