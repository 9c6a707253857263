export const FORM_STYLE = `
form .field{color:var(--ink);align-content:end}
.field .label{font-weight:600}
.field .hint{color:var(--grey)}
.field .error{color:#b3261e;font-weight:600}
.field.wrong{padding-left:.8em;border-left:4px solid #b3261e}
[aria-invalid]{outline:2px solid #b3261e;outline-offset:-1px}
.field.is-long{flex:1 1 16em}
.field.is-lines{flex:1 1 100%}
.field.is-tick input{justify-self:start;width:1.3em;height:1.3em;margin:0}
form .buttons{display:flex;flex-wrap:wrap;gap:.6em}
form.stacked{display:grid;grid-template-columns:minmax(0,1fr);gap:1.1em;max-width:36em}
form.stacked .field{font-size:1em}
form.stacked .hint{font-size:.9em}
form.stacked :is(.is-amount,.is-number,.is-day,.is-time) input{width:14em}
form button.second{background:#fff;color:var(--navy)}
.receipt{margin:1em 0;padding:.7em 1em;border-left:4px solid #1b6e3c;background:#eaf5ee;color:var(--ink)}`;
