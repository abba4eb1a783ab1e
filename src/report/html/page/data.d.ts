// The JSON that `../data.rs` writes into the page. Coordinates are the model's world coordinates, in its length unit.

interface ReportData {
  files: ModelFile[];
  rules: Rule[];
  findings: ListedFinding[];
  helps: string[];
  products: Product[];
  sheets: Sheet[];
  terrains: PackedTerrain[];
}

type Severity = "error" | "warning" | "note";

/** Least x, least y, greatest x, greatest y. */
type Box = [number, number, number, number];

interface ModelFile {
  path: string;
  unit: string;
  /** The size of the unit. */
  metres: number;
}

interface Rule {
  name: string;
  summary: string;
  /** In Markdown. */
  explanation: string;
  reference: string | null;
  /** Errors, warnings and notes, listed or not. */
  totals: [number, number, number];
}

/** `rule`, `file`, `help`, `product` and `sheet` are indexes. */
interface ListedFinding {
  rule: number;
  file: number;
  severity: Severity;
  message: string;
  help: number | null;
  product: number | null;
  instance: number | null;
  entity: string | null;
  line: number;
  column: number;
  position: [number, number, number] | null;
  sheet: number | null;
  excerpt: SourceLine[];
}

interface Finding extends ListedFinding {
  /** Counts from 1. The list and the markers both show it. */
  number: number;
}

interface SourceLine {
  number: number;
  pieces: [string, "plain" | "related" | "fault"][];
  labels: string[];
}

interface Product {
  label: string;
  globalId: string | null;
}

interface Sheet {
  file: number;
  title: string;
  caption: string;
  terrains: number[];
  /** What the plan is fitted to. */
  frame: Box;
  bounds: Box;
  /** How many points lie outside the frame. */
  strays: number;
  bands: Bands;
}

interface Bands {
  foot: number;
  step: number;
  colours: [number, number, number][];
  levels: string[];
}

interface PackedTerrain {
  origin: [number, number, number];
  step: number;
  /** Before thinning. */
  allPoints: number;
  points: number;
  triangles: number;
  segments: number;
  numbers: string;
}
