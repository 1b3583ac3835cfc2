// The playground's own data: made-up mountain huts, the trails between them, and the people who keep them.
import type { Embedded } from "../../runtime/values.js";
import { CORE, DATA_TYPE, IS_A } from "../../runtime/vocabulary.js";

const HUTS: readonly [id: string, name: string, valley: string, altitude: number, beds: number, about: string][] = [
  ["mill", "Old Mill", "larch", 940, 24, "A water mill by the bus stop, with warm bread at dawn."],
  ["meadow", "Meadow Hut", "larch", 1480, 40, "Cows, cheese and a wide terrace. Good for children."],
  ["lake", "Grünsee Hut", "larch", 1910, 32, "On the shore of a green lake, cold but fine for swimming."],
  ["forester", "Forester's Lodge", "larch", 1260, 12, "Quiet rooms among old larches, and mushroom soup."],
  ["saddle", "Saddle Hut", "slate", 2350, 18, "A windy pass with views into three valleys."],
  ["quarry", "Quarry Inn", "slate", 1220, 30, "Hot showers, a sauna, and climbing in the old quarry."],
  ["eagle", "Eagle's Rest", "slate", 2870, 8, "Perched on a ridge. The view at sunrise is worth the ladders."],
  ["tarn", "Black Tarn Hut", "slate", 2080, 20, "Two dark lakes, one for swimming and one for trout."],
  ["moraine", "Moraine Hut", "ice", 2540, 22, "The last warm meal below the glacier."],
  ["glacier", "Glacier Bivouac", "ice", 3120, 6, "A tin shelter with no stove and a view of the ice fall."],
  ["falls", "Waterfall Hut", "ice", 1750, 26, "Loud all night. Swim in the pool under the falls."],
  ["chapel", "Chapel House", "sun", 1390, 16, "A pilgrims' hostel with a herb garden and goat cheese."],
  ["orchard", "Orchard Farm", "sun", 820, 14, "Beds in the hay, apricot cake, and a view of the vineyards."],
  ["shepherd", "Shepherd's Hut", "sun", 1980, 10, "Stone walls, a wood stove and three hundred sheep."],
];

const VALLEYS = { larch: "Larch Valley", slate: "Slate Valley", ice: "Ice Valley", sun: "Sun Valley" };

const TRAILS: readonly [from: string, to: string, grade: number, hours: number][] = [
  ["mill", "meadow", 1, 2],
  ["mill", "forester", 1, 1.5],
  ["forester", "lake", 2, 2.5],
  ["meadow", "lake", 2, 1.5],
  ["meadow", "shepherd", 2, 3],
  ["lake", "saddle", 2, 2],
  ["saddle", "tarn", 2, 1],
  ["saddle", "eagle", 4, 2.5],
  ["tarn", "quarry", 1, 2],
  ["quarry", "falls", 2, 3],
  ["falls", "moraine", 3, 2.5],
  ["moraine", "saddle", 3, 3.5],
  ["moraine", "glacier", 5, 3],
  ["eagle", "glacier", 5, 4],
  ["shepherd", "chapel", 1, 1.5],
  ["chapel", "orchard", 1, 2],
  ["orchard", "mill", 1, 3.5],
];

const KEEPERS: readonly [name: string, huts: string[], mentor?: string][] = [
  ["Ada", ["mill", "forester"]],
  ["Bo", ["meadow", "lake"], "Ada"],
  ["Cy", ["saddle", "eagle"], "Bo"],
  ["Dara", ["quarry", "tarn"], "Ada"],
  ["Eli", ["moraine", "falls"], "Cy"],
  ["Fen", ["chapel"], "Dara"],
  ["Gus", ["orchard"], "Dara"],
];

/** Declared, so that the generated types are exact. */
const PROPERTIES = {
  string: ["name", "about"],
  integer: ["altitude", "beds", "grade"],
  float: ["hours"],
  resource: ["valley", "from", "to", "mentor"],
  resource_array: ["keeps"],
};

const resource = (type: string, id: string, properties: Embedded): Embedded => ({
  "@id": `urn:${type.toLowerCase()}:${id}`,
  [IS_A]: [`urn:trails:${type}`],
  ...Object.fromEntries(Object.entries(properties).map(([name, value]) => [`urn:trails:${name}`, value])),
});

const hut = (id: string): string => `urn:hut:${id}`;

export const sampleResources = (): Embedded[] => [
  ...HUTS.map(([id, name, valley, altitude, beds, about]) =>
    resource("Hut", id, { name, valley: `urn:valley:${valley}`, altitude, beds, about }),
  ),
  ...TRAILS.map(([from, to, grade, hours]) =>
    resource("Trail", `${from}-${to}`, { from: hut(from), to: hut(to), grade, hours }),
  ),
  ...KEEPERS.map(([name, huts, mentor]) =>
    resource("Keeper", name, { name, keeps: huts.map(hut), mentor: mentor ? `urn:keeper:${mentor}` : null }),
  ),
  ...Object.entries(VALLEYS).map(([id, name]) => resource("Valley", id, { name })),
  { "@id": "urn:index:about", [IS_A]: [`${CORE}TextIndex`], [`${CORE}target_property`]: "urn:trails:about" },
  ...Object.entries(PROPERTIES).flatMap(([type, names]) =>
    names.map((name) => ({ "@id": `urn:trails:${name}`, [IS_A]: [`${CORE}Property`], [DATA_TYPE]: CORE + type })),
  ),
];
