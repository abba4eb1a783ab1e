//! Fixes and outputs lose nothing.

use std::fs;

use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};

use crate::harness::{Scratch, fixture};
use crate::{folder_with, site};

const FIX: &str = "check --fix --select step";

fn bytes(scratch: &Scratch) -> Vec<u8> {
    fs::read(scratch.folder().join("a.ifc")).unwrap()
}

#[test]
fn raw_text_is_escaped_only_in_a_code_page_that_is_named() {
    // The second byte of 表 is that of a backslash.
    let cases: [(&Encoding, &str, &str, &str); 4] = [
        (WINDOWS_1250, "cp1250", "Łódź", r"\X2\014100F3\X0\d\X2\017A\X0\"),
        (WINDOWS_1251, "windows-1251", "Юг", r"\X2\042E0433\X0\"),
        (SHIFT_JIS, "cp932", "地表", r"\X2\57308868\X0\"),
        (GBK, "GBK", "楼板", r"\X2\697C677F\X0\"),
    ];
    for (page, label, name, escaped) in cases {
        let saved = |spelt: &str| page.encode(&format!("{}/* {name} */", site(spelt))).0.into_owned();
        let scratch = folder_with(saved(name));
        scratch.run(FIX);
        assert_eq!(bytes(&scratch), saved(name), "{label}");
        assert!(scratch.run(&format!("check --encoding {label}")).stdout.contains(&format!("IfcSite '{name}'")));

        scratch.write("ifclint.yaml", format!("encoding: {label}"));
        scratch.run(FIX);
        assert_eq!(bytes(&scratch), saved(escaped), "{label}");
    }
}

#[test]
fn a_named_code_page_garbles_nothing_that_is_not_in_it() {
    let scratch = folder_with(site("Süd"));
    scratch.run(&format!("{FIX} --encoding windows-1250"));
    assert_eq!(scratch.read("a.ifc"), site(r"S\X2\00FC\X0\d"));

    let saved = WINDOWS_1250.encode(&site("Łódź")).0.into_owned();
    scratch.write("a.ifc", &saved);
    assert!(scratch.run(&format!("{FIX} --encoding shift_jis")).stderr.contains("code page lacks"));
    assert_eq!(bytes(&scratch), saved);
    assert_eq!(scratch.run("check --encoding klingon").code, 2);
}

#[test]
fn a_signed_model_is_left() {
    let signed = site("Süd") + "/* SIGNATURE;\nMIIGpgYJ\nENDSEC; */\n";
    let scratch = folder_with(&signed);
    assert!(scratch.run(FIX).stderr.contains("1 finding not fixed, because the model is signed"));
    assert_eq!(scratch.read("a.ifc"), signed);
}

#[test]
fn no_report_replaces_a_stored_file() {
    let scratch = folder_with(site("Site"));
    scratch.run("check --write-baseline known.json");
    scratch.write("ifclint.yaml", "baseline: known.json");
    scratch.write("client.xml", fixture("mvd/walls.mvdxml"));
    scratch.write("b.step", site("Site"));
    for name in ["known.json", "ifclint.yaml", "client.xml", "b.step"] {
        let before = scratch.read(name);
        let ran = scratch.run(&format!("check --no-config --output {name}"));
        assert!(ran.code == 2 && ran.complaint().contains("would overwrite") && scratch.read(name) == before, "{name}");
    }
    assert_eq!(scratch.run("check --write-baseline new.json --output ./new.json").code, 2);
    for name in ["report.json", "report.json", "report.xml", "report.xml"] {
        assert_eq!(scratch.run(&format!("check --no-config --output {name}")).code, 1);
    }
}

/// The limit on a file's size sends its signal in the midst of writing, as an interrupt may come.
#[cfg(unix)]
#[test]
fn a_signal_leaves_the_model_whole_and_no_temporary_file() {
    use std::os::unix::process::ExitStatusExt;

    let scratch = folder_with(site("Süd"));
    let script = format!("ulimit -c 0; ulimit -f 1; exec \"$0\" {FIX}");
    let mut command = std::process::Command::new("sh");
    let output = command.args(["-c", &script, crate::harness::BINARY]).current_dir(scratch.folder()).output().unwrap();
    assert!(output.status.signal().is_some(), "{output:?}");
    assert_eq!((fs::read_dir(scratch.folder()).unwrap().count(), scratch.read("a.ifc")), (1, site("Süd")));
}
