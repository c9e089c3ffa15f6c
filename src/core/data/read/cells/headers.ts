import type { ItemKind } from '../../dataset.ts';
import type { Role } from '../report.ts';

export type HeaderRole = Role | 'year' | 'genres' | 'kind' | 'imdb' | 'tmdb' | 'id';

/** "User-ID", "user_id:token" and "userId" all become "userid". */
export const plainHeader = (header: string): string =>
  header
    .slice(0, 200)
    .replace(/:(token|float)(_seq)?\s*$|\s*[([][^)\]]*[)\]]\s*$/g, '')
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');

export const ID = '(id|ids|no|nr|num|number|code|key|idx|index|uuid)';
export const PEOPLE =
  'user|customer|cust|visitor|reviewer|member|client|person|student|rater|viewer|listener|reader|buyer|shopper|account|respondent|participant|critic|player|profile|subscriber|usuario|utilisateur|benutzer|nutzer|kunde|kunden|utente|gebruiker|cliente|household|consumer|purchaser|borrower|voter|learner|guest|patron|пользователь|用户|ユーザー'.normalize(
    'NFD',
  );
export const THINGS =
  'item|movie|film|product|prod|book|song|track|artist|anime|game|joke|article|video|show|business|recipe|course|album|app|content|stock|listing|restaurant|place|pelicula|produit|produkt|producto|artikel|livre|buch|libro|lineitem|produto|prodotto|filme|hotel|beer|wine|poi|venue|фильм|товар|电影|商品|物品|映画';
export const STARS =
  'rating|ratings|stars?|score|overall|grade|vote|mark|rate|note|bewertung|valoracion|puntuacion|nota|voto|avaliacao|valutazione|оценка|评分|評価';
export const AMOUNTS =
  '[a-z]*(quantity|qty)(ordered|purchased|sold)?|(play|view|click|purchase|listen|visit)counts?|counts?|cnt|plays?|listens?|weight|clicks?|views?|purchases?|units(sold)?|hours|playtime|frequency|freq|interactions|menge|anzahl|cantidad|quantite';

/** For each role, the headers that name it, the surest first. */
const VOCABULARY: [HeaderRole, string[]][] = [
  [
    'user',
    [
      `(${PEOPLE})${ID}|id(${PEOPLE})|uid`,
      `(${PEOPLE})s?(name)?|who`,
      `(${PEOPLE})?e?mailaddress|(${PEOPLE})?email|sessionid|session|yourname|responseid`,
    ],
  ],
  [
    'item',
    [
      `(${THINGS})${ID}|id(${THINGS})|iid|mid|(${THINGS}|variant)?sku|asin|parentasin|t?const`,
      `(${THINGS})s?|isbn(10|13)?|upc|ean`,
    ],
  ],
  [
    'value',
    [
      `(your|my|user)(${STARS})`,
      `(${THINGS}|star|review)?(${STARS})(val|value|given)?`,
      AMOUNTS,
      'value|val|preference|pref|label|liked?',
    ],
  ],
  [
    'time',
    [
      '(unix)?timestamp(ms)?|daterated|ratedat|unixreviewtime|(rating|review|event|invoice|order|purchase|transaction)(date|time|timestamp)',
      'time|date|datetime|ts|when|created(at)?|day|datum|fecha|zeit|zeitstempel|horodateur|bestelldatum|tdat',
    ],
  ],
  ['event', ['event(type|name)?|action(type)?|behaviou?r(type)?|interaction(type)?|activity']],
  [
    'title',
    [
      `(${THINGS}|primary)?title|titre|titel|titulo|titolo|(${THINGS})name`,
      'name|originaltitle',
      `(${THINGS})?description|bezeichnung`,
    ],
  ],
  [
    'year',
    [
      '(release|start|movie|film|(original)?publication)?year|yearof(release|publication)|jahr|annee|ano',
      'releasedate|released',
    ],
  ],
  ['genres', ['genres?|categor(y|ies)|class|generos?']],
  ['kind', ['titletype']],
  ['imdb', ['imdb(id|url|link)?']],
  ['tmdb', ['tmdb(id)?']],
  ['id', ['id']],
];

const PATTERNS = VOCABULARY.flatMap(([role, patterns]) =>
  patterns.map((pattern, doubt) => ({ role, doubt, pattern: new RegExp(`^(${pattern})$`) })),
);

/** A database's "orders.product_id". */
const QUALIFIED = /^\w+\.(\w+)$/;
/** Ids with other words around them: "fk_movie_id", "user_pseudo_id". */
const WORDED_IDS: [HeaderRole, RegExp][] = [
  ['user', new RegExp(`\\b(${PEOPLE}) ((pseudo|unique|anonymous|hashed) )?(id|uuid)$`)],
  ['item', new RegExp(`\\b(${THINGS}) ((unique|variant) )?(id|uuid)$`)],
];

/** "fk_movieId" is "fk", "movie" and "id". */
export const wordsOf = (header: string): string[] =>
  header
    .slice(0, 200)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\d]+/gu) ?? [];

/** `doubt` is 0 for the surest headers of a role. */
export function meaningOf(header: string): { role: HeaderRole; doubt: number } | undefined {
  if (!/[^\d\s.,:|-]/.test(header)) return undefined;
  const plain = plainHeader(header);
  const exact = PATTERNS.find(({ pattern }) => pattern.test(plain));
  if (exact) return exact;
  const column = QUALIFIED.exec(header)?.[1];
  const inner = column ? meaningOf(column) : undefined;
  if (inner && inner.role !== 'id' && inner.role !== 'title') return { role: inner.role, doubt: inner.doubt + 5 };
  const words = wordsOf(header).join(' ');
  const role = WORDED_IDS.find(([, pattern]) => pattern.test(words))?.[0];
  return role && { role, doubt: 10 };
}

export const roleOf = (header: string): HeaderRole | undefined => meaningOf(header)?.role;

/** The columns whose headers name that role, the surest first. */
export function columnsNamed(names: readonly string[], role: HeaderRole): number[] {
  return names
    .map((name, column) => ({ column, ...meaningOf(name) }))
    .filter((meaning) => meaning.role === role)
    .sort((a, b) => (a.doubt ?? 0) - (b.doubt ?? 0))
    .map(({ column }) => column);
}

export const namesStars = (header: string): boolean =>
  new RegExp(`(${STARS})(val|value|given)?$`).test(plainHeader(header));
export const namesOwnRating = (header: string): boolean => /^(your|my)/.test(plainHeader(header)) && namesStars(header);
export const namesAmount = (header: string): boolean => new RegExp(`^(${AMOUNTS})$`).test(plainHeader(header));

const KINDS: [ItemKind, RegExp][] = [
  ['film', /movie|film|imdb|letterboxd|pelicula/],
  ['book', /book|isbn/],
  ['song', /song|track/],
  ['artist', /artist/],
  ['joke', /joke/],
  ['product', /produ[ck]t|produit|stockcode|sku$|asin$|invoice/],
];

export function kindNamed(headers: readonly string[]): ItemKind | undefined {
  for (const header of headers) {
    const kind = KINDS.find(([, pattern]) => pattern.test(plainHeader(header)));
    if (kind) return kind[0];
  }
  return undefined;
}
