const MOST_COMMANDS = 100;

/** The commands typed so far, for RETRIEVE. They are never stored, since they may hold data. */
export class CommandHistory {
  private commands: string[] = [];
  private position = 0;

  add(command: string): void {
    if (command === '' || /^RETRIEVE$/i.test(command)) return;
    this.commands = [command, ...this.commands.filter((earlier) => earlier !== command)].slice(
      0,
      MOST_COMMANDS,
    );
    this.position = 0;
  }

  /** One further back each time, and round again from the oldest. */
  previous(): string | undefined {
    return this.commands[this.position++ % this.commands.length];
  }
}
