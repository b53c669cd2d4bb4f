import { hashOf } from '../text-hash';

const MOST_HASHES = 1 << 23;

/** Finds out whether keys that nothing keeps unique are so: they rise, or their hashes all differ. */
export class KeyWatch {
  private last = '';
  private isRising = true;
  private hashes = new Float64Array(1 << 16);
  private count = 0;

  add(key: string): void {
    this.isRising &&= key > this.last;
    this.last = key;
    if (this.count === this.hashes.length && this.count < MOST_HASHES) {
      const larger = new Float64Array(this.count * 2);
      larger.set(this.hashes);
      this.hashes = larger;
    }
    if (this.count < MOST_HASHES) this.hashes[this.count] = hashOf([key]);
    this.count++;
  }

  get hasGivenUp(): boolean {
    return !this.isRising && this.count > MOST_HASHES;
  }

  get areUnique(): boolean {
    if (this.isRising || this.hasGivenUp) return this.isRising;
    const sorted = this.hashes.subarray(0, this.count).sort();
    return sorted.every((hash, place) => hash !== sorted[place + 1]);
  }
}
