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
 * An IFC4 file with a project, and what `build` adds to it.
 * @param {string} prefix Of the metre, such as `.MILLI.`.
 */
function project(prefix, build) {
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
  const shaped = (identifier, type, item) => {
    const shape = add(`IFCSHAPEREPRESENTATION(${context},'${identifier}','${type}',(${item}))`);
    return `${add(`IFCLOCALPLACEMENT($,${axes})`)},${add(`IFCPRODUCTDEFINITIONSHAPE($,$,(${shape}))`)}`;
  };
  const point = (coordinates) => add(`IFCCARTESIANPOINT((${coordinates.map((value) => value.toFixed(3))}))`);
  build({ add, globalId, shaped, point });
  const header = "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','Drafter 7','');\nFILE_SCHEMA(('IFC4'));";
  return `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${statements.join("\n")}\nENDSEC;\nEND-ISO-10303-21;\n`;
}

/**
 * A survey for each site.
 * @param {Site[]} sites
 */
export function model(sites, prefix = "$") {
  return project(prefix, ({ add, globalId, shaped, point }) => {
    for (const { name, points, lines = [] } of sites) {
      const ids = points.map(point);
      const polylines = lines.map((line) => add(`IFCPOLYLINE((${line.map((point) => ids[point])}))`));
      const shape = shaped(
        "SurveyPoints",
        "GeometricCurveSet",
        add(`IFCGEOMETRICCURVESET((${ids.concat(polylines)}))`),
      );
      add(`IFCSITE(${globalId()},$,'${name.replaceAll("'", "''")}',$,$,${shape},$,.ELEMENT.,$,$,$,$,$)`);
    }
  });
}

/** A group of survey annotations, numbered from P1000. */
export function numberedSurvey(points) {
  return project("$", ({ add, globalId, shaped, point }) => {
    const members = points.map((coordinates, index) => {
      const shape = shaped("Annotation", "Point", point(coordinates));
      return add(`IFCANNOTATION(${globalId()},$,'P${1000 + index}',$,$,${shape},.SURVEY.)`);
    });
    const group = add(`IFCGROUP(${globalId()},$,'Survey',$,$)`);
    add(`IFCRELASSIGNSTOGROUP(${globalId()},$,$,$,(${members}),$,${group})`);
  }).replace("'IFC4'", "'IFC4X3_ADD2'");
}

/**
 * Two storeys, the upper one first, each with a row of rooms of 4 by 5 m and a wall to the south of each room.
 * The first wall upstairs has a misspelt property, and every wall downstairs a number for its Description.
 */
export function house(rooms) {
  return project("$", ({ add, globalId, shaped, point }) => {
    const up = add("IFCDIRECTION((0.,0.,1.))");
    const block = (width, depth, middle) => {
      const profile = add(`IFCRECTANGLEPROFILEDEF(.AREA.,$,$,${width.toFixed(1)},${depth.toFixed(1)})`);
      const position = add(`IFCAXIS2PLACEMENT3D(${point(middle)},$,$)`);
      return shaped("Body", "SweptSolid", add(`IFCEXTRUDEDAREASOLID(${profile},${position},${up},2.8)`));
    };
    for (const [name, z] of Object.entries({ Upstairs: 3, Downstairs: 0 })) {
      const storey = add(`IFCBUILDINGSTOREY(${globalId()},$,'${name}',$,$,$,$,$,.ELEMENT.,${z}.)`);
      const [walls, spaces] = [[], []];
      for (let room = 0; room < rooms; room++) {
        const [x, y] = [4 * (room % 100) + 2, 6 * Math.floor(room / 100)];
        const [wall, space] = [block(4, 0.4, [x, y, z]), block(4, 5, [x, y + 2.7, z])];
        walls.push(add(`IFCWALL(${globalId()},$,'${name} wall ${room}',${z ? "$" : 7},$,${wall},$,$)`));
        spaces.push(add(`IFCSPACE(${globalId()},$,'${room}',$,$,${space},'Room ${room}',.ELEMENT.,$,$)`));
      }
      add(`IFCRELCONTAINEDINSPATIALSTRUCTURE(${globalId()},$,$,$,(${walls}),${storey})`);
      add(`IFCRELAGGREGATES(${globalId()},$,$,$,${storey},(${spaces}))`);
      if (z === 0) continue;
      const property = add("IFCPROPERTYSINGLEVALUE('IsExtrenal',$,IFCBOOLEAN(.T.),$)");
      const set = add(`IFCPROPERTYSET(${globalId()},$,'Pset_WallCommon',$,(${property}))`);
      add(`IFCRELDEFINESBYPROPERTIES(${globalId()},$,$,$,(${walls[0]}),${set})`);
    }
  });
}
