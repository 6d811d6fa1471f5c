export const PAGE_STYLE = `
:root { color-scheme: light; }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 2.5rem 1rem 4rem; max-width: 60rem; color: #1a1a1a; background: #fff;
  font: 17px/1.55 Georgia, 'Times New Roman', serif; overflow-wrap: break-word; }
h1, h2, nav, table, figcaption, dl, .subtitle { font-family: Arial, Helvetica, sans-serif; }
h1 { font-size: 1.9rem; line-height: 1.2; margin: 0 0 .4rem; }
h2 { font-size: 1.25rem; margin: 2.8rem 0 .8rem; padding-top: .8rem; border-top: 1px solid #ddd; }
p, ul { max-width: 44rem; }
li { margin: .35rem 0; }
a { color: #0060a0; }
.subtitle { color: #595959; margin-top: 0; }
.opening { display: grid; grid-template: 'figure verdict' auto 'figure findings' 1fr / 1fr 1fr; gap: 0 2.5rem; margin: 1.6rem 0; }
.opening figure { grid-area: figure; margin: 0; }
.opening ul { grid-area: findings; margin: 0; padding-left: 1.2rem; font-size: .94rem; min-width: 0; }
.verdict { grid-area: verdict; margin: 0 0 .8rem; padding: .7rem 1rem; font-size: 1.12rem; min-width: 0;
  background: #f1f6fa; border-left: 4px solid #0060a0; }
.status { padding: .1rem .5rem; border-radius: .7rem; background: #e8e8e8; }
.status.good { background: #d9f0e3; color: #0b5430; }
.status.good::before { content: '✓ '; }
.status.bad { background: #fbe0d5; color: #8c2a00; font-weight: bold; }
.status.bad::before { content: '≠ '; }
summary { font: .9rem Arial, Helvetica, sans-serif; padding: .6rem 0; cursor: pointer; }
.latex summary { font-size: .8rem; color: #595959; padding: .2rem 0; }
.latex pre { margin: 0; font-size: .75rem; overflow-wrap: anywhere; }
nav { font-size: .85rem; display: flex; flex-wrap: wrap; gap: .2rem 1.1rem; }
pre { background: #f3f3f3; padding: .6rem .9rem; font-size: .85rem; white-space: pre-wrap; max-width: 44rem; }
figure { margin: 1.4rem 0; min-width: 0; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(24rem, 100%), 1fr)); gap: 0 2.5rem; }
figure svg { display: block; width: 100%; max-width: 34rem; height: auto; }
figcaption { font-size: .85rem; line-height: 1.45; color: #404040; margin: .6rem 0; max-width: 44rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .85rem; line-height: 1.35; border-block: 1.5px solid #1a1a1a; }
th, td { padding: .35rem .6rem; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid #1a1a1a; vertical-align: bottom; }
tbody tr:nth-child(even) { background: #f6f6f6; }
.right { text-align: right; font-variant-numeric: tabular-nums; }
td.right, td.short { white-space: nowrap; }
#table-claims td:first-child { min-width: 15rem; }
#table-claims td:last-child { min-width: 15rem; }
dl { font-size: .85rem; display: grid; grid-template-columns: fit-content(18rem) 1fr; gap: .35rem 1.2rem; overflow-wrap: anywhere; }
dt { font-weight: bold; }
dd { margin: 0; }
@media (max-width: 40rem) {
  body { font-size: 16px; padding-top: 1.5rem; }
  h1 { font-size: 1.5rem; }
  .opening { display: block; }
  dl { display: block; }
  dd { margin-bottom: .5rem; }
  .wordy, .wordy tbody, .wordy tr, .wordy td { display: block; }
  .wordy thead, .wordy td:empty { display: none; }
  .wordy tr { padding: .4rem 0; }
  .wordy td { padding-block: .05rem; text-align: left; }
  .wordy td:first-child { font-weight: bold; }
  .wordy td + td::before { content: attr(data-label) ': '; color: #595959; }
}
@media print { figure { break-inside: avoid; } nav, .latex { display: none; } }
`;
