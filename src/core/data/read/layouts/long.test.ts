import { describe, expect, it } from 'vitest';
import { loadContents, triplesOf } from '../../../../testing/load.ts';
import { toCsv } from '../../../files/csv.ts';

const read = async (...given: Parameters<typeof loadContents>): Promise<string[]> =>
  triplesOf((await loadContents(...given)).dataset);
const warningsOf = async (text: string): Promise<string> =>
  (await loadContents(text)).report.notes.flatMap(({ level, text }) => (level === 'warning' ? text : [])).join(' ');

const ROWS = [
  [11, 21, 4.5],
  [11, 1022, 3],
  [12, 21, 1],
  [12, 23, 5],
];
const CLEAN = ROWS.map((row) => row.join(' '));
const lines = (write: (user: number, item: number, value: number, at: number) => string): string =>
  ROWS.map(([user, item, value], at) => `${write(user, item, value, at)}\n`).join('');
const BODY = lines((u, i, v) => `${u},${i},${v}`);

describe('one rating on each line', () => {
  it.each(
    Object.entries({
      'no header': BODY,
      'columns in another order': `Rating,Movie ID,USER\n${lines((u, i, v) => `${v},${i},${u}`)}`,
      'a title and export details': `Our ratings,,\nExported,2024-01-01,\n,,\nuser,item,rating\n${BODY}`,
      'comments and empty rows': `# made by a script\nuser,item,rating\n\n${BODY},,\n# the end\n`,
      'a line that tells Excel the separator': `sep=;\nuser;item;rating\n${BODY.replaceAll(',', ';').replace('.', ',')}`,
      'two files end to end': `user,item,rating\n${BODY.replace('12,21', 'user,item,rating\n12,21')}`,
      'pandas’ index': `,user_id,item_id,rating\n${lines((u, i, v, at) => `${at},${u},${i},${v}`)}`,
      'R’s row names': `"user","item","rating"\n${lines((u, i, v, at) => `"${at + 1}",${u},${i},${v}`)}`,
      'a database’s column names': `r.fk_movie_id,r.user_id,rating_val\n${lines((u, i, v) => `${i},${u},${v}`)}`,
      'a name and a title': `Name,Title,Rating\n${BODY}`,
      'a header in a comment': `# item user rating\n${lines((u, i, v) => `${i} ${u} ${v}`)}`,
      'headers in Chinese': `电影,用户,评分\n${lines((u, i, v) => `${i},${u},${v}`)}`,
      'ids as floats': `user,item,rating\n${lines((u, i, v) => `${u}.0,${i}.0,${v}`)}`,
      'ids with thousands marked': `user;item;rating\n${lines((u, i, v) => `${u};${i.toLocaleString('de')};${v}`)}`,
      'NumPy’s savetxt': lines((...row) =>
        row
          .slice(0, 3)
          .map((number) => number.toExponential(3).replace('e+', `${'0'.repeat(15)}e+0`))
          .join(' '),
      ),
      'values with words': `user,item,rating\n11,21,4½\n11,1022,3 stars\n12,21,1/5\n12,23,★★★★★\n`,
      'a Markdown table in a fence': `\`\`\`\n| user | item | rating |\n|---|---|---|\n${lines((u, i, v) => `| ${u} | ${i} | ${v} |`)}\`\`\`\n`,
      'psql’s output': ` user | item | rating\n------+------+-------\n${lines((u, i, v) => ` ${u} | ${i} | ${v}`)}(4 rows)\n`,
      'Matrix Market': `%%MatrixMarket matrix coordinate real general\n12 1022 4\n${BODY.replaceAll(',', ' ')}`,
      'Netflix blocks': '21:\n11,4.5,2005-09-06\n12,1,2005-09-07\n23:\n12,5,2005-09-06\n1022:\n11,3,2005-09-06\n',
      'a time in the middle': lines((u, i, v, at) => `${u}\t${1_600_000_000 + at}\t${i}\t${v}`),
      'merged cells': 'user,item,rating\n11,21,4.5\n,1022,3\n12,21,1\n,23,5\n',
    }),
  )('reads %s as the clean file', async (_, text) => {
    const { dataset, report } = await loadContents(text);
    expect(triplesOf(dataset)).toEqual(CLEAN);
    expect(report.skipped).toBe(0);
  });

  it('reads columns lined up with gaps, whose cells hold spaces', async () => {
    expect(await read('Ann  The Matrix  5\nBob  The Matrix  4\nBob  Up          2\n')).toEqual([
      'Ann The Matrix 5',
      'Bob The Matrix 4',
      'Bob Up 2',
    ]);
  });

  it('keeps ids apart and as typed', async () => {
    const ids = ['007', '1234567890123456788', '1234567890123456789', '7', 'NA', '__proto__', 'constructor'];
    const { dataset } = await loadContents(`user,item,rating\n${ids.map((id) => `${id},${id},3\n`).join('')}`);
    expect([dataset.userIds, dataset.itemIds]).toEqual([ids, ids]);
  });

  it('does not take users who rate once each, in order, for row numbers', async () => {
    expect(await read('1,7,4,1600000000\n2,7,3,1600000001\n3,8,5,1600000002\n')).toEqual(['1 7 4', '2 7 3', '3 8 5']);
  });

  it('does not take ISBNs for times', async () => {
    expect(await read('1,1558746218,5\n1,1558744150,3\n2,1558746218,4\n')).toHaveLength(3);
  });

  it('reads the lab’s own exports back unchanged', async () => {
    const ids = ['=SUM(A1)', '+1', '-x', '-5', '@home', "'=quoted", '="x"', "'plain", 'a,"b"', 'a;b', 'two\nlines'];
    const { dataset } = await loadContents(toCsv([['user', 'item', 'rating'], ...ids.map((id) => [id, id, -2.5])]));
    expect(triplesOf(dataset).sort()).toEqual(ids.map((id) => `${id} ${id} -2.5`).sort());
  });

  it('keeps the latest of a repeated rating, and counts it', async () => {
    const { dataset, report } = await loadContents('user,item,rating,time\n1,1,5,200\n1,1,2,100\n2,1,3,50\n');
    expect([triplesOf(dataset), report.duplicates]).toEqual([['1 1 5', '2 1 3'], 1]);
  });

  it('gives the line, column and value of each bad row, and reads the rest', async () => {
    const { dataset, report } = await loadContents(
      `user,item,rating\n${BODY}13,21,good\n,21,3\n14,"21,3\n#15,21,3\n${'16,23,2\n'.repeat(20)}`,
    );
    expect(triplesOf(dataset)).toEqual(expect.arrayContaining(['16 23 2', '11 21 4.5']));
    expect(report.skippedByCause.map(({ cause, rows: [{ line, detail }] }) => [cause, line, detail])).toEqual([
      ['The value is not a number', 6, '"rating" is "good"'],
      ['No user', 7, '"user" is empty'],
      ['A quote is not closed', 8, '"item" is ""21"'],
      ['Commented out', 9, 'it starts with #'],
    ]);
  });
});

