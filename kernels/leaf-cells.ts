// AssemblyScript: steps through two leaf pages of SQLite tables in the order of their rowids, and notes each rowid whose
// record is not the same bytes in both. src/sources/sqlite/stored-rows.ts lays out the memory, and reads the pages.

/** Where one of the two tables stands. Page 0 means that it has no more rows. */
@unmanaged
class Place {
  page: usize;
  next: i32;
  cells: i32;
  /** A longer record goes on in other pages. */
  longestLocal: i32;
}

const LEAF_HEADER = 8;

let equal: f64 = 0;
let cursor: usize = 0;

export function equalRows(): f64 {
  return equal;
}

function varint(): i64 {
  let value: i64 = 0;
  for (let count = 0; count < 8; count++) {
    const byte = load<u8>(cursor++);
    value = (value << 7) | (byte & 0x7f);
    if (byte < 0x80) return value;
  }
  return (value << 8) | load<u8>(cursor++);
}

function cellAt(place: Place): usize {
  return place.page + bswap<u16>(load<u16>(place.page + LEAF_HEADER + 2 * place.next));
}

function areSame(one: usize, other: usize, length: i32): bool {
  let at = 0;
  for (; at + 8 <= length; at += 8) if (load<u64>(one + at) != load<u64>(other + at)) return false;
  for (; at < length; at++) if (load<u8>(one + at) != load<u8>(other + at)) return false;
  return true;
}

/** Goes on until a page is used up. The rowids go to `noted`, and the end of them is returned. */
export function merge(one: Place, other: Place, noted: usize): usize {
  while ((one.page == 0 || one.next < one.cells) && (other.page == 0 || other.next < other.cells)) {
    let length: i64 = -1;
    let otherLength: i64 = -1;
    let rowid: i64 = 0;
    let otherRowid: i64 = 0;
    if (one.page != 0) {
      cursor = cellAt(one);
      length = varint();
      rowid = varint();
    }
    const record = cursor;
    if (other.page != 0) {
      cursor = cellAt(other);
      otherLength = varint();
      otherRowid = varint();
    }
    const takesOne = one.page != 0 && (other.page == 0 || rowid <= otherRowid);
    const takesOther = other.page != 0 && (one.page == 0 || otherRowid <= rowid);
    const isLocal = length <= min(one.longestLocal, other.longestLocal);
    if (takesOne && takesOther && length == otherLength && isLocal && areSame(record, cursor, <i32>length)) {
      equal++;
    } else {
      store<i64>(noted, takesOne ? rowid : otherRowid);
      noted += 8;
    }
    if (takesOne) one.next++;
    if (takesOther) other.next++;
  }
  return noted;
}
