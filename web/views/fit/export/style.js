/** The report's style sheet, for the screen and for paper. */
export const style = `
body { max-width: 920px; margin: 0 auto; padding: 24px 18px 60px; background: #fff; color: #1d232b;
  font: 17px/1.5 Charter, Georgia, serif; overflow-wrap: break-word }
h1, h2, h3 { line-height: 1.15; break-after: avoid }
h1 { margin: 0 0 14px; font-size: 34px }
h2 { margin: 36px 0 10px; padding-top: 16px; border-top: 1px solid #e1e3e4; font-size: 23px }
h3 { margin: 24px 0 6px; font-size: 18px }
p, li { max-width: 42em }
a { color: #17638a }
table, dl, figcaption, .hint, .notice { font: 14.5px/1.35 system-ui, sans-serif }
.lede { font-size: 20px }
.hint, .error, small, figcaption, dd { color: #59636e }
.notice { margin: 12px 0; padding: 8px 12px; border-left: 3px solid #8a6100; background: #f6f2ea }
.figures { display: flex; flex-wrap: wrap; gap: 20px 36px; margin: 18px 0 }
figure { width: min(440px, 100%); margin: 0; break-inside: avoid }
img { width: 100%; height: auto }
figcaption b { color: #1d232b }
.table-scroll { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 5px 22px 5px 0; border-bottom: 1px solid #e1e3e4; text-align: left; vertical-align: baseline }
tbody th[scope="row"] { font-weight: 400 }
tbody th.symbolic { white-space: nowrap }
.numeric { text-align: right; white-space: nowrap }
.error { display: inline-block; min-width: 5.4em; font-weight: 400; text-align: left }
.facts div { display: grid; grid-template-columns: 9.5em 1fr; margin: 5px 0 }
dd { margin: 0 }
pre { padding: 12px; background: #f6f6f3; font-size: 12.5px; white-space: pre-wrap; overflow-wrap: anywhere }
@media screen and (width < 560px) {
  h1 { font-size: 27px }
  table { font-size: 13px }
  th, td { padding-right: 10px }
  tbody th.symbolic { white-space: normal }
  .error { display: block; min-width: 0; text-align: right }
  .facts div { grid-template-columns: 8em 1fr }
}
@media print { body { padding: 0; font-size: 11pt } figure { width: 46% } }
`;
