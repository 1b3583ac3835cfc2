// The controls that change only how the page looks.
import { byId } from "./dom.js";

/** The page follows the system's theme until the button is pressed. */
export function setUpTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const toggle = byId("theme");
  const apply = (isDark: boolean): void => {
    document.documentElement.style.colorScheme = isDark ? "dark" : "light";
    toggle.textContent = isDark ? "Light" : "Dark";
    toggle.setAttribute("aria-label", `Switch to the ${isDark ? "light" : "dark"} theme`);
  };
  apply(system.matches);
  system.addEventListener("change", ({ matches }) => apply(matches));
  toggle.addEventListener("click", () => apply(document.documentElement.style.colorScheme !== "dark"));
}

/** The line under the editor can be dragged, or moved with the arrow keys. */
export function setUpSplitter(): void {
  const [splitter, editor] = [byId("splitter"), byId("editor")];
  const grow = (pixels: number): void => {
    const percent = Math.max(8, Math.min(75, (100 * (editor.offsetHeight + pixels)) / innerHeight));
    editor.style.height = `${percent}vh`;
    splitter.setAttribute("aria-valuenow", percent.toFixed());
  };
  splitter.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    splitter.setPointerCapture(event.pointerId);
  });
  splitter.addEventListener("pointermove", ({ pointerId, clientY }) => {
    if (splitter.hasPointerCapture(pointerId)) grow(clientY - splitter.getBoundingClientRect().top);
  });
  splitter.addEventListener("keydown", ({ key }) => {
    if (key === "ArrowUp" || key === "ArrowDown") grow(key === "ArrowUp" ? -40 : 40);
  });
}
