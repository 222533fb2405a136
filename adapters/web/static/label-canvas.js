// <label-canvas> shows a picture with its labels, and turns gestures into changes.
// It keeps no labels of its own: it sends "edit" with the next state, and is shown that.

/**
 * @typedef {[number, number]} Point In pixels of the upright picture.
 * @typedef {{name: string, values: string[]}} Value
 * @typedef {{name: string, shape: "box" | "points", position: Point[], attributes?: Value[]}} Label
 * @typedef {{name: string, description: string, shape?: "box" | "points", attributes?: {name: string, description: string, values?: string[]}[]}} Tag
 * @typedef {{id: number, name: string, width: number, height: number}} Picture
 * @typedef {{labels: Label[], selected: number, point: number}} Marks The indexes are -1 for none.
 * @typedef {Marks & {picture: Picture, tags: Tag[], tool: Pick<Label, "name" | "shape">, zoom: number}} Scene
 */

const svgNamespace = "http://www.w3.org/2000/svg";
/** These are in pixels of the screen. */
const margin = 12, handleRadius = 6, reach = 10, leastDrag = 4, fontSize = 14;
const maxLabels = 500, maxPoints = 200;

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 */
function shape(name, attributes) {
  const element = document.createElementNS(svgNamespace, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  return element;
}

/**
 * A box's corners clockwise, so that each is two away from its opposite; or the points.
 * @param {Label} label
 * @returns {Point[]}
 */
function handles({ shape, position }) {
  if (shape === "points") return position;
  const [[left, top], [right, bottom]] = position;
  return [[left, top], [right, top], [right, bottom], [left, bottom]];
}

/**
 * @param {Point} a
 * @param {Point} b
 * @returns {Point[] | null} null for a box without area
 */
function boxBetween([ax, ay], [bx, by]) {
  return ax === bx || ay === by ? null : [[Math.min(ax, bx), Math.min(ay, by)], [Math.max(ax, bx), Math.max(ay, by)]];
}

/** @param {Label} box */
const area = ({ position: [[left, top], [right, bottom]] }) => (right - left) * (bottom - top);

/**
 * @param {Label} label
 * @param {Point} at
 */
const covers = ({ shape, position: [from, to] }, [x, y]) => shape === "box" && x >= from[0] && x <= to[0] && y >= from[1] && y <= to[1];

class LabelCanvas extends HTMLElement {
  #svg = /** @type {SVGSVGElement} */ (shape("svg", { "aria-hidden": "true" }));
  #image = shape("image", {});
  #marks = shape("g", {});
  /** @type {Scene} */
  #scene;
  /** Screen pixels for each of the picture's. */
  #scale = 1;

  connectedCallback() {
    this.#svg.append(this.#image, this.#marks);
    this.append(this.#svg);
    this.#svg.addEventListener("pointerdown", (event) => event.button === 0 && event.isPrimary && this.#press(event));
    new ResizeObserver(() => this.#scene && this.show(this.#scene)).observe(this, { box: "border-box" });
  }

  /** @param {Scene} scene */
  show(scene) {
    const { id, width, height } = scene.picture;
    const zoomed = this.#scene && this.#scene.zoom !== scene.zoom;
    const centre = [(this.scrollLeft + this.clientWidth / 2) / this.scrollWidth, (this.scrollTop + this.clientHeight / 2) / this.scrollHeight];
    if (this.#scene?.picture.id !== id) this.#image.replaceWith((this.#image = shape("image", { href: `/pictures/${id}`, width, height })));
    this.#scene = scene;
    this.#scale = scene.zoom * Math.min((this.offsetWidth - 2 * margin - 1) / width, (this.offsetHeight - 2 * margin - 1) / height);
    this.#svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.#svg.setAttribute("width", String(width * this.#scale));
    this.#svg.setAttribute("height", String(height * this.#scale));
    if (zoomed) this.scrollTo(centre[0] * this.scrollWidth - this.clientWidth / 2, centre[1] * this.scrollHeight - this.clientHeight / 2);
    this.#draw(scene);
  }

  /** @param {Marks} marks */
  #draw({ labels, selected, point }) {
    this.#marks.replaceChildren(...labels.map((label, i) => {
      const hue = this.#scene.tags.findIndex((tag) => tag.name === label.name) % hues;
      const mark = shape("g", { class: `mark hue-${hue}${i === selected ? " selected" : ""}` });
      const [[x, y], far] = label.position;
      if (label.shape === "box") mark.append(shape("rect", { x, y, width: far[0] - x, height: far[1] - y }));
      if (label.shape === "points" || i === selected) {
        mark.append(...handles(label).map(([cx, cy], n) => shape("circle", { cx, cy, r: handleRadius / this.#scale, class: i === selected && n === point ? "active" : "" })));
      }
      mark.appendChild(shape("text", { x, y, dx: "0.5em", dy: "1.3em", "font-size": fontSize / this.#scale })).textContent = String(i + 1);
      return mark;
    }));
  }

  /**
   * @param {Point} at
   * @returns {Point} the nearest whole pixel within the picture
   */
  #within([x, y]) {
    const { width, height } = this.#scene.picture;
    return [Math.min(width, Math.max(0, Math.round(x))), Math.min(height, Math.max(0, Math.round(y)))];
  }

  /** @param {PointerEvent} event */
  #pointOf({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.#svg.getScreenCTM()?.inverse());
    return this.#within([x, y]);
  }

  /** @param {Marks} marks */
  #edit(marks) {
    this.dispatchEvent(new CustomEvent("edit", { bubbles: true, detail: marks }));
  }

  /**
   * @param {number} selected
   * @param {Point[] | null} position null leaves it as it is
   * @param {number} point
   * @returns {Marks}
   */
  #placed(selected, position, point = -1) {
    const { labels } = this.#scene;
    return { labels: position ? labels.with(selected, { ...labels[selected], position }) : labels, selected, point };
  }

  /**
   * @param {Point[] | null} position
   * @returns {Marks}
   */
  #added(position) {
    const { labels, tool } = this.#scene;
    if (!position || labels.length >= maxLabels) return { labels, selected: -1, point: -1 };
    return { labels: [...labels, { ...tool, position }], selected: labels.length, point: tool.shape === "points" ? 0 : -1 };
  }

  /**
   * A point joins the selected run of its tag, or starts another.
   * @param {Point} at
   */
  #pointAdded(at) {
    const { labels, selected, tool } = this.#scene;
    const run = labels[selected];
    if (run?.shape !== "points" || run.name !== tool.name || run.position.length >= maxPoints) return this.#added([at]);
    return this.#placed(selected, [...run.position, at], run.position.length);
  }

  /**
   * Moves points together, as far as the picture's edges allow.
   * @param {Point[]} position
   * @param {Point} by
   * @returns {Point[]}
   */
  #shifted(position, by) {
    const { width, height } = this.#scene.picture;
    const [dx, dy] = [width, height].map((most, axis) => {
      const values = position.map((point) => point[axis]);
      return Math.min(most - Math.max(...values), Math.max(-Math.min(...values), by[axis]));
    });
    return position.map(([x, y]) => [x + dx, y + dy]);
  }

  /**
   * What a press means: the marks for wherever the pointer is, given whether it was dragged.
   * @param {Point} start
   * @returns {(at: Point, dragged: boolean) => Marks}
   */
  #gesture(start) {
    const { labels, selected, tool } = this.#scene;
    const near = (/** @type {Point} */ [x, y]) => Math.hypot(x - start[0], y - start[1]) * this.#scale <= reach;
    const held = labels[selected];
    const corner = held?.shape === "box" ? handles(held).findIndex(near) : -1;
    if (corner >= 0) return (at, dragged) => this.#placed(selected, dragged ? boxBetween(handles(held)[(corner + 2) % 4], at) : null);
    const run = labels.findLastIndex((label) => label.shape === "points" && label.position.some(near));
    if (run >= 0) {
      const point = labels[run].position.findLastIndex(near);
      return (at, dragged) => this.#placed(run, dragged ? labels[run].position.with(point, at) : null, point);
    }
    if (tool.shape === "points" && !(held && covers(held, start))) return (at) => this.#pointAdded(at);
    // A click selects the smallest box under it, so that one within another can be reached.
    const under = labels.filter((label) => covers(label, start)).sort((a, b) => area(a) - area(b))[0];
    return (at, dragged) => {
      if (!dragged) return { labels, selected: labels.indexOf(under), point: -1 };
      if (held && covers(held, start)) return this.#placed(selected, this.#shifted(held.position, [at[0] - start[0], at[1] - start[1]]));
      return this.#added(boxBetween(start, at));
    };
  }

  /** @param {PointerEvent} press */
  #press(press) {
    this.focus({ preventScroll: true });
    this.#svg.setPointerCapture(press.pointerId);
    const gesture = this.#gesture(this.#pointOf(press));
    const scene = this.#scene;
    const ended = new AbortController();
    let dragged = false;
    /**
     * @param {string} type
     * @param {(marks: Marks) => void} use
     */
    const follow = (type, use) => this.#svg.addEventListener(type, (/** @type {any} */ event) => {
      if (event.pointerId !== press.pointerId) return;
      // A key that changed the labels meanwhile has outdated the gesture.
      if (type !== "pointermove" || scene.labels !== this.#scene.labels) ended.abort();
      dragged ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >= leastDrag;
      if (scene.labels === this.#scene.labels) use(gesture(this.#pointOf(event), dragged));
    }, { signal: ended.signal });
    follow("pointermove", (marks) => this.#draw(marks));
    follow("pointerup", (marks) => this.#edit(marks));
    follow("pointercancel", () => this.#draw(this.#scene));
  }

  /** Adds a label without a pointer. */
  addInMiddle() {
    const { width, height } = this.#scene.picture;
    const at = (/** @type {number} */ share) => this.#within([width * share, height * share]);
    this.#edit(this.#scene.tool.shape === "points" ? this.#pointAdded(at(0.5)) : this.#added(boxBetween(at(0.4), at(0.6))));
  }

  /**
   * Moves the selection by two pixels of the screen, or else a box's far corner.
   * @param {Point} direction
   * @param {boolean} resize
   */
  nudge(direction, resize) {
    const { labels, selected, point } = this.#scene;
    const { shape, position } = labels[selected];
    const by = /** @type {Point} */ (direction.map((sign) => sign * Math.max(1, Math.round(2 / this.#scale))));
    const moved = (/** @type {number} */ i) => this.#shifted([position[i]], by)[0];
    if (shape === "box" && resize) this.#edit(this.#placed(selected, boxBetween(position[0], moved(1))));
    else this.#edit(this.#placed(selected, point >= 0 ? position.with(point, moved(point)) : this.#shifted(position, by), point));
  }
}
customElements.define("label-canvas", LabelCanvas);
