//! What `ifclint facet` draws over the triangles of an SVG.

mod harness;

use harness::{Scratch, fixture};
use roxmltree::{Document, Node};

fn svg(model: &str, flags: &str) -> String {
    let scratch = Scratch::new();
    scratch.write("site.ifc", model);
    scratch.run(&format!("facet site.ifc --format svg {flags}")).stdout
}

fn layer<'d>(document: &'d Document, class: &str) -> Node<'d, 'd> {
    document.descendants().find(|node| node.attribute("class") == Some(class)).unwrap()
}

fn texts<'d>(layer: Node<'d, 'd>) -> Vec<&'d str> {
    layer.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect()
}

/// The middles of the circles in a layer.
fn circles(layer: Node) -> Vec<[f64; 2]> {
    let middle = |node: Node| ["cx", "cy"].map(|name| node.attribute(name).unwrap().parse().unwrap());
    layer.descendants().filter(|node| node.has_tag_name("circle")).map(middle).collect()
}

#[test]
fn contours_and_the_grid_are_labelled() {
    let svg = svg(&fixture("north-field.ifc"), "");
    let document = Document::parse(&svg).unwrap();
    let contours = layer(&document, "contours");
    let drawn = contours.children().filter(|node| node.attribute("d").is_some_and(|path| !path.is_empty()));
    let heights: Vec<&str> = drawn.filter_map(|node| node.attribute("data-height")).collect();
    assert_eq!(heights, ["86", "87", "88", "89", "90", "91"]);
    assert!(heights.iter().all(|height| texts(contours).contains(height)));
    assert!(["x 412320", "y 5654220"].iter().all(|label| texts(layer(&document, "grid")).contains(label)));
}

#[test]
fn a_marker_stands_on_its_point_also_on_the_map_and_is_explained_below() {
    let conversion =
        "#300=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#4);#301=IFCMAPCONVERSION(#2,#300,900.,50.,0.,1.,0.,1.);";
    let model = fixture("north-field.ifc").replace("#101=", &format!("{conversion}\n#101="));
    for flags in ["", "--map"] {
        let svg = svg(&model, flags);
        let document = Document::parse(&svg).unwrap();
        let matrix = layer(&document, "plan")
            .attribute("transform")
            .unwrap()
            .trim_matches(['m', 'a', 't', 'r', 'i', 'x', '(', ')']);
        let matrix: Vec<f64> = matrix.split(' ').map(|number| number.parse().unwrap()).collect();
        let points = circles(layer(&document, "points"));
        let markers = circles(layer(&document, "markers"));
        assert_eq!(markers.len(), 2, "{flags}");
        for [across, down] in markers {
            let gap = |[x, y]: &[f64; 2]| (matrix[0] * x + matrix[4] - across).hypot(matrix[3] * y + matrix[5] - down);
            assert!(points.iter().any(|point| gap(point) < 1.0), "{flags}");
        }
        assert!(texts(layer(&document, "findings")).iter().any(|line| line.starts_with("breakline ends 50 mm")));
    }
}
