import type { ServerAddress } from './address';

/** Passwords that worked, by URL, for this process's further connections. They are never written anywhere. */
const passwords = new Map<string, string>();

const accountOf = ({ family, host, port, user }: ServerAddress): string =>
  JSON.stringify([family, host, port, user]);

/** The password that this process has used for a server, to hand to a job. */
export function passwordFor(address: ServerAddress): string | undefined {
  return address.password ?? passwords.get(accountOf(address));
}

export function rememberPassword(address: ServerAddress, password: string): void {
  passwords.set(accountOf(address), password);
}
