//! The curves of alignments, against computations that share nothing with ifclint's: small Runge-Kutta steps along the
//! curvature as IFC writes it, and closed forms. Each test also moves the right answer by 3 µm, which has to be found.

mod harness;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use harness::{Scratch, model, root, run_in};
use serde_json::Value;

const MICROMETRE: &str = "rules:
  alignment/gap: { distance: 0.000001 }
  alignment/kink: { angle: 0.000001 }
  alignment/fallback: { plan: 0.000001, height: 0.000001 }";
const NUDGE: f64 = 3e-6;

/// Statements, numbered as they are added. #7 is a placement and #10 a 2D one, both at the origin; #13 is the x axis.
struct Data(Vec<String>);

impl Data {
    fn new() -> Self {
        let start = [
            "IFCPROJECT('3Asr7q4dXj4G7S1P9nemcl',$,'Example',$,$,$,$,(#2),#4)",
            "IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#6,$)",
            "IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)",
            "IFCUNITASSIGNMENT((#3,#8))",
            "IFCCARTESIANPOINT((0.,0.,0.))",
            "IFCAXIS2PLACEMENT3D(#5,$,$)",
            "IFCLOCALPLACEMENT($,#6)",
            "IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)",
            "IFCCARTESIANPOINT((0.,0.))",
            "IFCAXIS2PLACEMENT2D(#9,$)",
            "IFCDIRECTION((1.,0.))",
            "IFCVECTOR(#11,1.)",
            "IFCLINE(#9,#12)",
        ];
        Self(start.map(String::from).to_vec())
    }

    fn add(&mut self, statement: impl Into<String>) -> String {
        self.0.push(statement.into());
        format!("#{}", self.0.len())
    }

    /// `values` follow the Name and Description.
    fn rooted(&mut self, entity: &str, name: &str, values: &str) -> String {
        self.add(format!("{entity}('{:022}',$,'{name}',$,{values})", self.0.len()))
    }

    fn point(&mut self, coordinates: &[f64]) -> String {
        self.add(format!("IFCCARTESIANPOINT(({}))", reals(coordinates)))
    }

    fn polyline(&mut self, points: &[&[f64]]) -> String {
        let points: Vec<String> = points.iter().map(|point| self.point(point)).collect();
        self.add(format!("IFCPOLYLINE(({}))", points.join(",")))
    }

    /// Its segments have these design parameters.
    fn layout(&mut self, entity: &str, parameters: &[String]) -> String {
        let gauge = if entity == "IFCALIGNMENTCANT" { ",1.5" } else { "" };
        let layout = self.rooted(entity, "", &format!("$,$,${gauge}"));
        let mut segments = vec![];
        for values in parameters {
            let parameters = self.add(format!("{entity}SEGMENT($,$,{values})"));
            segments.push(self.rooted("IFCALIGNMENTSEGMENT", "", &format!("$,$,$,{parameters}")));
        }
        self.rooted("IFCRELNESTS", "", &format!("{layout},({})", segments.join(",")));
        layout
    }

    fn alignment(&mut self, nested: &[String]) {
        let alignment = self.rooted("IFCALIGNMENT", "Main line", "$,#7,$,$");
        self.rooted("IFCRELNESTS", "", &format!("{alignment},({})", nested.join(",")));
    }

    fn segment(&mut self, [x, y, direction]: [f64; 3], [start, length]: [f64; 2], parent: &str) -> String {
        let (point, ahead) = (self.point(&[x, y]), reals(&[direction.cos(), direction.sin()]));
        let ahead = self.add(format!("IFCDIRECTION(({ahead}))"));
        let placement = self.add(format!("IFCAXIS2PLACEMENT2D({point},{ahead})"));
        self.placed_segment(&placement, [start, length], parent)
    }

    fn placed_segment(&mut self, placement: &str, stretch: [f64; 2], parent: &str) -> String {
        let [start, length] = stretch.map(|measure| format!("IFCLENGTHMEASURE({})", reals(&[measure])));
        self.add(format!("IFCCURVESEGMENT(.CONTINUOUS.,{placement},{start},{length},{parent})"))
    }

