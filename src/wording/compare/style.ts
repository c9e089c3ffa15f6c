import { html } from './markup.ts';

/** The report's style sheet, in the colours of the lab's light theme. */
export const STYLE = html`<style>
@page { margin: 16mm; }
* { box-sizing: border-box; }
body { max-width: 52rem; margin: 0 auto; padding: 2rem 1rem; background: #fff; color: #1a1f27;
  font: 1rem/1.5 system-ui, -apple-system, "Segoe UI", Roboto, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 1.75rem; line-height: 1.25; }
h2 { margin: 2rem 0 0.25rem; font-size: 1.125rem; }
h3 { margin: 1.25rem 0 0; font-size: 1rem; }
h2, h3, h2 + p, h3 + p { break-after: avoid; }
p, ul { margin: 0.25rem 0 0.75rem; }
p, dl, ul, table { font-size: 0.875rem; }
header p, h2 + p, h3 + p, dt, small, thead th { color: #565e6b; }
small { display: block; font-size: 0.75rem; font-weight: 400; }
.verdict { margin: 1.25rem 0; padding: 0.75rem 1rem; border-left: 4px solid #1f5bc4; background: #e9f0fc; }
.verdict p { margin: 0; }
.verdict p:first-child { font-size: 1.125rem; font-weight: 600; }
dl { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 0.25rem 1.5rem; }
dd { margin: 0; }
.scroll { overflow-x: auto; }
.scroll svg { min-width: 34rem; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 0.3rem 0.5rem; border-bottom: 1px solid #e0e1dc; text-align: right; vertical-align: top; }
th { font-weight: 600; }
th:first-child { min-width: 9rem; text-align: left; overflow-wrap: anywhere; }
thead th { vertical-align: bottom; }
td { font-variant-numeric: tabular-nums; white-space: nowrap; }
th em { color: #565e6b; font-weight: 400; }
tr.winner { background: #e9f0fc; }
tr, li, pre, .whole { break-inside: avoid; }
.lists { display: grid; grid-template-columns: repeat(auto-fit, minmax(11rem, 1fr)); gap: 1rem; font-size: 0.75rem; }
.lists ol { margin: 0.25rem 0 0; padding-left: 1.5rem; }
.hit { color: #0b6b4d; font-weight: 600; }
pre { margin: 0.5rem 0; padding: 0.75rem 1rem; background: #f0f1ee; font-size: 0.75rem; white-space: pre-wrap; overflow-wrap: anywhere; }
a { color: #1f5bc4; overflow-wrap: anywhere; }
svg { display: block; width: 100%; font-size: 11.5px; fill: #1a1f27; }
svg .title, svg .winner text { font-weight: 600; }
svg .tick { fill: #565e6b; }
svg .grid { stroke: #e0e1dc; }
svg .leader { stroke: #878c94; }
svg .whisker { stroke: currentColor; stroke-width: 2; }
svg circle { fill: currentColor; }
svg .winner { color: #d55e00; }
svg .model { color: #1f6fc4; }
svg .baseline { color: #5c6470; }
svg .baseline circle { fill: #fff; stroke: currentColor; stroke-width: 2; }
svg .file { color: #009169; }
@media print {
  html { font-size: 13.5px; print-color-adjust: exact; }
  body { max-width: none; padding: 0; }
  .scroll { overflow: visible; }
}
</style>`;
