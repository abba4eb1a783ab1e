//! The plans that the page offers: one for each survey and mesh, and one for all of a file's if they lie together.

use std::cmp::Reverse;

use foldhash::HashSet;
use glam::DVec3;
use rayon::prelude::*;
use serde::Serialize;

use super::fair_share;
use super::packing::PackedTerrain;
use super::ranking::Listed;
use crate::finding::Finding;
use crate::report::Run;
use crate::report::facetation::{Bands, Extent, Surface, surfaces};
use crate::semantic::units::Units;
use crate::words::{amount, grouped};

/// For the whole page, at about 20 bytes each. Each terrain gets a fair share.
const POINTS: usize = 420_000;
/// Terrains lie together if the plan of all is at most this many times as wide as they are, laid end to end.
const SCATTER: f64 = 2.0;

#[derive(Serialize)]
pub struct Sheet {
    file: usize,
    title: String,
    caption: String,
    /// Indexes into the atlas's terrains, in the order in which they are drawn.
    terrains: Vec<usize>,
    /// What the plan is fitted to, and all that there is: least x, least y, greatest x, greatest y.
    frame: [f64; 4],
    bounds: [f64; 4],
    /// How many points lie outside the frame.
    strays: usize,
    bands: Bands,
}

#[derive(Default)]
pub struct Atlas {
    pub sheets: Vec<Sheet>,
    pub terrains: Vec<PackedTerrain>,
    /// For each listed finding, the sheet that shows it best.
    pub sheet_of: Vec<Option<usize>>,
}

/// A surface, measured.
struct Site<'r> {
    surface: Surface<'r>,
    body: Extent,
    whole: Extent,
}

impl Atlas {
    pub fn new(run: &Run, listed: &[&Listed]) -> Self {
        let terrains = run.files.iter().flat_map(|file| &file.report.terrain);
        let budget = fair_share(terrains.map(|terrain| terrain.points.len()), POINTS);
        let mut by_file = vec![vec![]; run.files.len()];
        for (index, listed) in listed.iter().enumerate() {
            by_file[listed.file].push((index, listed.finding));
        }
        let mut atlas = Self { sheet_of: vec![None; listed.len()], ..Self::default() };
        for (file, (report, findings)) in run.files.iter().map(|file| &file.report).zip(by_file).enumerate() {
            let Some(units) = &report.units else { continue };
            let sites: Vec<Site> = surfaces(report).into_iter().map(|surface| Site::new(surface, units)).collect();
            if sites.is_empty() {
                atlas.add_places(file, units, &findings);
            } else {
                atlas.add_overview(file, units, &sites);
                atlas.add_sites(file, units, &sites, &findings, budget);
            }
        }
        atlas
    }

    /// Findings with a position get a plan even where there is no terrain.
    fn add_places(&mut self, file: usize, units: &Units, findings: &[(usize, &Finding)]) {
        let (placed, positions): (Vec<usize>, Vec<DVec3>) =
            findings.iter().filter_map(|(index, finding)| Some((*index, position(finding)?))).unzip();
        if positions.is_empty() {
            return;
        }
        placed.into_iter().for_each(|index| self.sheet_of[index] = Some(self.sheets.len()));
        let (body, whole) = (Extent::of_main_body(&positions, units), Extent::around(positions.iter().copied()));
        self.sheets.push(Sheet {
            title: "Places of findings".into(),
            caption: "The model has no survey and no terrain mesh".into(),
            strays: body.strays(&positions),
            ..Sheet::new(file, units, body, whole)
        });
    }

    fn add_overview(&mut self, file: usize, units: &Units, sites: &[Site]) {
        let union = |extent: fn(&Site) -> Extent| {
            Extent::around(sites.iter().map(extent).flat_map(|extent| [extent.low, extent.high]))
        };
        let (body, whole) = (union(|site| site.body), union(|site| site.whole));
        if sites.len() < 2 || body.plan_size().length() > SCATTER * sites.iter().map(Site::width).sum::<f64>() {
            return;
        }
        // Small terrains are drawn last, so that large ones do not hide them.
        let mut order: Vec<usize> = (0..sites.len()).collect();
        order.sort_by(|a, b| sites[*b].width().total_cmp(&sites[*a].width()));
        let meshes = sites.iter().filter(|site| site.surface.is_mesh()).count();
        let surveys = (sites.len() > meshes).then(|| amount(sites.len() - meshes, "survey"));
        let meshes = (meshes > 0).then(|| format!("{} mesh{}", grouped(meshes), if meshes > 1 { "es" } else { "" }));
        self.sheets.push(Sheet {
            title: "All together".into(),
            caption: surveys.into_iter().chain(meshes).collect::<Vec<_>>().join(" and "),
            terrains: order.into_iter().map(|site| self.terrains.len() + site).collect(),
            strays: sites.iter().map(|site| body.strays(&site.surface.terrain.points)).sum(),
            ..Sheet::new(file, units, body, whole)
        });
    }

