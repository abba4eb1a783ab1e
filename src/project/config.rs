//! The settings file, `ifclint.yaml`.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use serde::Deserialize;

use super::{absolute, fault_in, paths, read_text};
use crate::failure::Failure;
use crate::rules::Severity;
use crate::yaml::{self, Step};

const VERSION: u32 = 1;

/// The default stands for having no settings file.
#[derive(Debug, Default)]
pub struct Config {
    pub path: Option<PathBuf>,
    pub(super) text: String,
    pub(super) document: Document,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default, expecting = "settings, as keys with values")]
pub(super) struct Document {
    version: Option<u32>,
    pub select: Option<List<String>>,
    pub ignore: List<String>,
    pub rules: Option<yaml::Mapping>,
    pub fail_on: Option<Severity>,
    exclude: Globs,
    packs: List<PathBuf>,
    mvd: List<PathBuf>,
    exchange: Option<String>,
    baseline: Option<PathBuf>,
    pub overrides: Option<Vec<Override>>,
    pub suppress: Option<Vec<Suppression>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an override, with `paths` and the settings for them")]
pub(super) struct Override {
    pub paths: Globs,
    pub select: Option<List<String>>,
    #[serde(default)]
    pub ignore: List<String>,
    pub rules: Option<yaml::Mapping>,
    pub fail_on: Option<Severity>,
    #[serde(default)]
    mvd: List<PathBuf>,
    exchange: Option<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a suppression, with `rule`, `global_id` and `reason`")]
pub(super) struct Suppression {
    pub rule: String,
    pub global_id: List<String>,
    pub reason: String,
    pub paths: Option<Globs>,
}

/// One thing, a list of them, or nothing.
#[derive(Debug, Default, Deserialize)]
#[serde(from = "OneOrMany<T>")]
pub(super) struct List<T>(pub Vec<T>);

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected text, or a list of texts")]
enum OneOrMany<T> {
    Many(Vec<T>),
    One(Option<T>),
}

impl<T> From<OneOrMany<T>> for List<T> {
    fn from(written: OneOrMany<T>) -> Self {
        Self(match written {
            OneOrMany::Many(many) => many,
            OneOrMany::One(one) => one.into_iter().collect(),
        })
    }
}

/// Patterns as in `.gitignore`: one without a slash matches at any depth, and a folder stands for all in it.
#[derive(Debug, Default, Deserialize)]
#[serde(try_from = "List<String>")]
pub(super) struct Globs(GlobSet);

impl TryFrom<List<String>> for Globs {
    type Error = String;

    fn try_from(patterns: List<String>) -> Result<Self, String> {
        let mut set = GlobSetBuilder::new();
        for written in patterns.0 {
            if written.starts_with('!') {
                return Err(format!("`{written}`: a pattern cannot be negated"));
            }
            let pattern = written.replace('\\', "/");
            let pattern = pattern.trim_end_matches('/');
            let anchor = if pattern.contains('/') { "" } else { "**/" };
            let pattern = pattern.trim_start_matches("./").trim_start_matches('/');
            for inside in ["", "/**"] {
                let glob = GlobBuilder::new(&format!("{anchor}{pattern}{inside}")).literal_separator(true).build();
                set.add(glob.map_err(|error| format!("`{written}` is no valid pattern: {}", error.kind()))?);
            }
        }
        set.build().map(Self).map_err(|error| error.to_string())
    }
}

impl Config {
    pub(super) fn read(path: &Path) -> Result<Self, Failure> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<u32>,
        }
        let mut config = Self { path: Some(path.into()), text: read_text(path)?, document: Document::default() };
        // A later version may have keys that this one would refuse with a misleading message.
        let version = yaml::parse::<Versioned>(&config.text).ok().and_then(|file| file.version);
        if let Some(version) = version.filter(|version| *version != VERSION) {
            let message = format!("these are version {version} settings, and only version {VERSION} can be read");
            return Err(config.fault(&[Step::Value("version".into())], &message).help("install a newer ifclint"));
        }
        let document: Option<Document> =
            yaml::parse(&config.text).map_err(|error| fault_in(path, &config.text, error.offset, &error.message))?;
        config.document = document.unwrap_or_default();
        Ok(config)
    }

    pub(super) fn fault(&self, at: &[Step], message: &str) -> Failure {
        let offset = yaml::locate(&self.text, at);
        fault_in(self.path.as_deref().unwrap_or(Path::new("")), &self.text, offset, message)
    }

    /// Paths in the file are relative to this.
    pub(super) fn folder(&self) -> &Path {
        self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""))
    }

    pub(super) fn matches(&self, globs: &Globs, model: Option<&Path>) -> bool {
        model.is_some_and(|model| globs.0.is_match(paths::relative(&absolute(model), self.folder())))
    }

    pub fn excludes(&self, model: &Path) -> bool {
        self.matches(&self.document.exclude, Some(model))
    }

    pub(super) fn overrides(&self, model: Option<&Path>) -> impl DoubleEndedIterator<Item = &Override> {
        self.document.overrides.iter().flatten().filter(move |section| self.matches(&section.paths, model))
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        absolute(&self.folder().join(path))
    }

    pub(super) fn packs(&self) -> Vec<PathBuf> {
        self.document.packs.0.iter().map(|path| self.resolve(path)).collect()
    }

    pub(super) fn views(&self, model: Option<&Path>) -> Vec<PathBuf> {
        let added = self.overrides(model).flat_map(|section| &section.mvd.0);
        self.document.mvd.0.iter().chain(added).map(|path| self.resolve(path)).collect()
    }

    pub(super) fn exchange(&self, model: Option<&Path>) -> Option<String> {
        self.overrides(model)
            .rev()
            .find_map(|section| section.exchange.clone())
            .or_else(|| self.document.exchange.clone())
    }

    pub(super) fn baseline(&self) -> Option<PathBuf> {
        self.document.baseline.as_deref().map(|path| self.resolve(path))
    }
}
