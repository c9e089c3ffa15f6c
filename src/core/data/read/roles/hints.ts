import { AMOUNTS, ID, PEOPLE, STARS, THINGS, wordsOf } from '../cells/headers.ts';

/**
 * What a header is about, by its last noun: "review_profilename" is a person, and "customer_city" a detail.
 * A `basket` groups the rows of one visit. A `measure` is a number that may stand for liking; a `detail` never does.
 */
export type Topic = keyof typeof NOUNS;

export interface Hint {
  topic: Topic | null;
  /** What follows the noun. */
  form: 'id' | 'name' | 'bare';
  /** Whether other words come before the noun. */
  qualified: boolean;
}

const NOUNS = {
  person: `${PEOPLE}|e?mail|login|nick|nickname|handle|cardholder|card|taster|diner|traveler|traveller|donor|employee`,
  author: 'author|owner|device|cookie',
  basket:
    'order|transaction|trans|txn|invoice|basket|receipt|bill|ticket|cart|session|visit|playlist|checkout|sale|bestell|bestellung|rechnung|commande|facture|pedido|factura',
  thing: `${THINGS}|sku|title|episode|podcast|dish|material|good|goods|merchandise|barcode|ad|news|page|post|repo|subreddit|attraction`,
  from: 'source|src|from|fromnode|follower|truster|trustor',
  to: 'target|tgt|dst|dest|destination|to|tonode|followee|trustee',
  stars: `${STARS}|points`,
  amount: `${AMOUNTS}|times|visits|hits|streams|scrobbles|downloads`,
  measure:
    'price|cost|total|subtotal|amount|amt|revenue|sales|spend|spent|duration|length|played|watched|ms|msec|sec|secs|seconds|minutes|mins|percent|pct|ratio|progress|preis|prix|precio',
  detail:
    'year|quarter|month|week|weekday|dow|day|daytime|hour|season|period|date|time|store|shop|branch|outlet|till|register|cashier|seller|vendor|supplier|merchant|manufacturer|maker|publisher|brand|category|subcategory|department|dept|aisle|genre|style|type|kind|class|group|segment|tier|level|status|state|country|region|city|town|zip|zipcode|postcode|address|location|lat|latitude|lon|lng|longitude|age|gender|sex|channel|platform|browser|os|ip|agent|language|currency|method|mode|payment|tax|vat|discount|disc|shipping|size|color|colour|version|rank|position|pos|row|line|seq|sequence|flag|tag|comment|text|summary|reason|shelf|url|link|image|phone|avg|average|mean',
};

const SUFFIX = `${ID}|guid|ref|hash|uri|name`;
const IS_SUFFIX = new RegExp(`^(${SUFFIX}|mbid|steamid)$`);
const TOPICS = Object.entries(NOUNS).map(([topic, nouns]) => ({
  topic: topic as Topic,
  pattern: new RegExp(`^(?:${nouns})s?(?<suffix>${SUFFIX})?$`),
}));
/** Numbers about all of an item's users, and counts by name: "avg_rating", "n_plays". */
const LEADING: [Topic, RegExp][] = [
  ['detail', /^(avg|average|mean|imdb|is|has)$/],
  ['amount', /^(n|nb|num|number|times|count|cnt)$/],
];

export function hintOf(header: string): Hint {
  const words = wordsOf(header.replace(/\s*\(.*\)\s*$/, '')).filter((word) => !/^\d+$/.test(word));
  const suffixes: string[] = [];
  while (words.length > 1 && IS_SUFFIX.test(words[words.length - 1])) suffixes.push(words.pop() ?? '');
  const last = words.at(-1) ?? '';
  const noun = TOPICS.find(({ pattern }) => pattern.test(last));
  const suffix =
    suffixes[0] ?? (noun ? noun.pattern.exec(last)?.groups?.suffix : /((?<!pa|val|vo|gr)id|name)$/.exec(last)?.[0]);
  const leading = words.length > 1 && !suffix ? LEADING.find(([, pattern]) => pattern.test(words[0])) : undefined;
  return {
    topic: leading?.[0] ?? noun?.topic ?? null,
    form: suffix === undefined ? 'bare' : suffix === 'name' ? 'name' : 'id',
    qualified: words.length > 1,
  };
}

/** Whether a header names people or their baskets, which a catalogue does not list. */
export function namesPeople(header: string): boolean {
  const { topic, form, qualified } = hintOf(header);
  return (topic === 'person' && !/s$/i.test(header)) || (topic === 'basket' && (form === 'id' || !qualified));
}