    /// 200 m along the x axis.
    fn straight(&mut self) -> String {
        let segment = self.segment([0.0; 3], [0.0, 200.0], "#13");
        self.add(format!("IFCCOMPOSITECURVE(({segment}),.F.)"))
    }

    /// `offsets` are the lateral, vertical and longitudinal one.
    fn along(&mut self, curve: &str, distance: f64, offsets: &str) -> String {
        self.add(format!("IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({}),{offsets},{curve})", reals(&[distance])))
    }

    fn linear_placement(&mut self, point: &str, fallback: Option<[f64; 3]>) -> String {
        let axes = self.add(format!("IFCAXIS2PLACEMENTLINEAR({point},$,$)"));
        let fallback = fallback.map_or("$".into(), |at| {
            let point = self.point(&at);
            self.add(format!("IFCAXIS2PLACEMENT3D({point},$,$)"))
        });
        self.add(format!("IFCLINEARPLACEMENT($,{axes},{fallback})"))
    }

    fn findings(&self, rules: &str) -> Vec<Value> {
        let statements: Vec<String> = self.0.iter().zip(1..).map(|(text, id)| format!("#{id}={text};")).collect();
        let scratch = Scratch::new();
        scratch.write("ifclint.yaml", MICROMETRE);
        scratch.write("model.ifc", model("IFC4X3_ADD2", &statements.join("\n")));
        scratch.run(&format!("check model.ifc --format json --select {rules}")).findings()
    }

    fn messages(&self, rules: &str) -> Vec<String> {
        self.findings(rules).iter().map(|finding| finding["message"].as_str().unwrap().to_owned()).collect()
    }

    /// Where a survey annotation with this placement and item is, as its finding says.
    fn assert_annotation_at(mut self, placement: &str, item: &str, wanted: [f64; 3]) {
        let shape = self.add(format!("IFCSHAPEREPRESENTATION(#2,'Annotation','Point',({item}))"));
        let shape = self.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))"));
        self.rooted("IFCANNOTATION", "Peg", &format!("$,{placement},{shape},.SURVEY."));
        let findings = self.findings("survey/ungrouped");
        let found: [f64; 3] = serde_json::from_value(findings[0]["position"].clone()).unwrap();
        assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-6), "{found:?} is not {wanted:?}");
    }

    /// The point is at `wanted`, and not beside it along `axis`.
    fn assert_point_at(mut self, point: &str, mut wanted: [f64; 3], axis: usize) {
        self.linear_placement(point, Some(wanted));
        assert_eq!(self.messages("alignment/fallback,alignment/unchecked"), [""; 0]);
        wanted[axis] += NUDGE;
        self.linear_placement(point, Some(wanted));
        assert_eq!(self.messages("alignment/fallback").len(), 1);
    }
}

fn reals(numbers: &[f64]) -> String {
    numbers.iter().map(|number| format!("{number:.17E}")).collect::<Vec<_>>().join(",")
}

/// Follows a curvature from x, y and a direction, and gives the same three.
fn follow([mut x, mut y, mut direction]: [f64; 3], length: f64, curvature: impl Fn(f64) -> f64) -> [f64; 3] {
    const STEPS: u32 = 4000;
    let step = length / f64::from(STEPS);
    for along in (0..STEPS).map(|index| f64::from(index) * step) {
        let (first, middle, last) = (curvature(along), curvature(along + step / 2.0), curvature(along + step));
        let stages = [(1.0, 0.0), (2.0, first / 2.0), (2.0, middle / 2.0), (1.0, middle)];
        for (weight, turn) in stages {
            x += weight * step / 6.0 * (direction + turn * step).cos();
            y += weight * step / 6.0 * (direction + turn * step).sin();
        }
        direction += step / 6.0 * (first + 4.0 * middle + last);
    }
    [x, y, direction]
}

/// The argument at which a rising function has a value.
fn solve(value: f64, mut high: f64, function: impl Fn(f64) -> f64) -> f64 {
    let mut low = 0.0_f64;
    for _ in 0..50 {
        let middle = low.midpoint(high);
        if function(middle) < value { low = middle } else { high = middle }
    }
    low
}

