import { STYLE } from '../../shared/reports/html/style.ts';

const FRAME = `
body{max-width:none;padding:0;border:0}
.frame{display:grid;grid-template-columns:minmax(0,1fr);gap:0 2.6rem;max-width:70rem;margin:0 auto;padding:1.8rem 2rem 4rem}
.frame.sided{grid-template-columns:10.5rem minmax(0,1fr);max-width:84rem}
h1,h2{font-family:inherit;font-weight:600;letter-spacing:-.01em;color:var(--ink)}
h1{font-size:1.85em}
h2{margin-top:1.9em;border-color:var(--rule);font-size:1.25em}
header{margin-bottom:1em}
header+main>:first-child{margin-top:0}
main>p,main>ul:not([class]){max-width:52em}
a{color:#17508f}
:focus-visible{outline:3px solid #e0a100;outline-offset:1px}
.skip{position:absolute;left:-99em}
.skip:focus{left:.5em;top:.5em;z-index:1;padding:.4em;background:#fff}
nav{display:flex;flex-wrap:wrap;gap:.2em 1.3em;align-items:center;margin:.5em 0}
nav a{padding:.3em 0}
[aria-current]{font-weight:600;text-decoration:none}
nav.top{gap:0 1.4em;margin:0;padding:0 max(2rem,50% - 40rem);background:var(--navy);color:#d5deea}
nav.top b{margin-right:.6em;color:#fff;font:1.3em Georgia,"Times New Roman",serif}
nav.top a{padding:.85em 0 .65em;border-bottom:3px solid #0000;color:#fff;text-decoration:none}
nav.top a:hover,nav.top [aria-current]{border-color:#fff}
nav.top .lesser{color:#d5deea;font-size:.9em}
nav.top .rest{display:flex;flex-wrap:wrap;gap:0 1.4em;align-items:center;margin-left:auto}
nav.top form{gap:.8em;align-items:center;margin:0;font-size:.9em}
nav.top form button{padding:.2em .7em;border-color:#9db0c7;background:none;color:#fff;font-size:1em;font-weight:400}
nav.side{display:block;margin:0}
nav.side p{margin:1.3em 0 .25em;color:var(--grey);font-size:.76em;font-weight:600;letter-spacing:.07em;text-transform:uppercase}
nav.side p:first-child{margin-top:.3em}
nav.side a{display:block;padding:.35em .7em;border-left:3px solid var(--rule);color:var(--ink);text-decoration:none}
nav.side a:hover{background:#f3f5f8}
nav.side [aria-current]{border-color:var(--navy);background:#edf1f6}`;

