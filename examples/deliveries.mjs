// Shops that share a van share its cost. Which of them should, so that all deliveries cost least?
//
//   coalition solve --module examples/deliveries.mjs --minimize
//   SHOPS=200 coalition solve --module examples/deliveries.mjs --minimize --time-limit 10

const VAN_COST = 40;
const COST_PER_KM = 1.5;
const VAN_PALLETS = 12;

// Positions are in km from the depot.
const depot = { x: 0, y: 0 };
const town = [
  { name: "bakery", x: 4, y: 11, pallets: 2 },
  { name: "books", x: 7, y: 14, pallets: 3 },
  { name: "butcher", x: -9, y: 6, pallets: 4 },
  { name: "cafe", x: -12, y: 2, pallets: 1 },
  { name: "cycles", x: 15, y: -3, pallets: 5 },
  { name: "florist", x: 12, y: -8, pallets: 2 },
  { name: "grocer", x: -3, y: -13, pallets: 6 },
  { name: "hardware", x: 2, y: -16, pallets: 4 },
  { name: "music", x: -7, y: 12, pallets: 2 },
  { name: "pharmacy", x: 10, y: 5, pallets: 1 },
  { name: "shoes", x: -14, y: -7, pallets: 3 },
  { name: "toys", x: 17, y: 9, pallets: 4 },
];

/** The shops of the town, and then made-up ones. They are seeded, since every thread must see the same game. */
function makeShops(count) {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const madeUp = (i) => ({ name: `shop${i + 1}`, x: 80 * random() - 40, y: 80 * random() - 40, pallets: 1 + Math.floor(6 * random()) });
  return Array.from({ length: count }, (_, i) => town[i] ?? madeUp(i));
}

const distance = (a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

/** The shortest way from the depot through all the stops and back, by Held and Karp's dynamic program. */
function shortestRoute(stops) {
  const count = stops.length;
  // At `set * count + last`: the shortest way through a set of stops that ends at one of them.
  const ways = new Array(count << count).fill(Infinity);
  stops.forEach((stop, i) => (ways[(count << i) + i] = distance(depot, stop)));
  for (let set = 1; set < 1 << count; set++) {
    for (let last = 0; last < count; last++) {
      const way = ways[set * count + last];
      for (let next = 0; next < count && way < Infinity; next++) {
        const longer = (set | (1 << next)) * count + next;
        if (!(set & (1 << next))) ways[longer] = Math.min(ways[longer], way + distance(stops[last], stops[next]));
      }
    }
  }
  return Math.min(...ways.slice(-count).map((way, last) => way + distance(stops[last], depot)));
}

export function deliveries(count) {
  const shops = makeShops(count);
  return {
    agents: shops.map((shop) => shop.name),

    // The values are costs, so the solve needs `minimize`. A cost of Infinity forbids a coalition.
    value(members) {
      const stops = members.map((i) => shops[i]);
      if (stops.reduce((load, shop) => load + shop.pallets, 0) > VAN_PALLETS) return Infinity;
      return VAN_COST + COST_PER_KM * shortestRoute(stops);
    },
  };
}

export default deliveries(Number(globalThis.process?.env.SHOPS ?? town.length));
