// Writes the models that the tests look at.

/** @typedef {{name: string, points: number[][], lines?: number[][]}} Site Lines are indexes into the points. */

/**
 * Rolling ground, with a point about every two units.
 * @param {number} side Points along each edge.
 */
export function ground(side, [east, north] = [412000, 5654000]) {
  return Array.from({ length: side * side }, (_, index) => {
    const [x, y] = [
      2 * (index % side) + 0.4 * Math.sin(index),
      2 * Math.floor(index / side) + 0.4 * Math.cos(3 * index),
    ];
    return [east + x, north + y, 120 + 6 * Math.sin(x / 70) + 4 * Math.cos(y / 50)];
  });
}

/**
 * An IFC4 file with a survey for each site.
 * @param {Site[]} sites
 * @param {string} prefix Of the metre, such as `.MILLI.`.
 */
export function model(sites, prefix = "$") {
  /** @type {string[]} */
  const statements = [];
  /** @param {string} instance */
  const add = (instance) => `#${statements.push(`#${statements.length + 1}=${instance};`)}`;
  const globalId = () => `'${String(statements.length).padStart(22, "0")}'`;

  const axes = add(`IFCAXIS2PLACEMENT3D(${add("IFCCARTESIANPOINT((0.,0.,0.))")},$,$)`);
  const context = add(`IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,${axes},$)`);
  add(`IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,${context},$,.MODEL_VIEW.,$)`);
  const units = add(`IFCUNITASSIGNMENT((${add(`IFCSIUNIT(*,.LENGTHUNIT.,${prefix},.METRE.)`)}))`);
  add(`IFCPROJECT(${globalId()},$,'Test',$,$,$,$,(${context}),${units})`);
  for (const { name, points, lines = [] } of sites) {
    const ids = points.map((point) => add(`IFCCARTESIANPOINT((${point.map((value) => value.toFixed(3))}))`));
    const polylines = lines.map((line) => add(`IFCPOLYLINE((${line.map((point) => ids[point])}))`));
    const set = add(`IFCGEOMETRICCURVESET((${ids.concat(polylines)}))`);
    const shape = add(`IFCSHAPEREPRESENTATION(${context},'SurveyPoints','GeometricCurveSet',(${set}))`);
    const [placement, shapes] = [add(`IFCLOCALPLACEMENT($,${axes})`), add(`IFCPRODUCTDEFINITIONSHAPE($,$,(${shape}))`)];
    add(`IFCSITE(${globalId()},$,'${name.replaceAll("'", "''")}',$,$,${placement},${shapes},$,.ELEMENT.,$,$,$,$,$)`);
  }
  const header = "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('IFC4'));";
  return `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${statements.join("\n")}\nENDSEC;\nEND-ISO-10303-21;\n`;
}
