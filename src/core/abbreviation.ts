/** Whether a word spells a keyword, whose capitals are its shortest abbreviation. */
export function abbreviates(word: string, keyword: string): boolean {
  const shortest = keyword.toUpperCase() === keyword ? keyword.length : keyword.search(/[a-z]/);
  return word.length >= shortest && keyword.toUpperCase().startsWith(word.toUpperCase());
}
