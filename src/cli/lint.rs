//! `mcxtest lint`

use super::{Error, Exit, complain, print};
use crate::script::{Suite, device_files};
use crate::spec::Device;
use crate::text::counted;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// Check case files and device files without running anything
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcxtest lint device.yaml my-cases/")]
pub struct Options {
    /// Case files, device files, or folders of them [default: the built-in suite]
    paths: Vec<PathBuf>,
    /// A device file (repeatable)
    #[arg(long, value_name = "FILE")]
    device: Vec<PathBuf>,
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let found: Vec<_> = options.paths.iter().flat_map(|path| device_files(path)).collect();
    let (suite, mut errors) = match (&options.paths[..], &options.device[..]) {
        ([], []) => (Suite::built_in()?, Vec::new()),
        (paths, _) => Suite::load_all(paths.iter().filter(|path| !found.contains(path))),
    };
    let devices: BTreeSet<_> = found.iter().chain(&options.device).collect();
    errors.extend(devices.iter().filter_map(|path| Device::load(path).err()));
    errors.iter().for_each(|error| complain(error));
    let files = suite.cases().map(|case| &case.file_id).collect::<BTreeSet<_>>().len();
    if !errors.is_empty() {
        return Err(format!("{} found", counted(errors.len(), "problem")).into());
    } else if files + devices.len() + suite.fragments == 0 {
        return Err("there is no case or device file there".into());
    }
    let (cases, fragments) = (counted(files, "case file"), counted(suite.fragments, "fragment"));
    print(format!("{cases}, {fragments} and {}: no problem found\n", counted(devices.len(), "device file")));
    Ok(Exit::Passed)
}