describe('times', () => {
  it.each([
    '1600000020',
    '1600000020000',
    '1600000020000000',
    '2020-09-13 12:27',
    '2020-09-13T14:27:00+02:00',
    '13/09/2020 12:27',
    '9/13/2020 12:27:00 PM',
    '13.09.2020 12:27:00',
    '"Sep 13, 2020 12:27"',
    '44087.51875',
  ])('reads %s', async (time) => {
    const { dataset } = await loadContents(`user,item,rating,date\n1,1,4,${time}\n2,1,3,${time}\n`);
    expect(dataset.times?.[0]).toBe(1_600_000_020);
  });

  it('lets a date far down the file settle the order', async () => {
    const rows = Array.from({ length: 3000 }, (_, at) => `${at},1,4,01/02/2020\n`).join('');
    const { dataset } = await loadContents(`user,item,rating,date\n${rows}9999,1,4,25/02/2020\n`);
    expect(dataset.times?.[0]).toBe(Date.UTC(2020, 1, 1) / 1000);
  });
});

describe('logs and exports', () => {
  it.each<[string, string, string[]]>([
    [
      'an event log',
      'timestamp,visitorid,event,itemid,transactionid\n1433221332117,1,view,7,\n1433221332118,1,addtocart,7,\n1433221332119,1,transaction,7,40\n1433221332120,2,view,8,\n',
      ['1 7 9', '2 8 1'],
    ],
    [
      'purchases with no header',
      '1433221332;u1;AB123CD45EFGHIJ-678\n1433221333;u1;AB123CD45EFGHIJ-678\n1433221334;u2;AB123CD45EFGHIJ-679\n',
      ['u1 AB123CD45EFGHIJ-678 2', 'u2 AB123CD45EFGHIJ-679 1'],
    ],
    [
      'a shop’s order lines',
      'Name,Email,Total,Created at,Lineitem quantity,Lineitem name,Lineitem price,Lineitem sku\n#1001,a@x.test,9,2024-03-01 10:00:00 -0500,2,Blue mug,4.5,MUG\n#1002,a@x.test,9,2024-03-02 10:00:00 -0500,1,Blue mug,4.5,MUG\n#1003,b@x.test,3,2024-03-02 10:00:00 -0500,1,Red cup,3,CUP\n',
      ['a@x.test MUG 3', 'b@x.test CUP 1'],
    ],
    [
      'web analytics',
      'event_date,event_timestamp,event_name,user_pseudo_id,item_id\n20210131,1612069510766593,view_item,10.42,9\n20210131,1612069510766594,purchase,10.42,9\n',
      ['10.42 9 6'],
    ],
    [
      'baskets with flags beside them',
      'order_id,product_id,add_to_cart_order,reordered\n2,31,1,0\n2,32,2,1\n3,31,1,1\n',
      ['2 31 1', '2 32 1', '3 31 1'],
    ],
    [
      'events of which some have a price',
      'user,item,event,value\n1,7,view,\n1,7,purchase,24.99\n2,7,view,\n',
      ['1 7 6', '2 7 1'],
    ],
    ['true and false', 'user,item,liked\n1,1,TRUE\n1,2,FALSE\n2,2,TRUE\n', ['1 1 1', '2 2 1']],
    [
      'a user and their items on each line',
      '0 11 12 13\n1 12\n2 11 14\n3 13 14 15\n4 15\n',
      '0 11,0 12,0 13,1 12,2 11,2 14,3 13,3 14,3 15,4 15'.split(',').map((pair) => `${pair} 1`),
    ],
    [
      'a basket on each line',
      'milk,jam\ntea,milk,jam\njam\nmilk,tea\ntea\n',
      '1 jam,1 milk,2 jam,2 milk,2 tea,3 jam,4 milk,4 tea,5 tea'.split(',').map((pair) => `${pair} 1`),
    ],
  ])('reads %s as implicit', async (_, text, expected) => {
    const { dataset } = await loadContents(text);
    expect([dataset.feedback, triplesOf(dataset)]).toEqual(['implicit', expected]);
  });

  it('reads Letterboxd’s export as one person, and tells remakes apart', async () => {
    const text =
      'Date,Name,Year,Letterboxd URI,Rating\n2024-01-02,Dune,1984,https://boxd.it/a,2.5\n2024-01-03,Dune,2021,https://boxd.it/b,4\n';
    expect(await read({ 'ann.csv': text })).toEqual(['ann Dune (1984) 2.5', 'ann Dune (2021) 4']);
  });

  it('reads IMDb’s export by "Your Rating", without its series', async () => {
    const { dataset, report } = await loadContents({
      'ann.csv':
        'Const,Your Rating,Date Rated,Title,URL,Title Type,IMDb Rating,Runtime (mins),Year,Genres\ntt0133093,9,2024-01-02,The Matrix,u,Movie,8.7,136,1999,"Action, Sci-Fi"\ntt0903747,10,2024-01-03,Breaking Bad,u,TV Series,9.5,49,2008,Crime\n',
    });
    expect([triplesOf(dataset), report.skipped]).toEqual([['ann tt0133093 9'], 1]);
    expect(dataset.catalogue?.[0]).toMatchObject({ title: 'The Matrix', year: 1999, genres: ['Action', 'Sci-Fi'] });
  });

  it('does not name an item after a review', async () => {
    const { dataset } = await loadContents('user,item,rating,title\n1,7,5,Great buy\n2,7,1,Broke at once\n');
    expect(dataset.catalogue).toBeNull();
  });
});

