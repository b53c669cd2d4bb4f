/** 52 bits of some texts. */
export function hashOf(texts: readonly (string | null)[]): number {
  let [high, low] = [0x811c9dc5, 0x9e3779b9];
  for (const given of texts) {
    const text = given ?? '';
    for (let at = 0; at <= text.length; at++) {
      const unit = at < text.length ? text.charCodeAt(at) : 0xffff;
      high = Math.imul(high ^ unit, 0x01000193);
      low = Math.imul(low ^ unit, 0x85ebca6b) ^ (low >>> 13);
    }
  }
  return (high >>> 0) * 0x100000 + (low >>> 12);
}
