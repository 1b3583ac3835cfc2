// The code behind institutions.json: a docking program's view of a compound, and an enzyme assay's.
import { readFile } from "node:fs/promises";

/** In kcal per mole and kelvin. */
const GAS_CONSTANT = 0.0019872;
/** Docking is rough, so a measurement within this factor of the prediction confirms it. */
const TOLERANCE = 3;

const verdict = (name) => ({ "urn:eigenius:core:ctor_name": name });

async function readCurve(plate, signal) {
  const file = new URL(`plates/${encodeURIComponent(plate)}.csv`, import.meta.url);
  const [, ...lines] = (await readFile(file, { encoding: "utf8", signal })).trim().split("\n");
  return lines.map((line) => line.split(",").map(Number)).map(([dose, activity]) => ({ dose, activity }));
}

/** The dose at which activity falls to half, interpolated on a logarithmic scale. */
function halfDose(curve) {
  const crossing = curve.findIndex(({ activity }) => activity <= 50);
  if (crossing < 1) return undefined;
  const [low, high] = curve.slice(crossing - 1);
  return low.dose * (high.dose / low.dose) ** ((low.activity - 50) / (low.activity - high.activity));
}

const assayHandlers = {
  // The Cheng-Prusoff equation, for an inhibitor that competes with the substrate.
  "urn:lab:handler:predict"({ "urn:lab:affinity": affinity, "urn:lab:protocol": protocol }) {
    const competition = 1 + protocol["urn:lab:substrate_um"] / protocol["urn:lab:km_um"];
    return { "urn:lab:ic50_nm": Math.round(affinity["urn:lab:ki_nm"] * competition) };
  },

  async "urn:lab:handler:confirms"({ "urn:lab:plate": plate, "urn:lab:ic50_nm": predicted }, { signal }) {
    const measured = halfDose(await readCurve(plate, signal));
    if (measured === undefined) return verdict("Undecidable");
    return verdict(Math.max(measured / predicted, predicted / measured) <= TOLERANCE ? "Holds" : "Fails");
  },
};

export const institutions = {
  "urn:lab:docking": {
    extract: (_procedure, pose) => ({
      energy: Math.min(...pose["urn:lab:scores_kcal"]),
      kelvin: pose["urn:lab:kelvin"],
    }),
  },
  "urn:lab:assay": {
    query: (handler, input, context) => assayHandlers[handler](input, context),
    reify: (_procedure, molar) => ({ "urn:eigenius:core:is_a": ["urn:lab:Affinity"], "urn:lab:ki_nm": molar * 1e9 }),
  },
};

export const components = {
  // From ΔG = RT ln K.
  "urn:lab:energy_to_constant": ({ energy, kelvin }) => Math.exp(energy / (GAS_CONSTANT * kelvin)),
};