const FORMS = `
form{display:flex;flex-wrap:wrap;gap:.7em 1em;align-items:end;margin:.9em 0}
form label{display:grid;gap:.2em;max-width:100%;font-size:.9em;font-weight:600}
form label.long{flex:1 1 24em}
form label.whole,form fieldset,form>p,form>h2,form>h3,form>div{flex:1 1 100%}
form label.check{display:flex;gap:.6em;align-items:center;font-size:1em;font-weight:400}
form.stacked{flex-direction:column;flex-wrap:nowrap;gap:1em;align-items:start;max-width:36em}
form.stacked>label,form.stacked>fieldset{flex:none;width:100%}
form.stacked>:is(p,div,h2,h3){flex:none}
fieldset{min-width:0;margin:0;padding:0;border:0}
legend{padding:0;font-weight:600}
input,select,textarea,button,.button{min-width:0;max-width:100%;padding:.45em .6em;border:1px solid #6f7b8a;border-radius:4px;background:#fff;color:var(--ink);font:inherit;font-size:15px;font-weight:400}
input[type=checkbox],input[type=radio]{width:1.15em;height:1.15em;accent-color:var(--navy)}
input:not([type=checkbox],[type=radio],[type=file]),select{height:2.5em}
textarea{font-family:ui-monospace,Consolas,monospace;font-size:14px}
button,.button{display:inline-block;padding:.45em 1em;border-color:var(--navy);color:var(--navy);font-weight:600;text-decoration:none;cursor:pointer}
button:first-of-type{background:var(--navy);color:#fff}
button.danger{border-color:var(--red);background:var(--red);color:#fff}
button.lesser,form:not([method]) button,td button:first-of-type{background:#fff;color:var(--navy)}
button[name=action]{background:#fff;color:var(--navy)}
button[name=action][value=cancel]{border-color:var(--red);color:var(--red)}
::file-selector-button{margin-right:.7em;padding:.1em .7em;border:1px solid #6f7b8a;border-radius:3px;background:#edf1f6;color:inherit;font:inherit}
button:hover,.button:hover{box-shadow:0 0 0 2px #c4d0df}
td form{margin:0}
td button{padding:.15em .6em;font-size:1em}
form.stacked>label>:is(.figure,[type=date],[type=datetime-local]){max-width:15em}
form:not(.stacked)>.actions{flex:0 1 auto;margin:0}
label.check{flex-wrap:wrap}
label.check>span:first-of-type{flex:1}
.hint{color:var(--grey);font-weight:400}
.error{color:var(--red);font-weight:600}
label:has(.error){padding-left:.7em;border-left:4px solid var(--red)}
[aria-invalid=true]{border:2px solid var(--red)}
.actions{display:flex;flex-wrap:wrap;gap:.6em 1em;align-items:center;margin:1em 0}`;

const PIECES = `
.alert,.caution,.good,.info{border-radius:0 4px 4px 0}
main>.alert,main>.caution,main>.good,main>.info{max-width:none}
.info{margin:1em 0;padding:.7em 1em;border-left:4px solid #5f83ad;background:#f0f4f9}
:is(.alert,.caution,.good,.info)>:first-child{margin-top:0}
:is(.alert,.caution,.good,.info)>:last-child{margin-bottom:0}
.tag{display:inline-block;line-height:1.35}
.tag:first-letter{text-transform:uppercase}
.tag.ok{color:var(--green)}
.tag.plain{color:var(--grey)}
.keys div{padding:.7em .9em;border:1px solid var(--rule);border-radius:4px}
.keys{gap:.8em}
.keys b{font-size:min(1.4em,1.7vw)}
tbody tr:hover{background:#f7f9fb}
.task{margin:.8em 0;padding:.2em 1.1em .4em;border:1px solid var(--rule);border-radius:4px}
.task>h2:first-child{margin-top:.7em;border:0}
h2+.tasks{margin-top:-.6em;border-top:0}
.tasks .actions{margin:.35em 0 0}
:is(.alert,.info)>ul:only-child:not(:has(li+li)){padding:0;list-style:none}
.task h3{margin-top:.8em}
.tasks{margin:1em 0;padding:0;border-top:1px solid var(--rule);list-style:none}
.tasks>li{display:flex;gap:1em;justify-content:space-between;align-items:baseline;padding:.7em 0;border-bottom:1px solid var(--rule)}
.tasks>li>:first-child{flex:1;min-width:0}
.fold{margin:.6em 0}
.fold>summary{position:relative;width:fit-content;padding:.3em 0 .3em 1.1em;list-style:none;color:#17508f}
.fold[open]>:not(summary){margin-left:1.1em}
.keys{grid-template-columns:repeat(auto-fit,minmax(9em,1fr))}
.keys .doubt{display:inline-block;font-size:.75em}
.keys b{margin-right:.2em}
.days{display:flex;flex-wrap:wrap;gap:.4em 1.2em;align-items:center}
.days form{flex-wrap:nowrap;gap:.5em;margin:0}
.days form label{white-space:nowrap;display:flex;flex:none;gap:.5em;align-items:center}
nav.tabs{gap:0 1.6em;margin:0 0 1em;border-bottom:1px solid var(--rule)}
nav.tabs a{margin-bottom:-1px;padding:.5em 0;border-bottom:3px solid #0000;text-decoration:none}
nav.tabs [aria-current]{border-color:var(--navy);color:var(--ink)}
.working:not(:has(:checked)) .name{display:none}
.items{margin:0;padding:0;list-style:none}
.item{display:grid;grid-template-columns:minmax(0,1fr) auto;gap:.2em 1.5em;margin:.7em 0;padding:.7em 1em;border:1px solid var(--rule);border-left:4px solid #9db0c7;border-radius:4px}
.item.first,.item.now{border-left-color:var(--red)}
.item.today{border-left-color:#c98a1b}
.item form button{background:#fff;color:var(--navy)}
.item form label.long{max-width:34em}
.item h3{margin:.1em 0 0;font-size:1.05em}
.item small a{color:inherit}
.item .more{grid-column:1/-1}
.item .more>*{margin:.4em 0}
.stake{margin:0;font-size:1.1em;text-align:right;white-space:nowrap}
.stake .tag{display:block;width:fit-content;margin-left:auto;font-size:.72em}
.history{max-width:56em;margin:1em 0;padding:0;list-style:none}
.history li{position:relative;margin-left:.35em;padding:0 0 1em 1.3em;border-left:2px solid var(--rule)}
.history li:last-child{padding-bottom:0;border-color:#0000}
.history li:before{content:"";position:absolute;top:.35em;left:calc(-.4em - 1px);width:.8em;height:.8em;border:2px solid #8f9aa8;border-radius:50%;background:#fff}
.history .decided:before{border-color:var(--navy);background:var(--navy)}
.history small{display:inline-block;margin-left:.8em}
.history p{margin:.1em 0 0}
.letter{max-width:46em;margin:1.5em 0;padding:.6em 1.4em;border:1px solid var(--rule);border-radius:4px}
.pager{display:flex;gap:1.3em}
.pager span{color:var(--grey)}
.csv{max-width:none!important;margin:-.3em 0 1em;text-align:right;font-size:.87em}
pre{overflow-x:auto;padding:.7em;background:#f3f5f8;white-space:pre-wrap}`;

