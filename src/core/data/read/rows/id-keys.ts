import { formatCount } from '../../../format.ts';
import { detached } from '../cells/cells.ts';
import { LIMITS, tooLarge } from '../limits.ts';

const PLAIN_NUMBER = /^(0|[1-9]\d{0,8})$/;
const MAX_DIRECT_SLOTS = 1 << 24;

/**
 * Gives each id an int32 key. An id that is a plain number is its own key, so that most files need no look-up and
 * threads need not agree on anything. Other ids count down from -1.
 */
export class IdKeys {
  readonly texts: string[] = [];
  #keys = new Map<string, number>();
  #what: string;

  constructor(what: 'users' | 'items') {
    this.#what = what;
  }

  keyOf(id: string): number {
    if (id.length < 10 && id.charCodeAt(0) <= 57 && PLAIN_NUMBER.test(id)) return Number(id);
    let key = this.#keys.get(id);
    if (key === undefined) {
      const own = detached(id);
      key = -this.texts.push(own);
      this.#keys.set(own, key);
      this.#check(this.texts.length);
    }
    return key;
  }

  /** Rewrites another table's keys as this one's. */
  adopt(keys: Int32Array, texts: readonly string[]): void {
    if (texts.length === 0) return;
    const own = Int32Array.from(texts, (text) => this.keyOf(text));
    for (let row = 0; row < keys.length; row++) if (keys[row] < 0) keys[row] = own[~keys[row]];
  }

  /** Rewrites keys as indices into the ids that it returns. */
  toIndices(keys: Int32Array): string[] {
    const ids: string[] = [];
    const add = (key: number): number => {
      this.#check(ids.length + 1);
      return ids.push(key < 0 ? this.texts[~key] : String(key));
    };
    const offset = this.texts.length;
    // Each holds an index plus one. Pages of the array that are never touched cost no memory.
    const direct = new Int32Array(offset + Math.min(MAX_DIRECT_SLOTS, 1024 + keys.length * 8));
    const large = new Map<number, number>();
    for (let row = 0; row < keys.length; row++) {
      const key = keys[row];
      if (key + offset < direct.length) {
        direct[key + offset] ||= add(key);
        keys[row] = direct[key + offset] - 1;
      } else {
        if (!large.has(key)) large.set(key, add(key));
        keys[row] = (large.get(key) ?? 0) - 1;
      }
    }
    return ids;
  }

  #check(count: number): void {
    if (count > LIMITS.ids) throw tooLarge(`There are more than ${formatCount(LIMITS.ids)} ${this.#what}`);
  }
}