/// The length of y = factor · x³ from 0, by the midpoint rule.
fn cubic_length(factor: f64, x: f64) -> f64 {
    const STEPS: u32 = 20_000;
    let step = x / f64::from(STEPS);
    (0..STEPS).map(|index| (3.0 * factor * ((f64::from(index) + 0.5) * step).powi(2)).hypot(1.0) * step).sum()
}

/// The factors of the powers of the distance in the curvature of a Viennese bend of 100 m.
fn viennese_factors(from: f64, to: f64, sway: f64) -> [f64; 8] {
    let (change, swing) = (to - from, -420.0 * sway / 1e4);
    let of_share = [
        from,
        0.0,
        swing,
        -4.0 * swing,
        5.0 * swing + 35.0 * change,
        -2.0 * swing - 84.0 * change,
        70.0 * change,
        -20.0 * change,
    ];
    std::array::from_fn(|power| of_share[power] / 100_f64.powi(power as i32))
}

fn polynomial(factors: &[f64], at: f64) -> f64 {
    factors.iter().zip(0..).map(|(factor, power)| factor * at.powi(power)).sum()
}

/// A horizontal segment from the origin, 100 m long, ends at `end`. `values` are its direction and radii.
fn assert_design_ends(kind: &str, values: [f64; 3], end: [f64; 3]) {
    for (nudge, count) in [(0.0, 0), (NUDGE, 1)] {
        let mut data = Data::new();
        let point = data.point(&[end[0], end[1] + nudge]);
        let segments = [
            format!("#9,{},100.,1.8,.{kind}.", reals(&values)),
            format!("{point},{},0.,0.,0.,$,.LINE.", reals(&end[2..])),
        ];
        let horizontal = data.layout("IFCALIGNMENTHORIZONTAL", &segments);
        let cant = data.layout("IFCALIGNMENTCANT", &["0.,100.,0.,0.,0.03,0.15,.VIENNESEBEND.".into()]);
        data.alignment(&[horizontal, cant]);
        let messages = data.messages("alignment/gap,alignment/kink,alignment/unchecked");
        assert_eq!(messages.len(), count, "{kind}: {messages:?}");
    }
}

#[test]
fn transitions_end_where_their_curvature_leads() {
    type Ease = fn(f64) -> f64;
    let eases: [(&str, Ease); 5] = [
        ("CLOTHOID", |x| x),
        ("BLOSSCURVE", |x| 3.0 * x * x - 2.0 * x * x * x),
        ("HELMERTCURVE", |x| if x < 0.5 { 2.0 * x * x } else { 4.0 * x - 2.0 * x * x - 1.0 }),
        ("COSINECURVE", |x| (x * FRAC_PI_2).sin().powi(2)),
        ("SINECURVE", |x| x - (TAU * x).sin() / TAU),
    ];
    for (kind, ease) in eases {
        let end =
            follow([0.0, 0.0, 2.0], 100.0, |along| 1.0 / 400.0 + (-1.0 / 40.0 - 1.0 / 400.0) * ease(along / 100.0));
        assert_design_ends(kind, [2.0, 400.0, -40.0], end);
    }
}

#[test]
fn a_viennese_bend_swings_out_with_its_cant() {
    let factors = viennese_factors(1.0 / 1500.0, 1.0 / 300.0, 1.8 * (0.1_f64.asin() - 0.02_f64.asin()));
    let curvature = |along| polynomial(&factors, along);
    assert_design_ends("VIENNESEBEND", [0.3, 1500.0, 300.0], follow([0.0, 0.0, 0.3], 100.0, curvature));

    let mut data = Data::new();
    let term = |power: usize| match factors[power] {
        0.0 => "$".into(),
        factor => reals(&[factor.abs().powf(-1.0 / (power + 1) as f64).copysign(factor)]),
    };
    let terms: Vec<String> = (0..8).rev().map(term).collect();
    let spiral = data.add(format!("IFCSEVENTHORDERPOLYNOMIALSPIRAL(#10,{})", terms.join(",")));
    let segment = data.segment([5.0, 7.0, 0.3], [0.0, 100.0], &spiral);
    let curve = data.add(format!("IFCCOMPOSITECURVE(({segment}),.F.)"));
    let [x, y, direction] = follow([5.0, 7.0, 0.3], 83.0, curvature);
    let point = data.along(&curve, 83.0, "2.,$,$");
    data.assert_point_at(&point, [x - 2.0 * direction.sin(), y + 2.0 * direction.cos(), 0.0], 1);
}

