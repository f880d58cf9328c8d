//! `mcxtest init`

use super::{Error, Exit, print};
use crate::script::{FileKind, schema};
use crate::text::named_enum;
use std::io::Write;
use std::{fs, path::PathBuf};

/// Write a commented device file, a first case, and the schemas that let an editor complete both
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcxtest init my-bench")]
pub struct Options {
    /// Where to write them
    #[arg(default_value = ".")]
    folder: PathBuf,
    /// For an on-network device: client or server
    #[arg(long, value_name = "ROLE")]
    on_network: Option<Role>,
}

named_enum! {
    enum Role: "role" {
        Client = "client",
        Server = "server",
    }
}

/// The line by which an editor finds the schema.
fn with_schema(kind: &str, content: &str) -> String {
    format!("# yaml-language-server: $schema={kind}.schema.json\n{content}")
}

pub fn main(Options { folder, on_network }: Options) -> Result<Exit, Error> {
    let (device, case) = match on_network {
        None => (include_str!("starter/device.yaml"), include_str!("starter/first-case.yaml")),
        Some(Role::Client) => (
            include_str!("../../examples/on-network/client.yaml"),
            include_str!("../../testcases/on-network/peril-call.yaml"),
        ),
        Some(Role::Server) => (
            include_str!("../../examples/on-network/server.yaml"),
            include_str!("../../testcases/mbms/emergency-cancelled.yaml"),
        ),
    };
    let files = [
        ("device.yaml", with_schema("device", device)),
        ("first-case.yaml", with_schema("case", case)),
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
