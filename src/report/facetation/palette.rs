//! The colours that the SVG and the snapshots share. `html/page/page.css` has the same for the page.

use crate::rules::Severity;

/// Red, green and blue.
pub type Colour = [u8; 3];

pub const INK: Colour = [0x1d, 0x27, 0x33];
pub const BREAKLINE: Colour = [0x5b, 0x2a, 0x9d];
pub const CONTOUR: Colour = [0x7a, 0x4a, 0x1e];
pub const ROUTE: Colour = [0x0b, 0x4f, 0x6c];
/// Triangles over ground that nobody measured.
pub const FILL: Colour = [0xee, 0xf0, 0xf2];

pub fn severity(severity: Severity) -> Colour {
    match severity {
        Severity::Error => [0xc6, 0x28, 0x28],
        Severity::Warning => [0xf2, 0xa9, 0x1c],
        Severity::Note => [0x25, 0x69, 0xbd],
    }
}

/// Such as `#1d2733`.
pub fn hexadecimal([red, green, blue]: Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