#[test]
fn a_cubic_is_measured_along_itself_or_along_its_axis() {
    let factor = 1.0 / (6.0 * 300.0 * 100.0);
    let end_at = |factor: f64, x: f64| [x, factor * x.powi(3), (3.0 * factor * x * x).atan()];
    let run = solve(100.0, 100.0, |x| cubic_length(factor, x));
    assert_design_ends("CUBIC", [0.0, 0.0, 300.0], end_at(factor, run));
    assert_design_ends("CUBIC", [0.0, 0.0, -300.0], end_at(-factor, 100.0));
    // Out of the arc it is the same curve, run backwards and mirrored.
    let [x, y, direction] = end_at(factor, run);
    assert_design_ends("CUBIC", [-direction, 300.0, 0.0], [x, -y, 0.0]);

    let mut data = Data::new();
    let cubic = data.add(format!("IFCPOLYNOMIALCURVE(#10,(0.,1.),(0.,0.,0.,{}),$)", reals(&[factor])));
    let segment = data.segment([0.0; 3], [0.0, 100.0], &cubic);
    let curve = data.add(format!("IFCCOMPOSITECURVE(({segment}),.F.)"));
    let [x, y, _] = end_at(factor, solve(71.0, 100.0, |x| cubic_length(factor, x)));
    let point = data.along(&curve, 71.0, "$,$,$");
    data.assert_point_at(&point, [x, y, 0.0], 0);
}

#[test]
fn a_spiral_may_start_anywhere_and_run_backwards() {
    let mut data = Data::new();
    let clothoid = data.add("IFCCLOTHOID(#10,90.)");
    let segment = data.segment([0.0, 0.0, 1.0], [120.0, -100.0], &clothoid);
    let curve = data.add(format!("IFCCOMPOSITECURVE(({segment}),.F.)"));
    let [x, y, _] = follow([0.0, 0.0, 1.0], 100.0, |along| -(120.0 - along) / 8100.0);
    let point = data.along(&curve, 100.0, "$,$,$");
    data.assert_point_at(&point, [x, y, 0.0], 0);
}

#[test]
fn vertical_curves_end_at_the_height_that_their_gradients_give() {
    let (first, last) = (0.08_f64.atan(), (-0.05_f64).atan());
    let radius = 100.0 / (first.sin() - last.sin());
    let clothoid =
        |length: f64| follow([0.0, 0.0, first], length, |along| 2.0 * (last - first) * along / length.powi(2));
    let rises = [
        ("PARABOLICARC", 100.0 * (0.08 - 0.05) / 2.0),
        ("CIRCULARARC", radius * (last.cos() - first.cos())),
        ("CLOTHOID", clothoid(solve(100.0, 110.0, |length| clothoid(length)[0]))[1]),
        ("CONSTANTGRADIENT", 8.0),
    ];
    for (kind, rise) in rises {
        for (nudge, count) in [(0.0, 0), (NUDGE, 1)] {
            let mut data = Data::new();
            let closing = format!("120.,0.,{},-0.05,-0.05,$,.CONSTANTGRADIENT.", reals(&[50.0 + rise + nudge]));
            let vertical =
                data.layout("IFCALIGNMENTVERTICAL", &[format!("20.,100.,50.,0.08,-0.05,$,.{kind}."), closing]);
            data.alignment(&[vertical]);
            assert_eq!(data.messages("alignment/gap,alignment/unchecked").len(), count, "{kind}");
        }
    }
}

