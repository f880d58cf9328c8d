//! `mcxtest init`

use super::{Error, Exit, print};
use crate::documents::{Documents, Import, RepeatUnit, import};
use crate::script::{FileKind, schema};
use crate::spec::Profile;
use crate::text::{inert, joined, named_enum, shortened};
use std::io::Write;
use std::{fs, path::PathBuf};

/// Write a commented device file, a first case, and the schemas that let an editor complete both
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mcxtest init my-bench\n  mcxtest init my-bench --from *.xml")]
pub struct Options {
    /// Where to write them
    #[arg(default_value = ".")]
    folder: PathBuf,
    /// For an on-network device: client or server
    #[arg(long, value_name = "ROLE")]
    on_network: Option<Role>,
    /// Fill the device file from these XML documents: any of the UE initial configuration, the user profile,
    /// the service configuration and the group documents
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "on_network")]
    from: Vec<PathBuf>,
    /// The profile to read the documents for [default: mcvideo if they are for that alone, else mcptt]
    #[arg(long, value_name = "PROFILE", requires = "from")]
    profile: Option<Profile>,
    /// The unit in which the device reads T204 and T205: s or ms [default: those two are left to fill in]
    #[arg(long, value_name = "UNIT", requires = "from")]
    t205_unit: Option<RepeatUnit>,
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

pub fn main(Options { folder, on_network, from, profile, t205_unit }: Options) -> Result<Exit, Error> {
    if profile == Some(Profile::McpttOnNetwork) {
        return Err("--from reads the off-network values; for an on-network device use --on-network".into());
    }
    let imported = (!from.is_empty()).then(|| import(&Documents::read(&from)?, profile, t205_unit)).transpose()?;
    let filled = imported.as_ref().map(device_file);
    let (device, case) = match on_network {
        None => {
            (filled.as_deref().unwrap_or(include_str!("starter/device.yaml")), include_str!("starter/first-case.yaml"))
        }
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
    if let Some(imported) = &imported {
        print(account(imported));
        return Ok(Exit::Passed);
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

/// The device file, in which each line says where its value came from.
fn device_file(Import { device, found, missing, unconfirmed, .. }: &Import) -> String {
    let comment = |key: &str| {
        let origin = found.iter().filter(|found| found.key == key).map(|found| found.origin.clone());
        let about = |list: &[(String, String)], label: &str| {
            list.iter().find(|(own, _)| own == key).map(|(_, text)| format!("{label}: {text}"))
        };
        let bench = match key {
            "control" => Some("an operator presses the buttons; an adapter can, too".to_owned()),
            "timing.reaction" => Some("how long the operator usually takes".to_owned()),
            _ => None,
        };
        let parts = origin.chain(about(missing, "FILL IN")).chain(about(unconfirmed, "UNCONFIRMED")).chain(bench);
        Some(joined(parts, "; ")).filter(|text| !text.is_empty())
    };
    format!(
        "# Made from the device's documents. Lines marked FILL IN hold a stand-in or nothing.\n{}",
        device.file(&comment)
    )
}

fn account(Import { found, missing, unconfirmed, notes, .. }: &Import) -> String {
    let section = |heading: &str, lines: Vec<String>| {
        let lines: String = lines.iter().map(|line| format!("  {}\n", inert(&shortened(line, 400)))).collect();
        if lines.is_empty() { lines } else { format!("\n{heading}:\n{lines}") }
    };
    let keyed = |list: &[(String, String)]| list.iter().map(|(key, text)| format!("{key:<20} {text}")).collect();
    let found = found.iter().map(|found| format!("{:<44} {}", format!("{}: {}", found.key, found.value), found.origin));
    [
        section("From the documents", found.collect()),
        section("Still to fill in", keyed(missing)),
        section("Unconfirmed units", keyed(unconfirmed)),
        section("Notes", notes.clone()),
        "\nNext, in that folder:\n  \
         (fill in device.yaml)\n  \
         mcxtest doctor --device device.yaml            check the bench\n  \
         mcxtest plan --device device.yaml --out plan   find the settings; add --from and your documents\n"
            .to_owned(),
    ]
    .concat()
}
