import { Layer } from "eigenql/runtime";
import data from "../trails/data.jsonl?raw";
import routes from "../trails/routes.eql";
import huts from "./huts.eql";

const layer = Layer.parse(data);
const form = document.querySelector("form");
const { start, grade } = form.elements;

function show() {
  const { rows } = routes(layer, { start: start.value, grade: grade.valueAsNumber });
  const items = rows.map(({ name, altitude }) =>
    Object.assign(document.createElement("li"), { textContent: `${name}, ${altitude} m` }),
  );
  document.querySelector("ol").replaceChildren(...items);
}

start.append(...huts(layer).rows.map(({ hut, name }) => new Option(name, hut)));
form.addEventListener("input", show);
show();
