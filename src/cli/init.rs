//! `mcxtest init`

use super::{Error, Exit, print};
use crate::script::{FileKind, schema};
use std::io::Write;
use std::{fs, path::PathBuf};

/// Write a commented device file, a first case, and the schemas that let an editor complete both
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcxtest init my-bench")]
pub struct Options {
    /// Where to write them
    #[arg(default_value = ".")]
    folder: PathBuf,
}

pub fn main(Options { folder }: Options) -> Result<Exit, Error> {
    let files = [
        ("device.yaml", include_str!("starter/device.yaml").to_owned()),
        ("first-case.yaml", include_str!("starter/first-case.yaml").to_owned()),
        ("device.schema.json", serde_json::to_string_pretty(&schema(FileKind::Device))?),
        ("case.schema.json", serde_json::to_string_pretty(&schema(FileKind::Case))?),
    ];
    if let Some(path) = files.iter().map(|(name, _)| folder.join(name)).find(|path| path.exists()) {
        return Err(format!("{} exists already, so nothing was written", path.display()).into());
    }
    for (name, content) in files {
        let path = folder.join(name);
        let written =
            fs::create_dir_all(&folder).and_then(|()| fs::File::create_new(&path)?.write_all(content.as_bytes()));
        written.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        print(format!("Wrote {}\n", path.display()));
    }
    print(
        "\nNext, in that folder:\n  \
         mcxtest run first-case.yaml                  try the case on the reference UE\n  \
         (edit device.yaml)\n  \
         mcxtest doctor --device device.yaml          check the bench\n  \
         mcxtest run --device device.yaml --out out   run the whole suite\n",
    );
    Ok(Exit::Passed)
}
