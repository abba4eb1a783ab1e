//! Unpacks the model of an `.ifczip`.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::{Problem, limits};

pub(super) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

pub(super) fn unpack(bytes: &[u8]) -> Result<Vec<u8>, Problem> {
    let damaged = |error: &dyn std::error::Error| Problem::Archive(format!("cannot be unpacked: {error}"));
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let index = model_entry(&mut archive)?;
    let entry = archive.by_index(index).map_err(|error| damaged(&error))?;
    let size = entry.size();
    let limit = (bytes.len() as u64).saturating_mul(limits::PACKING_RATIO);
    let limit = limit.clamp(limits::ALWAYS_UNPACKED_BYTES, limits::UNPACKED_BYTES);
    if size > limit {
        return Err(Problem::UnpacksTooLarge { bytes: size, limit });
    }
    let mut text = Vec::new();
    text.try_reserve_exact(size as usize + 1).map_err(|error| damaged(&error))?;
    // The stated size is only a claim, so no more than it is ever read.
    entry.take(size + 1).read_to_end(&mut text).map_err(|error| damaged(&error))?;
    if text.len() as u64 > size {
        return Err(Problem::Archive("holds more data than it states".into()));
    }
    Ok(text)
}

/// An `.ifczip` holds exactly one model, perhaps beside textures and documents.
fn model_entry(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<usize, Problem> {
    let mut models = vec![];
    for index in 0..archive.len() {
        let Ok(entry) = archive.by_index_raw(index) else { continue };
        let name = entry.name_raw().to_ascii_lowercase();
        // macOS keeps the attributes of `a.ifc` in `._a.ifc`, beside it or in a folder of its own.
        let is_of_macos =
            name.split(|byte| b"/\\".contains(byte)).any(|part| part == b"__macosx" || part.starts_with(b"._"));
        if (name.ends_with(b".ifc") || name.ends_with(b".ifcxml")) && !is_of_macos {
            models.push(index);
        }
    }
    match models[..] {
        [only] => Ok(only),
        [] => Err(Problem::Archive("holds no .ifc file".into())),
        _ => Err(Problem::Archive(format!("holds {} models, but an .ifczip holds exactly one", models.len()))),
    }
}