describe('what cannot be known is named', () => {
  const many = (value: (at: number) => number): string =>
    `user,item,rating\n${Array.from({ length: 200 }, (_, at) => `${at % 20},${at},${value(at)}\n`).join('')}`;
  it.each([
    ['the order of a date', 'user,item,rating,date\n1,1,4,01/02/2020\n', 'day or the month'],
    ['the roles with no header', BODY, 'column 1 is the user'],
    ['a marker of 99', many((at) => (at % 9 ? 1 + (at % 5) : 99)), '99 was taken to mean "not rated"'],
    ['a -1', many((at) => (at % 9 ? 1 + (at % 5) : -1)), '-1 comes 23 times'],
    ['a flood of zeros', many((at) => (at % 2 ? 1 + (at % 5) : 0)), '100 of the values (50%) are 0'],
    ['a slip', many((at) => (at === 7 ? 55 : 1 + (at % 5))), 'also 55'],
    ['a mark that may be for thousands', 'user,item,plays\n1,1,"1,234"\n2,1,7\n', 'decimals or for thousands'],
    ['ids that a spreadsheet rounded', 'user,item,rating\n1,9.78E+12,4\n', 'A spreadsheet has rounded'],
    ['ids typed in two ways', 'user,item,rating\nAnn,Up,4\nann,Heat,3\n', '"Ann" and "ann"'],
  ])('%s', async (_, text, words) => expect(await warningsOf(text)).toContain(words));

  it('says nothing of a plain file', async () => {
    expect((await loadContents(many((at) => 1 + (at % 5)))).report.notes).toEqual([]);
  });
});