#[test]
fn a_gradient_curve_gives_the_height_over_the_distance_in_plan() {
    let slope = 0.08_f64.atan();
    let clothoid = |along: f64| follow([20.0, 50.0, slope], along, |along| -along / 300_f64.powi(2));
    let heights = [
        ("IFCLINE(#9,#12)", 100.0, 50.0 + 0.08 * 60.0),
        ("IFCPOLYNOMIALCURVE(#10,(0.,1.),(50.,0.08,-0.0005),$)", 100.0, 50.0 + 0.08 * 60.0 - 0.0005 * 3600.0),
        (
            "IFCCIRCLE(#10,800.)",
            -100.0,
            50.0 - 800.0 * slope.cos() + (64e4 - (60.0 - 800.0 * slope.sin()).powi(2)).sqrt(),
        ),
        ("IFCCLOTHOID(#10,-300.)", 100.0, clothoid(solve(80.0, 100.0, |along| clothoid(along)[0]))[1]),
    ];
    for (parent, length, height) in heights {
        let mut data = Data::new();
        let (plan, parent) = (data.straight(), data.add(parent));
        let segment = data.segment([20.0, 50.0, slope], [0.0, length], &parent);
        let curve = data.add(format!("IFCGRADIENTCURVE(({segment}),.F.,{plan},$)"));
        let point = data.along(&curve, 80.0, "$,$,$");
        data.assert_point_at(&point, [80.0, 0.0, height], 2);
    }
}

#[test]
fn offsets_lean_with_the_cant() {
    let mut data = Data::new();
    let (plan, level) = (data.straight(), data.segment([0.0, 10.0, 0.0], [0.0, 200.0], "#13"));
    let gradient = data.add(format!("IFCGRADIENTCURVE(({level}),.F.,{plan},$)"));
    let spiral = data.add("IFCCOSINESPIRAL(#10,-2500.,2500.)");
    let (ramp, end) = (data.placed_segment("#6", [0.0, 100.0], &spiral), data.point(&[100.0, 0.075, 0.0]));
    let axis = data.add(format!("IFCDIRECTION((0.,{}))", reals(&[0.1_f64.sin(), 0.1_f64.cos()])));
    let end = data.add(format!("IFCAXIS2PLACEMENT3D({end},{axis},$)"));
    let curve = data.add(format!("IFCSEGMENTEDREFERENCECURVE(({ramp}),.F.,{gradient},{end})"));
    let share = (1.0 - (0.3 * PI).cos()) / 2.0;
    let right_rail = data.along(&curve, 30.0, "-0.75,$,$");
    let wanted = [30.0, -0.75 * (0.1 * share).cos(), 10.0 + 0.075 * share + 0.75 * (0.1 * share).sin()];
    data.assert_point_at(&right_rail, wanted, 2);
}

#[test]
fn an_offset_curve_widens_evenly_between_its_offsets() {
    let mut data = Data::new();
    let plan = data.straight();
    let offsets = [data.along(&plan, 50.0, "2.,$,$"), data.along(&plan, 150.0, "6.,$,$")].join(",");
    let curve = data.add(format!("IFCOFFSETCURVEBYDISTANCES({plan},({offsets}),$)"));
    let point = data.along(&curve, 75.0, "$,$,$");
    data.assert_point_at(&point, [75.0, 3.0, 0.0], 1);
}

#[test]
fn distances_run_along_arcs_of_indexed_curves() {
    let mut data = Data::new();
    let points = data.add("IFCCARTESIANPOINTLIST2D(((-10.,0.),(0.,0.),(50.,50.),(0.,100.)),$)");
    let curve = data.add(format!("IFCINDEXEDPOLYCURVE({points},(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4))),$)"));
    let point = data.along(&curve, 110.0, "1.,$,$");
    data.assert_point_at(&point, [49.0 * 2_f64.sin(), 50.0 - 49.0 * 2_f64.cos(), 0.0], 0);
}

