import { faker } from '@faker-js/faker/locale/en';
import { itemAt } from '../../core/errors';
import { CATEGORIES, DISTRICTS, SHIPPING_NOTES, SHOP_KINDS, TITLE_ENDS, TITLE_STARTS } from './vocabulary';

export type SampleValue = string | number | null;
export type AddRow = (table: string, ...values: SampleValue[]) => void;

const SEED = 1987;
const FIRST_DAY = Date.UTC(2019, 0, 1);
const DAYS = 7 * 365;
const DAY_MS = 86_400_000;
const SELLERS_PER_DISTRICT = 3;

export const FIRST_ORDER = 1001;
export const MOST_ORDERS_PER_CUSTOMER = 9;

const between = (min: number, max: number): number => faker.number.int({ min, max });
const oneOf = <T>(items: readonly T[]): T => itemAt(items, between(0, items.length - 1));
const sometimes = <T>(percent: number, make: () => T): T | null =>
  between(1, 100) <= percent ? make() : null;
const digits = (number: number, width: number): string => String(number).padStart(width, '0');
const money = (cents: number): string => `${Math.floor(cents / 100)}.${digits(cents % 100, 2)}`;
const timestamp = (ms: number): string => new Date(ms).toISOString().slice(0, 19).replace('T', ' ');
const someDay = (): number => FIRST_DAY + between(0, DAYS) * DAY_MS;
const mailName = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');

// 555-01xx numbers, example domains and identity numbers that begin with 9 belong to nobody.
const phone = (areaCode: string): string => `${areaCode}-555-01${digits(between(0, 99), 2)}`;
const nationalId = (): string =>
  `9${digits(between(0, 99), 2)}-${digits(between(1, 49), 2)}-${digits(between(1, 9999), 4)}`;

/** Five characters: digits up to 99999, then A0000 onwards in base 36. */
function customerId(number: number): string {
  return number < 100_000 ? digits(number, 5) : (10 * 36 ** 4 + number - 100_000).toString(36).toUpperCase();
}

function address(district: (typeof DISTRICTS)[number]): { values: SampleValue[]; areaCode: string } {
  const [city = '', state = '', postalCode = '', areaCode = ''] = oneOf(district.towns).split(',');
  const street = `${between(1, 2400)} ${faker.person.lastName().split('-')[0] ?? ''} ${oneOf(['St', 'Ave', 'Rd', 'Way'])}`;
  const unit = sometimes(30, () => `Suite ${between(1, 40)}`);
  const locality = sometimes(25, () => oneOf(['Downtown', 'Old Town', 'Riverside', 'Midtown']));
  const plus4 = sometimes(60, () => digits(between(1, 9999), 4));
  return { values: [street, unit, locality, city, state, 'US', postalCode, plus4], areaCode };
}

function addLookups(add: AddRow): void {
  DISTRICTS.forEach(({ id }, index) => add('STATE_LOOKUP', digits((index + 1) * 10, 3), id));
  for (let age = 18; age <= 80; age++) {
    add('MALE_RATES', age, 120 + (age - 17) ** 2 * 3);
    add('FEMALE_RATES', age, 100 + (age - 17) ** 2 * 2);
  }
}

function addSellers(add: AddRow): void {
  for (const { id, territory, towns } of DISTRICTS) {
    for (let number = 1; number <= SELLERS_PER_DISTRICT; number++) {
      const sex = faker.person.sexType() === 'female' ? 'female' : 'male';
      const [first, last] = [faker.person.firstName(sex).slice(0, 15), faker.person.lastName().slice(0, 15)];
      const person = [
        first,
        last,
        'US',
        nationalId(),
        phone(oneOf(towns).slice(-3)),
        between(23, 64),
        sex === 'male' ? 'M' : 'F',
      ];
      const mail = `${mailName(first)}.${mailName(last)}@example.com`;
      add('SALES', id + digits(number, 4), ...person, territory, mail, number === 1 ? null : `${id}0001`);
    }
  }
}

