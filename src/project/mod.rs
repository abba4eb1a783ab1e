//! What a model repository stores: settings files, rule packs and baselines.
//!
//! The command line and the editor server both ask here how a model is to be checked, so they agree.

mod baseline;
mod config;
mod packs;
mod paths;
mod profile;
mod suppression;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use baseline::{Baseline, Entry};
pub use config::Config;
pub use paths::{absolute, is_model, models_in, shown_path};
pub use profile::{Profile, Silenced};

use crate::failure::Failure;
use crate::rules::Severity;

pub const SETTINGS_FILE: &str = "ifclint.yaml";

/// The flags that take precedence over a settings file.
#[derive(Debug, Clone, Default, clap::Args)]
#[command(next_help_heading = "Settings")]
pub struct Flags {
    /// Use this settings file, and not the nearest ifclint.yaml above each model
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Use no settings file
    #[arg(long, conflicts_with = "config")]
    pub no_config: bool,
    /// Run only these: rules, families, or outside codes such as GEM111
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    pub select: Vec<String>,
    /// Do not run these
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    pub ignore: Vec<String>,
    /// Also run the rules of this YAML rule pack
    #[arg(long = "rules", value_name = "FILE")]
    pub packs: Vec<PathBuf>,
    /// Also run the concepts of this mvdXML file
    #[arg(long = "mvd", value_name = "FILE")]
    pub views: Vec<PathBuf>,
    /// The exchange requirement of the mvdXML files to enforce [default: the strictest]
    #[arg(long, value_name = "NAME")]
    pub exchange: Option<String>,
    #[arg(skip)]
    pub fail_on: Option<Severity>,
    #[arg(skip)]
    pub baseline: Option<PathBuf>,
    #[arg(skip)]
    pub no_baseline: bool,
    #[arg(skip)]
    pub keeps_terrain: bool,
    #[arg(skip)]
    pub findings_per_topic: Option<usize>,
}

/// Reads each stored file once. To see changes on disk, make a new one.
#[derive(Default)]
pub struct Project {
    flags: Flags,
    configs: HashMap<Option<PathBuf>, Arc<Config>>,
    catalogues: packs::Catalogues,
    baselines: HashMap<PathBuf, Arc<Baseline>>,
    files_read: Vec<PathBuf>,
}

impl Project {
    pub fn new(flags: Flags) -> Self {
        Self { flags, ..Self::default() }
    }

    /// The settings file for a model. Without a path, that of the working folder is taken.
    pub fn config(&mut self, model: Option<&Path>) -> Result<Arc<Config>, Failure> {
        let nearest = || {
            let model = absolute(model.unwrap_or(Path::new("-")));
            let names = [SETTINGS_FILE, "ifclint.yml"];
            model.ancestors().skip(1).flat_map(|folder| names.map(|name| folder.join(name))).find(|path| path.is_file())
        };
        let path = self.flags.config.as_deref().map(absolute).or_else(nearest).filter(|_| !self.flags.no_config);
        if let Some(known) = self.configs.get(&path) {
            return Ok(Arc::clone(known));
        }
        self.files_read.extend(path.clone());
        let config = Arc::new(path.as_deref().map_or(Ok(Config::default()), Config::read)?);
        self.configs.insert(path, Arc::clone(&config));
        Ok(config)
    }

    /// How a model is to be checked.
    pub fn profile(&mut self, model: Option<&Path>) -> Result<Profile, Failure> {
        let config = self.config(model)?;
        let model = model.map(absolute);
        let listed = |own: Vec<PathBuf>, flagged: &[PathBuf]| {
            let mut paths: Vec<PathBuf> = own.into_iter().chain(flagged.iter().map(|path| absolute(path))).collect();
            let mut seen = std::collections::HashSet::new();
            paths.retain(|path| seen.insert(path.clone()));
            paths
        };
        let views = listed(config.views(model.as_deref()), &self.flags.views);
        // The settings may name an exchange for views that only some of the models have.
        let exchange = config.exchange(model.as_deref()).filter(|_| !views.is_empty());
        let sources = packs::Sources {
            packs: listed(config.packs(), &self.flags.packs),
            views,
            exchange: self.flags.exchange.clone().or(exchange),
        };
        let baseline = self
            .flags
            .baseline
            .as_deref()
            .map(absolute)
            .or_else(|| config.baseline())
            .filter(|_| !self.flags.no_baseline);
        for path in sources.packs.iter().chain(&sources.views).chain(&baseline) {
            if !self.files_read.contains(path) {
                self.files_read.push(path.clone());
            }
        }
        let catalogue = self.catalogues.get(sources)?;
        let baseline = baseline.map(|path| self.baseline(path)).transpose()?;
        Profile::new(model, config, catalogue, baseline, &self.flags)
    }

    fn baseline(&mut self, path: PathBuf) -> Result<Arc<Baseline>, Failure> {
        if let Some(known) = self.baselines.get(&path) {
            return Ok(Arc::clone(known));
        }
        let baseline = Arc::new(Baseline::read(&path)?);
        self.baselines.insert(path, Arc::clone(&baseline));
        Ok(baseline)
    }

    /// Every stored file that was asked for so far, whether or not it could be read.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files_read
    }
}

/// Reads a text file as editors save it: with or without a byte-order mark, in UTF-8, UTF-16 or Windows-1252.
fn read_text(path: &Path) -> Result<String, Failure> {
    let bytes = fs::read(path).map_err(|error| Failure::io("read", Path::new(&shown_path(path)), &error))?;
    let unmarked = match *bytes {
        [1..=0x7F, 0, ..] => Some((encoding_rs::UTF_16LE, 0)),
        [0, 1..=0x7F, ..] => Some((encoding_rs::UTF_16BE, 0)),
        _ => None,
    };
    let text = match encoding_rs::Encoding::for_bom(&bytes).or(unmarked) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        None => crate::step::decode(&bytes),
    };
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// A fault at a byte of a stored file.
fn fault_in(path: &Path, text: &str, offset: Option<usize>, message: &str) -> Failure {
    Failure::in_file(Path::new(&shown_path(path)), text, offset, message)
}
