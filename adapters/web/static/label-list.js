// <label-list> lists a picture's labels, with the attributes of the selected one.
// Like <label-canvas>, it sends "edit" and is shown the result.

const maxFreeValue = 1000;

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Partial<HTMLElementTagNameMap[Name]>} properties
 * @param {...(Node | string)} children
 */
function make(name, properties, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

class LabelList extends HTMLElement {
  /** @type {Scene} */
  #scene;
  /** Set while an attribute is being edited: its input must stay as it is. */
  #typing = false;

  /** @param {Scene} scene */
  show(scene) {
    this.#scene = scene;
    if (this.#typing) return;
    const focused = this.contains(document.activeElement);
    this.replaceChildren(...scene.labels.map((label, i) => this.#item(label, i)));
    if (!scene.labels.length) this.append(make("p", { className: "hint" }, this.dataset.empty ?? ""));
    if (focused) /** @type {HTMLElement} */ (this.querySelector("[aria-pressed=true]") ?? document.querySelector("label-canvas")).focus({ preventScroll: true });
  }

  /**
   * @param {Marks & {typed?: string}} marks typed names the input, so that a run of keys is undone as one
   */
  #edit(marks) {
    this.dispatchEvent(new CustomEvent("edit", { bubbles: true, detail: marks }));
  }

  /**
   * @param {Label} label
   * @param {number} index
   */
  #item(label, index) {
    const tag = this.#scene.tags.findIndex(({ name }) => name === label.name);
    const selected = index === this.#scene.selected;
    const select = () => this.#edit({ labels: this.#scene.labels, selected: index, point: -1 });
    const remove = () => this.#edit({ labels: this.#scene.labels.toSpliced(index, 1), selected: -1, point: -1 });
    return make("div", { className: `item hue-${tag % hues}` },
      make("div", { className: "spread" },
        make("button", { type: "button", className: "quiet", ariaPressed: String(selected), onclick: select }, make("span", { className: "swatch" }), `${index + 1}. ${label.name}`),
        make("button", { type: "button", className: "quiet danger", ariaLabel: `${this.dataset.delete} ${index + 1}`, onclick: remove }, "×")),
      ...(selected ? (this.#scene.tags[tag].attributes ?? []).map((attribute) => this.#attribute(label, attribute)) : []));
  }

  /**
   * @param {Label} label
   * @param {NonNullable<Tag["attributes"]>[number]} attribute
   */
  #attribute(label, { name, description, values: listed }) {
    const given = label.attributes?.find((value) => value.name === name)?.values ?? [];
    /** @type {HTMLElement} */
    const inputs = listed
      ? make("div", { className: "options" }, ...listed.map((value) =>
        make("label", { className: "option" }, make("input", { type: "checkbox", value, checked: given.includes(value) }), value)))
      : make("input", { value: given[0] ?? "", maxLength: maxFreeValue, ariaLabel: name });
    const group = make("fieldset", {}, make("legend", {}, name), make("p", { className: "hint prose" }, description), inputs);
    group.oninput = () => {
      const values = [...group.querySelectorAll("input")].filter((input) => (listed ? input.checked : input.value)).map((input) => input.value);
      const { labels, selected, point } = this.#scene;
      const others = labels[selected].attributes?.filter((value) => value.name !== name) ?? [];
      const attributes = values.length ? [...others, { name, values }] : others;
      this.#typing = true;
      this.#edit({ labels: labels.with(selected, { ...labels[selected], attributes }), selected, point, typed: listed ? undefined : `${selected} ${name}` });
      this.#typing = false;
    };
    return group;
  }
}
customElements.define("label-list", LabelList);
