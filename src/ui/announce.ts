// One live region that is always present: screen readers miss those that appear together with their text.
const region = Object.assign(document.createElement('div'), { className: 'visually-hidden', id: 'announcer' });
region.setAttribute('aria-live', 'polite');
document.body.append(region);

/** Tells a screen reader what a sighted user sees happen, such as "Sweep finished". */
export function announce(text: string): void {
  region.textContent = text;
}