#[test]
fn survey_points_along_a_curve_have_a_position() {
    let corner = |data: &mut Data| data.polyline(&[&[0.0, 0.0, 5.0], &[30.0, 0.0, 5.0], &[30.0, 40.0, 5.0]]);
    let mut data = Data::new();
    let curve = corner(&mut data);
    let point = data.along(&curve, 50.0, "2.,0.5,1.");
    data.assert_annotation_at("#7", &point, [28.0, 21.0, 5.5]);

    // The placement's x axis is the tangent. At a corner, that of the earlier edge governs.
    for (distance, wanted) in [(50.0, [30.0, 23.0, 5.0]), (30.0, [33.0, 0.0, 5.0])] {
        let mut data = Data::new();
        let curve = corner(&mut data);
        let point = data.along(&curve, distance, "$,$,$");
        let (placement, ahead) = (data.linear_placement(&point, None), data.point(&[3.0, 0.0, 0.0]));
        data.assert_annotation_at(&placement, &ahead, wanted);
    }
}

#[test]
fn a_linear_placement_without_a_parent_is_relative_to_its_alignment() {
    let mut data = Data::new();
    let (curve, origin) = (data.straight(), data.point(&[1000.0, 2000.0, 30.0]));
    let axes = data.add(format!("IFCAXIS2PLACEMENT3D({origin},$,$)"));
    let placement = data.add(format!("IFCLOCALPLACEMENT($,{axes})"));
    let shape = data.add(format!("IFCSHAPEREPRESENTATION(#2,'Axis','Curve2D',({curve}))"));
    let shape = data.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))"));
    data.rooted("IFCALIGNMENT", "Main line", &format!("$,{placement},{shape},$"));
    let point = data.along(&curve, 40.0, "$,$,$");
    let placement = data.linear_placement(&point, None);
    data.assert_annotation_at(&placement, "#5", [1040.0, 2000.0, 30.0]);
}

#[test]
fn a_grid_placement_is_where_its_axes_cross() {
    // An arc of radius 10 and a ray from its centre. The arc's offset leads inwards, and the ray's to +x.
    let y = 80_f64.sqrt();
    for (sense, wanted) in [
        ("T", [101.0 - y / 9.0, y + 1.0 / 9.0, 3.0]),
        ("F", [101.0 + 120_f64.sqrt() / 11.0, 120_f64.sqrt() - 1.0 / 11.0, 3.0]),
    ] {
        let mut data = Data::new();
        let (circle, ray) = (data.add("IFCCIRCLE(#10,10.)"), data.polyline(&[&[0.0, 0.0], &[0.0, 20.0]]));
        let (first, second) =
            (data.add(format!("IFCGRIDAXIS('A',{circle},.{sense}.)")), data.add(format!("IFCGRIDAXIS('1',{ray},.T.)")));
        let origin = data.point(&[100.0, 0.0, 0.0]);
        let axes = data.add(format!("IFCAXIS2PLACEMENT3D({origin},$,$)"));
        let around = data.add(format!("IFCLOCALPLACEMENT($,{axes})"));
        data.rooted("IFCGRID", "Grid", &format!("$,{around},$,({first}),({second}),$,$"));
        let crossing = data.add(format!("IFCVIRTUALGRIDINTERSECTION(({first},{second}),(1.,-1.,3.))"));
        let (placement, ahead) = (data.add(format!("IFCGRIDPLACEMENT($,{crossing},$)")), data.point(&[1.0, 0.0, 0.0]));
        data.assert_annotation_at(&placement, &ahead, wanted);
    }
}