const NARROW = `
@media screen and (max-width:60rem){
.frame.sided{display:block}
nav.side{display:flex;gap:.3em;margin:0 0 1.2em}
nav.side p{display:none}
nav.side a{padding:.25em .65em;border:1px solid var(--rule);border-radius:4px;font-size:.9em}
.keys b{font-size:1.15em}
}
@media screen and (max-width:44rem){
.frame{padding:1rem 1rem 3rem}
h1{font-size:1.5em}
nav.top{gap:0 1em;padding:.2em 1rem .4em}
nav.side{flex-wrap:nowrap;overflow-x:auto;margin:0 -1rem .8em;padding:0 1rem .5em;white-space:nowrap}
nav.side [aria-current]{order:-1}
nav.top>b{display:none}
nav.top a{padding:.45em 0 .25em}
nav.top .rest{gap:0 1em;width:100%}
form label{flex:1 1 9em}
form[method=post]:not(.stacked) label{flex-basis:100%}
nav.top form{flex:1;flex-wrap:nowrap;justify-content:end;min-width:8em}
nav.top form span{width:0;flex:1;overflow:hidden;text-align:right;text-overflow:ellipsis;white-space:nowrap}
nav.top form button{flex:none}
.item{display:block}
.stake{text-align:left}
.stake .tag{display:inline}
.history small{display:block;margin:0}
nav.tabs{gap:0 1.1em}
.letter{padding:.2em .8em}
input,select,textarea{width:100%;font-size:16px}
}
@media screen and (max-width:26rem){.fields{display:block}.fields dd{margin-bottom:.45em}}
@media print{nav,form,.csv,.pager,.button,.skip{display:none!important}.frame.sided,.frame{display:block;padding:0}}`;

/** The stored pages' style, with what only a live page has: a way around, and forms. */
export const SITE_STYLE = [STYLE, FRAME, FORMS, PIECES, NARROW].join('');