    fn add_sites(&mut self, file: usize, units: &Units, sites: &[Site], findings: &[(usize, &Finding)], budget: usize) {
        let vertices = vertices_at_findings(sites, findings);
        let homes: Vec<_> = findings.par_iter().map(|(_, finding)| home(finding, sites, &vertices)).collect();
        let mut foci = vec![vec![]; sites.len()];
        for ((index, finding), home) in findings.iter().zip(homes) {
            let Some(home) = home else { continue };
            self.sheet_of[*index] = Some(self.sheets.len() + home);
            foci[home].extend(position(finding));
        }
        for (Site { surface, body, whole }, foci) in sites.iter().zip(foci) {
            self.sheets.push(Sheet {
                title: surface.name.clone(),
                caption: format!("{}: {}", surface.origin(), surface.figures()),
                terrains: vec![self.terrains.len()],
                strays: body.strays(&surface.terrain.points),
                ..Sheet::new(file, units, *body, *whole)
            });
            self.terrains.push(PackedTerrain::new(surface.terrain, units, body.low, &foci, budget));
        }
    }
}

impl Sheet {
    fn new(file: usize, units: &Units, body: Extent, whole: Extent) -> Self {
        let [frame, bounds] = [body, whole].map(|Extent { low, high }| [low.x, low.y, high.x, high.y]);
        let (title, caption, bands) = (String::new(), String::new(), Bands::new(body, whole, units));
        Self { file, title, caption, terrains: vec![], frame, bounds, strays: 0, bands }
    }
}

impl<'r> Site<'r> {
    fn new(surface: Surface<'r>, units: &Units) -> Self {
        Self { body: surface.main_body(units), whole: surface.whole(), surface }
    }

    fn width(&self) -> f64 {
        self.body.plan_size().length()
    }
}

pub fn position(finding: &Finding) -> Option<DVec3> {
    finding.position.map(DVec3::from).filter(|position| position.is_finite())
}

type PlanKey = [u64; 2];

fn plan_key(point: DVec3) -> PlanKey {
    [point.x.to_bits(), point.y.to_bits()]
}

/// The plan positions of findings at which a site has a point, with that site.
fn vertices_at_findings(sites: &[Site], findings: &[(usize, &Finding)]) -> HashSet<(PlanKey, usize)> {
    let wanted: HashSet<PlanKey> = findings.iter().filter_map(|(_, finding)| position(finding)).map(plan_key).collect();
    let points = sites
        .iter()
        .enumerate()
        .flat_map(|(index, site)| site.surface.terrain.points.iter().map(move |point| (plan_key(*point), index)));
    points.filter(|(key, _)| wanted.contains(key)).collect()
}

/// The site that a finding is about, or else the nearest. In a group the product is an annotation, so the position
/// decides, and of groups that share it the largest is taken.
fn home(finding: &Finding, sites: &[Site], vertices: &HashSet<(PlanKey, usize)>) -> Option<usize> {
    let (product, at) = (finding.product.as_ref().map(|product| product.instance), position(finding));
    let is_of_mesh = finding.rule.starts_with("tin/");
    let candidates = sites.iter().enumerate().filter_map(|(index, site)| {
        let is_own = product.is_some() && site.surface.instance() == product;
        let has_vertex = at.is_some_and(|at| vertices.contains(&(plan_key(at), index)));
        // The bits of numbers that are not negative sort as the numbers do.
        let distance = at.map_or(0.0, |at| site.body.plan_distance(at)).to_bits();
        let size = Reverse(site.surface.terrain.points.len());
        let rank = (!is_own, site.surface.is_mesh() != is_of_mesh, !has_vertex, distance, size);
        (is_own || at.is_some()).then_some((rank, index))
    });
    candidates.min().map(|(_, index)| index)
}