#[test]
fn stations_count_from_the_first_referent_and_from_each_equation() {
    let mut data = Data::new();
    let (curve, mut segments) = (data.straight(), vec![]);
    for (x, length) in [(0.0, "50."), (50.005, "100."), (150.0, "0.")] {
        let start = data.point(&[x, 0.0]);
        segments.push(format!("{start},0.,0.,0.,{length},$,.LINE."));
    }
    let mut nested = vec![data.layout("IFCALIGNMENTHORIZONTAL", &segments)];
    for (distance, values) in
        [(10.0, &[("Station", "1990.")][..]), (100.0, &[("Station", "5000."), ("IncomingStation", "2080.")])]
    {
        let point = data.along(&curve, distance, "$,$,$");
        let placement = data.linear_placement(&point, None);
        let referent = data.rooted("IFCREFERENT", "", &format!("$,{placement},$,.STATION."));
        let property = |(name, value): &(&str, &str)| {
            data.add(format!("IFCPROPERTYSINGLEVALUE('{name}',$,IFCLENGTHMEASURE({value}),$)"))
        };
        let properties = values.iter().map(property).collect::<Vec<_>>().join(",");
        let set = data.rooted("IFCPROPERTYSET", "Pset_Stationing", &format!("({properties})"));
        data.rooted("IFCRELDEFINESBYPROPERTIES", "", &format!("({referent}),{set}"));
        nested.push(referent);
    }
    data.alignment(&nested);
    assert_eq!(
        data.messages("alignment/gap"),
        [
            "at station 2+030.000 of alignment 'Main line', the straight ends 5 mm from where the straight starts",
            "at station 5+050.000 of alignment 'Main line', the straight ends 5 mm from where the closing segment starts"
        ]
    );
    assert_eq!(data.findings("alignment/gap")[0]["position"], serde_json::json!([50.005, 0.0, 0.0]));
}

#[test]
fn points_are_held_to_the_range_of_their_curve() {
    let mut data = Data::new();
    let plan = data.straight();
    let points = data.add("IFCCARTESIANPOINTLIST2D(((-20.,0.),(-10.,0.),(0.,0.),(50.,50.),(0.,100.)),$)");
    let indexed = data.add(format!("IFCINDEXEDPOLYCURVE({points},(IFCLINEINDEX((1,2,3)),IFCARCINDEX((3,4,5))),$)"));
    let (profile, up) = (data.add("IFCRECTANGLEPROFILEDEF(.CURVE.,$,$,6.,9.)"), data.add("IFCDIRECTION((0.,0.,1.))"));
    let swept = data.add(format!("IFCSURFACEOFLINEAREXTRUSION({profile},$,{up},3.)"));
    let mut outside = vec![];
    for (distance, parameter, u) in [(200.0005, "5.14", "4."), (200.01, "5.15", "4.1"), (-0.01, "-0.1", "-0.1")] {
        let points = [
            data.along(&plan, distance, "$,$,$"),
            data.add(format!("IFCPOINTONCURVE({indexed},{parameter})")),
            data.add(format!("IFCPOINTONSURFACE({swept},{u},0.)")),
        ];
        if u != "4." {
            outside.extend(points);
        }
    }
    let findings =
        data.findings("geometry/point-on-curve-range,geometry/point-on-surface-range,geometry/range-unchecked");
    assert_eq!(findings.iter().map(|finding| format!("#{}", finding["instance"])).collect::<Vec<_>>(), outside);
}

#[test]
fn a_curve_that_builds_on_itself_is_noted() {
    let mut data = Data::new();
    let segment = data.segment([0.0; 3], [0.0, 100.0], "#13");
    let curve = data.add(format!("IFCGRADIENTCURVE(({segment}),.F.,#{},$)", data.0.len() + 1));
    let point = data.along(&curve, 10.0, "$,$,$");
    data.linear_placement(&point, Some([0.0; 3]));
    let messages = data.messages("alignment,geometry/range-unchecked");
    assert!(messages.len() == 2 && messages.iter().all(|message| message.contains("builds on itself")), "{messages:?}");
}

#[test]
fn a_gradient_curve_is_no_composite_curve_in_a_2d_shape() {
    let mut data = Data::new();
    let (plan, level) = (data.straight(), data.segment([0.0; 3], [0.0, 200.0], "#13"));
    let gradient = data.add(format!("IFCGRADIENTCURVE(({level}),.F.,{plan},$)"));
    for (entity, rest) in [("IFCALIGNMENT", ",$"), ("IFCALIGNMENTHORIZONTAL", "")] {
        let shape = data.add(format!("IFCSHAPEREPRESENTATION(#2,'Axis','Curve2D',({gradient}))"));
        let shape = data.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))"));
        data.rooted(entity, "", &format!("$,#7,{shape}{rest}"));
    }
    let codes = |rules| data.findings(rules).iter().map(|finding| finding["codes"].to_string()).collect::<Vec<_>>();
    let wanted = [r#"["ALS005"]"#, r#"["ALS006"]"#];
    assert_eq!(codes("alignment/shape,alignment/layout-shape"), wanted);
    assert_eq!(codes("alignment/shape,alignment/layout-shape,schema/where"), wanted);
}

