// Words that at least one engine refuses, or reads as something else, when they stand unquoted as a name.
const RESERVED = new Set(
  `add all alter analyze and any array as asc autoincrement before between both by call cascade case cast change
  check collate column commit condition constraint create cross current_date current_time current_timestamp
  current_user cursor database default deferrable delete desc describe distinct div do drop each else end escape
  except exists explain false fetch for foreign from full grant group groups having if ignore in index inner insert
  intersect interval into is isnull join key keys lateral leading left like limit lines load lock long match mod
  natural not nothing notnull null offset on only option or order out outer over partition primary procedure raise
  range rank read references release rename repeat replace return returning right row rows schema select
  session_user set show signal some table then to trailing transaction trigger true union unique update usage use
  user using values when where while window with write`.split(/\s+/),
);

/** Whether a name may be shown to a person without quotes. SQL that kinset runs always quotes. */
export function isPlainName(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name) && !RESERVED.has(name.toLowerCase());
}
