//! Runs the real binary, as a user would.
#![allow(dead_code)]

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_ifclint");

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The text of a file under `fixtures/`.
pub fn fixture(name: &str) -> String {
    fs::read_to_string(root().join("fixtures").join(name)).unwrap()
}

/// A whole file around `data`.
pub fn model(schema: &str, data: &str) -> String {
    let view = match schema {
        "IFC2X3" => "BasicFMHandoverView",
        "IFC4" => "ReferenceView_V1.2",
        _ => "ReferenceView",
    };
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [{view}]'),'2;1');\n\
         FILE_NAME('','2026-03-02T09:00:00',(''),(''),'','ifclint - tests - 1.0','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// The findings of all files in a JSON report.
    pub fn findings(&self) -> Vec<Value> {
        let files = self.json()["files"].as_array().unwrap().clone();
        files.iter().flat_map(|file| file["findings"].as_array().unwrap().clone()).collect()
    }

    pub fn rules(&self) -> Vec<String> {
        self.findings().iter().map(|finding| finding["rule"].as_str().unwrap().to_owned()).collect()
    }

    /// Standard error with miette's wrapping undone.
    pub fn complaint(&self) -> String {
        self.stderr.split_whitespace().filter(|word| *word != "│").collect::<Vec<_>>().join(" ")
    }
}

pub fn run_in(folder: &Path, arguments: &[&str]) -> Ran {
    run_with_input(folder, arguments, b"")
}

pub fn run_with_input(folder: &Path, arguments: &[&str], input: &[u8]) -> Ran {
    let mut command = Command::new(BINARY);
    command
        .current_dir(folder)
        .args(arguments)
        .env_remove("FORCE_COLOR")
        .env_remove("CLICOLOR_FORCE")
        .env("COLUMNS", "100")
        .env("NO_COLOR", "1");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let code = output.status.code().unwrap_or_else(|| panic!("killed: {}", text(&output.stderr)));
    Ran { code, stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// A scratch folder that is removed afterwards.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("ifclint").tempdir().unwrap())
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.folder().join(name)).unwrap()
    }

    /// Runs `ifclint` here. The arguments are split at spaces.
    pub fn run(&self, arguments: &str) -> Ran {
        run_in(self.folder(), &arguments.split_whitespace().collect::<Vec<_>>())
    }
}

/// Of all built-in rules.
pub fn rule_names() -> Vec<String> {
    let listed = run_in(root(), &["rules", "--format", "json", "--no-config"]).json();
    listed["rules"].as_array().unwrap().iter().map(|rule| rule["name"].as_str().unwrap().to_owned()).collect()
}

/// The fixtures of a rule that have the verdict `fail` or `pass`.
pub fn fixtures(rule: &str, verdict: &str) -> Vec<PathBuf> {
    let (family, name) = rule.split_once('/').unwrap();
    let entries = fs::read_dir(root().join("fixtures").join(family)).into_iter().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| {
        let file = path.file_name().unwrap().to_string_lossy();
        file.starts_with(&format!("{name}.{verdict}")) && file.ends_with(".ifc")
    });
    paths.sort();
    assert!(!paths.is_empty(), "there is no fixtures/{rule}.{verdict}.ifc");
    paths
}

/// The text report of one rule on one fixture, and whether the rule fired.
pub fn rule_report(rule: &str, path: &Path) -> (String, bool) {
    let flags = fs::read_to_string(path.with_extension("args")).unwrap_or_default();
    let mut arguments =
        vec!["check", path.file_name().unwrap().to_str().unwrap(), "--select", rule, "--fail-on", "note"];
    arguments.extend(flags.split_whitespace());
    let ran = run_in(path.parent().unwrap(), &arguments);
    assert!(ran.code < 2, "{}: {}", path.display(), ran.stderr);
    (ran.stdout.clone(), ran.code == 1 && ran.stdout.contains(&format!("[{rule}]")))
}
