//! `page-builder CORE.wasm OUT.html`, from the top of the repository: joins the core and `src/web/app/` into one file.

use std::error::Error;
use std::io::Write;
use std::{env, fs};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [core, output]: [String; 2] =
        env::args().skip(1).collect::<Vec<_>>().try_into().map_err(|_| "usage: page-builder CORE.wasm OUT.html")?;
    let mut bound = Bindgen::new().input_path(core).no_modules(true)?.remove_name_section(true).generate_output()?;
    let source = |name: &str| fs::read_to_string(format!("src/web/app/{name}"));
    let parts = [
        ("style", source("app.css")?),
        ("script", source("app.js")?),
        ("worker", format!("{}\n{}", bound.js(), source("worker.js")?)),
        ("sample", packed(&fs::read("fixtures/north-field.ifc")?)?),
        ("core", packed(&bound.wasm_mut().emit_wasm())?),
    ];
    let mut page = source("index.html")?;
    for (name, content) in parts {
        let slot = format!("/* {{{{{name}}}}} */");
        if !page.contains(&slot) || content.contains("</script") {
            return Err(format!("the {name} cannot be put into the page").into());
        }
        page = page.replacen(&slot, &content, 1);
    }
    Ok(fs::write(output, page)?)
}

/// As gzip in base 64.
fn packed(bytes: &[u8]) -> Result<String, Box<dyn Error>> {
    let mut encoder = GzEncoder::new(vec![], Compression::default());
    encoder.write_all(bytes)?;
    Ok(BASE64_STANDARD.encode(encoder.finish()?))
}