describe('what is not ratings is refused', () => {
  const rows = (write: (at: number) => string): string => Array.from({ length: 9 }, (_, at) => write(at)).join('\n');
  it.each<[string, string | Uint8Array, string]>([
    ['an empty file', '', 'is empty'],
    ['blank lines', '\n \n', 'has no rows'],
    ['a header alone', 'user,item,rating\n', 'only a header'],
    ['a picture', Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10), 'is a picture'],
    ['Python’s tuples', '(1, 2, 3.0)\n(1, 3, 4.0)\n', 'Python’s printed values'],
    ['a web page', '<!DOCTYPE html><p>Not found', 'a web page'],
    ['a letter', 'Dear Ann,\nthank you for the 3 books, they were great.\nSee you soon, I hope.\n', 'No ratings'],
    ['measurements', `date,heat,wind\n${rows((at) => `2024-01-1${at},15.${at},21.${at}`)}`, 'No ratings'],
    ['contacts', `name,email,age\n${rows((at) => `P${at},p${at}@x.test,2${at}`)}`, 'No ratings'],
    ['settings', '{"name": "x", "version": "1.0", "needs": {"a": "1.2"}}', 'No ratings'],
    [
      'a catalogue with averages',
      `anime_id,name,rating,members\n${rows((at) => `${at},S ${at},8.${at}1,20${at}`)}`,
      'is a catalogue',
    ],
  ])('%s', async (_, contents, words) => {
    await expect(loadContents({ 'file.csv': contents })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining(words),
    });
  });
});
