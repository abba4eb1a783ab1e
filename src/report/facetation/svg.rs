//! An SVG drawing with one sheet for each surface, one below the other, each at its own scale.

use std::io::{self, Write};

use glam::{DVec2, DVec3, dvec2};

use super::bands::round_up;
use super::extent::median;
use super::{Bands, Extent, Surface};
use crate::report::xml::escape;
use crate::semantic::units::Units;
use crate::words::amount;
use crate::words::decimal;

/// Sizes on the paper, in pixels.
const SHEET: DVec2 = dvec2(1120.0, 800.0);
const PLAN_CORNER: DVec2 = dvec2(24.0, 76.0);
const PLAN: DVec2 = dvec2(920.0, 670.0);
const MARGIN: f64 = 24.0;
const LEGEND_LEFT: f64 = 968.0;
const BAND_HEIGHT: f64 = 22.0;
const SHORTEST_SCALE_BAR: f64 = 80.0;
const ROOMY_TRIANGLE: f64 = 10.0;

const INK: &str = "#1d2733";
const BREAKLINE: &str = "#5b2a9d";

pub(super) fn write(surfaces: &[Surface], units: &Units, out: &mut dyn Write) -> io::Result<()> {
    let (width, height) = (SHEET.x, SHEET.y * surfaces.len() as f64);
    writeln!(
        out,
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"
     font-family="Helvetica, Arial, sans-serif" font-size="13" fill="{INK}">
<title>Test facetation</title>
<clipPath id="frame"><rect width="{}" height="{}"/></clipPath>
<rect width="{width}" height="{height}" fill="white"/>"#,
        PLAN.x, PLAN.y
    )?;
    for (index, surface) in surfaces.iter().enumerate() {
        writeln!(out, r#"<g id="surface-{}" transform="translate(0 {})">"#, index + 1, SHEET.y * index as f64)?;
        let sheet = Sheet::new(surface, units);
        sheet.write_title(out)?;
        sheet.write_plan(out)?;
        write_symbols(out)?;
        if !surface.terrain.triangles.is_empty() {
            sheet.write_height_key(out)?;
        }
        sheet.write_scale_bar(out)?;
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

struct Sheet<'s> {
    surface: &'s Surface<'s>,
    units: &'s Units,
    body: Extent,
    bands: Bands,
    /// Viewers calculate in single precision, which would round map coordinates to half a metre. So points are written
    /// as offsets from these whole numbers.
    origin: DVec2,
    /// Pixels for each length unit.
    scale: f64,
}

impl<'s> Sheet<'s> {
    fn new(surface: &'s Surface, units: &'s Units) -> Self {
        let body = surface.main_body(units);
        let bands = Bands::new(body, surface.whole(), units);
        let size = if body.plan_size() == DVec2::ZERO { DVec2::splat(units.in_model(10.0)) } else { body.plan_size() };
        let scale = ((PLAN - 2.0 * MARGIN) / size).min_element().min(1e9);
        Self { surface, units, body, bands, origin: body.low.truncate().floor(), scale }
    }

    fn write_title(&self, out: &mut dyn Write) -> io::Result<()> {
        let strays = match self.body.strays(&self.surface.terrain.points) {
            0 => String::new(),
            count => format!("; {} outside the frame", amount(count, "point")),
        };
        let (left, name) = (PLAN_CORNER.x, escape(&self.surface.name));
        writeln!(out, r#"<text x="{left}" y="38" font-size="20" font-weight="bold">{name}</text>"#)?;
        writeln!(out, r#"<text x="{left}" y="60">{}: {}{strays}</text>"#, self.surface.origin(), self.surface.figures())
    }

    fn write_plan(&self, out: &mut dyn Write) -> io::Result<()> {
        let (terrain, scale) = (self.surface.terrain, self.scale);
        let shift = PLAN / 2.0 - (self.body.plan_centre() - self.origin) * dvec2(scale, -scale);
        writeln!(
            out,
            r#"<g transform="translate({} {})"><g clip-path="url(#frame)">
<g class="plan" data-origin="{} {}" transform="matrix({scale} 0 0 -{scale} {} {})" stroke-linejoin="round">"#,
            PLAN_CORNER.x, PLAN_CORNER.y, self.origin.x, self.origin.y, shift.x, shift.y
        )?;
        let pen = self.pen_weight() / scale;
        let width = |pixels: f64| (pixels * pen) as f32;
        let offsets: Vec<[String; 2]> = terrain.points.iter().map(|point| self.offsets(*point)).collect();

        writeln!(out, r#"<g class="triangles" stroke="{INK}" stroke-opacity="0.4" stroke-width="{}">"#, width(0.6))?;
        for (triangles, colour) in self.triangles_by_band().iter().zip(&self.bands.colours) {
            writeln!(out, r#"<g fill="{}">"#, hexadecimal(*colour))?;
            triangles.iter().try_for_each(|triangle| write_shape("polygon", triangle, &offsets, out))?;
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</g>")?;
        writeln!(out, r#"<g class="breaklines" fill="none" stroke="{BREAKLINE}" stroke-width="{}">"#, width(2.4))?;
        terrain.breaklines.iter().try_for_each(|line| write_shape("polyline", line, &offsets, out))?;
        writeln!(out, "</g>\n<g class=\"points\">")?;
        for [x, y] in &offsets {
            writeln!(out, r#"<circle cx="{x}" cy="{y}" r="{}"/>"#, width(2.2))?;
        }
        writeln!(out, "</g>\n</g></g>")?;
        writeln!(out, r#"<rect width="{}" height="{}" fill="none" stroke="{INK}"/></g>"#, PLAN.x, PLAN.y)
    }

    /// Up to 1. Lines and dots shrink with the triangles, so that they never hide the shading.
    fn pen_weight(&self) -> f64 {
        let width = |triangle: &[u32; 3]| Extent::around(self.surface.points_at(triangle)).plan_size().min_element();
        let usual = median(self.surface.terrain.triangles.iter().map(width).collect()) * self.scale;
        if usual > 0.0 { (usual / ROOMY_TRIANGLE).min(1.0) } else { 1.0 }
    }

    /// Each with as many decimals as the coordinate has, so that adding the origin gives it back.
    fn offsets(&self, point: DVec3) -> [String; 2] {
        [(point.x, self.origin.x), (point.y, self.origin.y)].map(|(coordinate, origin)| {
            let decimals = coordinate.to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len());
            format!("{:.decimals$}", coordinate - origin)
        })
    }

    fn triangles_by_band(&self) -> Vec<Vec<[u32; 3]>> {
        let mut by_band = vec![vec![]; self.bands.colours.len()];
        for triangle in &self.surface.terrain.triangles {
            let height = self.surface.points_at(triangle).map(|corner| corner.z).sum::<f64>() / 3.0;
            by_band[self.bands.of(height)].push(*triangle);
        }
        by_band
    }

    fn write_height_key(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, r#"<g class="heights" transform="translate({LEGEND_LEFT} {})">"#, PLAN_CORNER.y + 140.0)?;
        writeln!(out, r#"<text font-weight="bold">Height ({})</text>"#, escape(&self.units.length_symbol))?;
        let top = |row: usize| 20.0 + BAND_HEIGHT * row as f64;
        for (row, colour) in self.bands.colours.iter().rev().enumerate() {
            let (y, fill) = (top(row), hexadecimal(*colour));
            writeln!(out, r#"<rect y="{y}" width="24" height="{BAND_HEIGHT}" fill="{fill}"/>"#)?;
        }
        for (row, level) in self.bands.levels.iter().rev().enumerate() {
            writeln!(out, r#"<text x="32" y="{}">{level}</text>"#, top(row) + 4.0)?;
        }
        writeln!(out, "</g>")
    }

    fn write_scale_bar(&self, out: &mut dyn Write) -> io::Result<()> {
        let length = round_up(SHORTEST_SCALE_BAR / self.scale);
        let pixels = (length * self.scale) as f32;
        writeln!(
            out,
            r#"<g class="scale" transform="translate({} {})">
<path d="M0 -8v8h{pixels}v-8" fill="none" stroke="{INK}" stroke-width="1.5"/><text x="{}">{} {}</text>
<text x="{}" text-anchor="end">Centre of the frame: {}</text></g>"#,
            PLAN_CORNER.x,
            PLAN_CORNER.y + PLAN.y + 28.0,
            pixels + 8.0,
            decimal(length, 9),
            escape(&self.units.length_symbol),
            PLAN.x,
            escape(&self.units.position(&self.body.plan_centre().to_array()))
        )
    }
}

fn write_symbols(out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        r#"<g class="symbols" transform="translate({LEGEND_LEFT} {})">
<path d="M12 0l10 36l-10 -8l-10 8z"/><text x="32" y="16" font-weight="bold">N</text>
<text x="32" y="32">model +y</text>
<circle cx="12" cy="72" r="2.2"/><text x="32" y="76">Point</text>
<path d="M0 96h24" stroke="{BREAKLINE}" stroke-width="2.4"/><text x="32" y="100">Breakline</text></g>"#,
        PLAN_CORNER.y
    )
}

fn write_shape(element: &str, indexes: &[u32], offsets: &[[String; 2]], out: &mut dyn Write) -> io::Result<()> {
    write!(out, r#"<{element} points=""#)?;
    for (count, [x, y]) in indexes.iter().filter_map(|index| offsets.get(*index as usize)).enumerate() {
        write!(out, "{}{x},{y}", if count == 0 { "" } else { " " })?;
    }
    writeln!(out, r#""/>"#)
}

fn hexadecimal([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
