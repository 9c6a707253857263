import { html } from './html.ts';

/** Every page carries this, and a run may write ten thousand: keep it small. */
export const STYLE = html`
:root{--ink:#17212e;--navy:#1b3a5f;--grey:#566272;--rule:#d9dee5;--red:#a8231b;--amber:#8a5300;--green:#1d6a43}
*{box-sizing:border-box}
body{max-width:66rem;margin:0 auto;padding:2.2rem 2rem;border-top:5px solid var(--navy);background:#fff;color:var(--ink);
  font:15px/1.45 "Segoe UI",Roboto,"Helvetica Neue",Arial,sans-serif;font-variant-numeric:tabular-nums;overflow-wrap:anywhere;
  -webkit-text-size-adjust:100%;print-color-adjust:exact}
h1,h2{font-family:Georgia,"Times New Roman",serif;font-weight:400;line-height:1.15;color:var(--navy)}
h1{margin:.1em 0 0;font-size:2.3em}
h2{margin:1.7em 0 .5em;padding-bottom:.25em;border-bottom:1px solid var(--navy);font-size:1.5em}
h3{margin:1.8em 0 .4em;font-size:1em}
h2,h3,figcaption{break-after:avoid}
p,ul{margin:.6em 0}
ul{padding-left:1.2em}
a{color:var(--navy);text-decoration-color:#9db0c7;text-underline-offset:.15em}
small,.quiet,footer{color:var(--grey);font-size:.87em}
small{display:block;font-weight:400}
header{display:flex;flex-wrap:wrap;gap:.4em 2em;justify-content:space-between;align-items:end;margin-bottom:1.5em}
header p{margin:0}
header>p{text-align:right}
footer{margin-top:3.5em;padding-top:.5em;border-top:1px solid var(--rule)}
.kicker{color:var(--grey);font-size:.94em;letter-spacing:.02em}
.alert,.caution,.good{margin:1em 0;padding:.7em 1em;border-left:4px solid var(--red);background:#fcf1f0}
.caution{border-color:#c98a1b;background:#fdf7e9}
.good{border-color:var(--green);background:#eff7f2}
.alert ul,.caution ul{margin:.3em 0}
.incomplete{border-color:var(--red)}
.bad{color:var(--red)}
.w{white-space:nowrap}
.tag{padding:.05em .45em;border:1px solid;border-radius:3px;color:var(--amber);font-size:.8em;font-weight:600;white-space:nowrap}
.tag.bad{color:var(--red)}
.doubt{background:#fdf7e9}
.keys{display:grid;grid-template-columns:repeat(4,1fr);gap:1em 1.5em;margin:1.4em 0;break-inside:avoid}
.keys div{padding-left:.8em;border-left:2px solid var(--rule)}
dt{color:var(--grey)}
dd{margin:0}
.keys dt{font-size:.87em}
.keys b{font-size:min(1.5em,2.3vw);font-weight:600}
.fields{display:grid;grid-template-columns:fit-content(45%) 1fr;gap:.3em 1.5em}
.scroll{margin:.6em 0;overflow-x:auto}
table{width:100%;border-collapse:collapse;font-size:.94em}
th,td{padding:.42em .6em;border-bottom:1px solid var(--rule);text-align:left;vertical-align:baseline}
th{border-color:#8f9aa8;color:var(--grey);font-size:.87em;font-weight:600;vertical-align:bottom;overflow-wrap:normal}
td,td.n{white-space:nowrap;overflow-wrap:normal}
td.t{min-width:11em;white-space:normal;overflow-wrap:anywhere}
tr>:first-child{padding-left:0}
tr>:last-child{padding-right:0}
.n{text-align:right}
tr .n+:not(.n){padding-left:1.3rem}
tr,figure,.step{break-inside:avoid}
.meter{width:5.5em;height:.6em;margin-left:.6em;background:#e6eaef;fill:currentColor;color:#5f83ad}
.meter.bad{color:var(--red)}
td .quiet,li .quiet{margin-left:.25em;font-weight:400}
.links{padding:0;columns:17em;list-style:none}
.links li{padding:.2em 0;break-inside:avoid}
figure{margin:1.2em 0}
figcaption{font-size:.87em}
figcaption b{display:block;font-size:1.15em}
figcaption span{display:inline-block;margin-right:1.3em}
figcaption svg{width:22px;height:10px;margin-right:.4em}
.plot{padding:1.9em 1.4em 1.9em 3.4em}
.plot>svg{display:block;width:100%;height:13em}
.plot svg{overflow:visible}
text{fill:var(--grey);font-size:.8em}
line{stroke:#e6eaef}
line.zero{stroke:#8f9aa8}
path{fill:none;stroke:currentColor;stroke-width:2;stroke-linejoin:round;vector-effect:non-scaling-stroke}
.dense path{stroke-width:1.2}
figure .dots{stroke-width:6;stroke-linecap:round}
figure .bars{fill:currentColor;stroke:none;opacity:.45}
.s0{color:var(--navy)}.s1{color:#1f8a80}.s2{color:#c0392b}.s3{color:#b97a0c}.s4{color:#7a4fa3}.s5{color:#566272}
.dashed{stroke-dasharray:6 3}
.working{font-size:.94em}
.working label{display:block;color:var(--grey);text-align:right}
.working ul{margin:0;padding:0 0 0 1.1em;list-style:none}
.step{position:relative;display:grid;grid-template-columns:1fr fit-content(50%);gap:0 1em;padding:.35em 0 .35em 1.1em;border-bottom:1px solid var(--rule)}
.step small{grid-column:1/-1;max-width:52em}
.working>details,.working>ul>li>details,.working>ul>li>.step{font-weight:600}
cite{color:var(--navy);font-style:normal}
code{font-size:.95em}
summary{cursor:pointer}
summary::-webkit-details-marker{display:none}
@media screen{
  summary:before{content:"";position:absolute;left:.1em;top:.75em;border:.33em solid #0000;border-left:.45em solid var(--grey)}
  [open]>summary:before,:has(>label :checked) summary:before{transform:translate(-.15em,.25em) rotate(90deg)}
  details:not([open])+ul{display:none}
  .working:has(:checked) details+ul{display:block}
}
@media screen and (max-width:44rem){
  body{padding:1.2rem 1rem}
  h1{font-size:1.8em}
  header>p{width:100%;text-align:left}
  .keys{grid-template-columns:1fr 1fr;gap:1em .6em}
  .keys b{font-size:1.15em}
  td{white-space:normal}
  .fields{grid-template-columns:fit-content(52%) 1fr;gap:.3em 1em}
  .wide,.wide tbody{display:block}
  .wide thead,.wide td:empty,.minor{display:none}
  .wide tbody tr{display:grid;grid-template-columns:1fr 1fr;gap:.3em 1em;padding:.7em 0;border-bottom:1px solid var(--rule)}
  .scroll .wide tbody tr td{min-width:0;padding:0;border:0;text-align:left;white-space:normal;overflow-wrap:anywhere}
  .wide td:first-child{font-weight:600}
  .wide td:first-child,.wide .t{grid-column:1/-1}
  .wide td+td:before{content:attr(data-h);display:block;color:var(--grey);font-size:.85em}
  .working ul{padding-left:.55em}
}
@page{margin:16mm 14mm;@bottom-right{content:counter(page) " / " counter(pages);font:8pt Arial,sans-serif}}
@page incomplete{@top-center{content:"INCOMPLETE: provisional figures";color:#a8231b;font:700 9pt Arial,sans-serif}}
@media print{
  body{max-width:none;padding:1em 0 0;font-size:9pt}
  .incomplete{page:incomplete}
  .scroll{overflow:visible}
  td{white-space:normal}
  a{text-decoration:none}
  .working label{display:none}
}`;
