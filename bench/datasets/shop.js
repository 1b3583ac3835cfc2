// A synthetic shop with skewed countries, categories, customers, products and quantities.
import { declareClass, declareProperty, IS_A } from "./declare.js";
import { random } from "./random.js";

const NS = "urn:shop:";
const COUNTRIES = "US DE GB FR JP IN BR CA IT ES AU NL SE PL MX KR CH NO NZ PT".split(" ");
const CATEGORIES = "books food clothes toys tools garden music sports office beauty pets games".split(" ");
const pad = (i) => String(i).padStart(7, "0");

export const orderCount = (scale) => Math.ceil(200000 * scale);
export const customerCount = (scale) => Math.ceil(20000 * scale);
export const customerIri = (i) => `${NS}c${pad(i)}`;
export const productIri = (i) => `${NS}p${pad(i)}`;
export const orderIri = (i) => `${NS}o${pad(i)}`;

export function shop(scale) {
  const r = random(1);
  const customers = Array.from({ length: customerCount(scale) }, (_, i) => ({
    "@id": customerIri(i),
    [IS_A]: [`${NS}Customer`],
    [`${NS}name`]: `Customer ${i}`,
    [`${NS}country`]: COUNTRIES[r.skewed(COUNTRIES.length, 2)],
    [`${NS}age`]: 18 + r.int(63),
  }));
  const products = Array.from({ length: Math.ceil(2000 * scale) }, (_, i) => ({
    "@id": productIri(i),
    [IS_A]: [`${NS}Product`],
    [`${NS}name`]: `Product ${i}`,
    [`${NS}category`]: CATEGORIES[r.skewed(CATEGORIES.length, 2)],
    [`${NS}price`]: (4 + r.skewed(2000, 2)) / 4, // quarters: products and sums are exact in a double
  }));
  const popular = (resources, power) => {
    const rank = r.permutation(resources.length);
    return () => resources[rank[r.skewed(rank.length, power)]]["@id"];
  };
  const customer = popular(customers, 4);
  const product = popular(products, 3);
  const orders = Array.from({ length: orderCount(scale) }, (_, i) => ({
    "@id": orderIri(i),
    [IS_A]: [`${NS}Order`],
    [`${NS}customer`]: customer(),
    [`${NS}product`]: product(),
    [`${NS}quantity`]: 1 + r.skewed(20, 2),
    [`${NS}day`]: r.int(365),
  }));
  return [
    declareClass(NS, "Customer", "Someone who may place orders."),
    declareClass(NS, "Product", "Something for sale."),
    declareClass(NS, "Order", "One purchase of one product."),
    declareProperty(NS, "name", "string", "Name of a customer or product."),
    declareProperty(NS, "country", "string", "Two-letter country code."),
    declareProperty(NS, "age", "integer", "Age in years."),
    declareProperty(NS, "category", "string", "Kind of product."),
    declareProperty(NS, "price", "float", "Price of one unit."),
    declareProperty(NS, "customer", "resource", "Who ordered."),
    declareProperty(NS, "product", "resource", "What was ordered."),
    declareProperty(NS, "quantity", "integer", "Units ordered."),
    declareProperty(NS, "day", "integer", "Day of the year, from 0."),
    ...customers,
    ...products,
    ...orders,
  ];
}