function addItems(add: AddRow): { id: string; cents: number }[] {
  const titles = faker.helpers.shuffle(
    TITLE_STARTS.flatMap((start) => TITLE_ENDS.map((end) => `${start} ${end}`)),
  );
  const categories = Object.entries(CATEGORIES);
  return titles.map((title, index) => {
    const [code, category] = itemAt(categories, index % categories.length);
    const item = {
      id: code + digits(Math.floor(index / categories.length) + 1, 3),
      cents: between(7, 29) * 100 + oneOf([0, 50, 99]),
    };
    add(
      'ITEMS',
      item.id,
      title,
      category,
      code === 'CH' ? 'G' : oneOf(['PG', 'PG13', 'R']),
      money(item.cents),
      between(0, 400),
    );
    return item;
  });
}

/** Generates a film wholesaler's data. The same number of customers always gives the same rows. */
export class SampleRows {
  private readonly items: { id: string; cents: number }[];
  private nextOrder = FIRST_ORDER;
  private nextShipTo = 1;
  private nextInstruction = 10_001;

  constructor(private readonly add: AddRow) {
    faker.seed(SEED);
    addLookups(add);
    addSellers(add);
    this.items = addItems(add);
  }

  /** Adds a customer with its orders, details and shipping addresses. */
  addCustomer(number: number): void {
    const id = customerId(number);
    const district = oneOf(DISTRICTS);
    const seller = district.id + digits(between(1, SELLERS_PER_DISTRICT), 4);
    const name = `${faker.person.lastName().split('-')[0] ?? ''} ${oneOf(SHOP_KINDS)}`;
    const { values: place, areaCode } = address(district);
    // Every twentieth customer has yet to order.
    const sales = this.addOrders(id, seller, number % 20 === 0 ? 0 : between(2, MOST_ORDERS_PER_CUSTOMER));
    const contact = [sometimes(90, () => `orders@${mailName(name)}.example`), phone(areaCode)];
    const issuer = oneOf(['Visa', 'Mastercard']);
    const card = [
      faker.finance.creditCardNumber(issuer === 'Visa' ? '4##############L' : '5[1-5]#############L'),
      issuer,
      digits(between(1, 12), 2) + String(between(27, 31)),
      digits(between(0, 999), 3),
    ];
    const licence = sometimes(50, () => `${String(place[4])}${between(1e7, 1e8 - 1)}`);
    const history = sometimes(
      30,
      () => `${timestamp(someDay()).slice(0, 10)} card registered\nLimit raised to ${between(2, 9)}000`,
    );
    this.add(
      'CUSTOMERS',
      id,
      name,
      ...place,
      ...contact,
      money(sales),
      seller,
      'US',
      nationalId(),
      ...card,
      licence,
      history,
    );
    for (let count = between(0, 2); count > 0; count--) this.addShipTo(id, district);
  }

  /** Returns the value, in cents, of the orders in the last year. */
  private addOrders(customer: string, seller: string, count: number): number {
    let sales = 0;
    for (const day of Array.from({ length: count }, someDay).sort((a, b) => a - b)) {
      const order = this.nextOrder++;
      const placed = day + between(8 * 3600, 18 * 3600) * 1000;
      const shipDate = timestamp(day + between(1, 6) * DAY_MS)
        .slice(0, 10)
        .replaceAll('-', '');
      const freight = sometimes(92, () => money(between(450, 4999)));
      this.add(
        'ORDERS',
        order,
        customer,
        timestamp(day),
        timestamp(placed),
        freight,
        seller,
        timestamp(placed + DAY_MS),
        shipDate,
      );
      for (const item of new Set(Array.from({ length: between(2, 6) }, () => oneOf(this.items)))) {
        const quantity = between(1, 24);
        this.add('DETAILS', order, item.id, quantity, money(item.cents));
        if (day > FIRST_DAY + (DAYS - 365) * DAY_MS) sales += quantity * item.cents;
      }
    }
    return sales;
  }

  private addShipTo(customer: string, district: (typeof DISTRICTS)[number]): void {
    const id = this.nextShipTo++;
    const careOf = sometimes(40, () => `${faker.person.firstName()} ${faker.person.lastName()}`.slice(0, 31));
    this.add('SHIP_TO', customer, id, ...address(district).values, careOf, timestamp(someDay()));
    for (let count = between(0, 2); count > 0; count--) {
      const note = faker.helpers.arrayElements(SHIPPING_NOTES, { min: 1, max: 3 }).join(' ');
      this.add('SHIP_INSTR', id, this.nextInstruction++, note, timestamp(someDay()));
    }
  }
}