#[test]
fn the_service_only_warns_of_a_gap_in_a_curve() {
    let ran = run_in(root(), &["check", "fixtures/alignment/curve-gap.fail.ifc", "--select", "service"]);
    assert!(ran.stdout.ends_with("would accept this model; it would warn on ALS016\n"), "{}", ran.stdout);
}

#[test]
fn the_vertices_of_a_polyline_lie_on_the_layouts() {
    let messages = |wider: f64, higher: f64| {
        let mut data = Data::new();
        let arc = data.layout("IFCALIGNMENTHORIZONTAL", &["#9,0.,100.,100.,300.,$,.CIRCULARARC.".into()]);
        let grade = data.layout("IFCALIGNMENTVERTICAL", &["0.,300.,50.,0.02,0.02,$,.CONSTANTGRADIENT.".into()]);
        let vertex = |distance: f64, radius: f64, height: f64| {
            let (sine, cosine) = (distance / 100.0).sin_cos();
            [radius * sine, 100.0 - radius * cosine, height + 0.02 * distance]
        };
        let middle = vertex(120.0, 100.0 + wider, 50.0 + higher);
        let line = data.polyline(&[&vertex(300.0, 100.0, 50.0), &middle, &vertex(0.0, 100.0, 50.0)]);
        let shape = data.add(format!("IFCSHAPEREPRESENTATION(#2,'Axis','Curve3D',({line}))"));
        let shape = data.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))"));
        let alignment = data.rooted("IFCALIGNMENT", "Loop", &format!("$,#7,{shape},$"));
        data.rooted("IFCRELNESTS", "", &format!("{alignment},({arc},{grade})"));
        data.messages("alignment/mismatch")
    };
    let start = "at station 0+120.000 of alignment 'Loop', a vertex of the IfcPolyline lies";
    assert_eq!(messages(0.0005, 0.0005), [""; 0]);
    assert_eq!(messages(0.02, 0.0), [format!("{start} 20 mm from the horizontal layout")]);
    assert_eq!(messages(0.0, 0.3), [format!("{start} 300 mm from the vertical layout")]);
}

#[test]
fn a_kink_and_a_mismatch_name_the_angle_unit_that_explains_them() {
    let mut data = Data::new();
    let end = data.point(&[100.0 * 0.5_f64.sin(), 100.0 - 100.0 * 0.5_f64.cos()]);
    let degrees = reals(&[0.5_f64.to_degrees()]);
    let parameters = ["#9,0.,100.,100.,50.,$,.CIRCULARARC.".into(), format!("{end},{degrees},0.,0.,0.,$,.LINE.")];
    let layout = data.layout("IFCALIGNMENTHORIZONTAL", &parameters);
    data.alignment(&[layout]);

    let layout = data.layout("IFCALIGNMENTHORIZONTAL", &["#9,90.,0.,0.,200.,$,.LINE.".into()]);
    let segment = data.segment([0.0, 0.0, FRAC_PI_2], [0.0, 200.0], "#13");
    let curve = data.add(format!("IFCCOMPOSITECURVE(({segment}),.F.)"));
    let shape = data.add(format!("IFCSHAPEREPRESENTATION(#2,'Axis','Curve2D',({curve}))"));
    let shape = data.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({shape}))"));
    let alignment = data.rooted("IFCALIGNMENT", "Spur", &format!("$,#7,{shape},$"));
    data.rooted("IFCRELNESTS", "", &format!("{alignment},({layout})"));
    for rule in ["alignment/kink", "alignment/mismatch"] {
        let findings = data.findings(rule);
        assert!(findings[0]["help"].as_str().unwrap().contains("StartDirection in degrees"), "{findings:?}");
    }
}
