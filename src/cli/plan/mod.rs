//! `mcxtest plan`

pub mod walk;

use super::select::Selection;
use super::{Error, Exit, Format, print, print_json, remark};
use crate::documents::{Documents, RepeatUnit};
use crate::plan::{Knob, Plan, Space, about};
use crate::spec::{Control, Device, Profile};
use crate::text::{counted, inert};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  mcxtest plan --device device.yaml --out plan
  mcxtest plan --device device.yaml --out plan --from *.xml   put the values into your own documents
  mcxtest run --plan plan --out out                           walk through it";

/// Find the fewest settings of a device that reach the suite, and write the documents for each
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// Case files or folders [default: the built-in suite]
    paths: Vec<PathBuf>,
    /// The device and its bench
    #[arg(long, value_name = "FILE")]
    device: PathBuf,
    /// Write plan.json and a folder for each setting here
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The device's own documents. Each setting gets a copy, with only the off-network values changed
    #[arg(long, value_name = "FILE", num_args = 1..)]
    from: Vec<PathBuf>,
    /// Leave this timer, counter, right or switch as the device file has it (repeatable)
    #[arg(long, value_name = "NAME", value_parser = Knob::named)]
    keep: Vec<Knob>,
    /// The unit in which the device reads T204 and T205: s or ms
    #[arg(long, value_name = "UNIT", default_value_t)]
    t205_unit: RepeatUnit,
    /// text or json
    #[arg(long, default_value_t)]
    format: Format,
    #[command(flatten)]
    selection: Selection,
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let (device, documents) = (Device::load(&options.device)?, Documents::read(&options.from)?);
    if device.profile == Profile::McpttOnNetwork {
        return Err("a plan is for an off-network device; an on-network one needs only one setting".into());
    }
    let cases = options.selection.load(&options.paths)?;
    let space = Space::new(device, options.t205_unit, options.keep.iter().copied().collect());
    let plan = Plan::new(&space, &cases);
    if plan.settings.is_empty() && plan.unreachable.is_empty() {
        return Err("no selected case applies to the device".into());
    }
    if let Some(moved) = plan.write(&options.out, &space, &documents)? {
        remark(format!("note: the earlier plan in {} was moved to {}", options.out.display(), moved.display()));
    }
    match options.format {
        Format::Json => print_json(&plan.index())?,
        Format::Text => print(summary(&plan, &options.out)),
    }
    Ok(Exit::Passed)
}

fn summary(plan: &Plan, out: &Path) -> String {
    let mut text = String::new();
    for (index, setting) in plan.settings.iter().enumerate() {
        let (cases, time) = (counted(setting.cases.len(), "case"), about(setting.time));
        text += &format!("{}  {cases:>9}  {time:<13}  {}\n", setting.folder, plan.by_hand(index));
    }
    if !plan.unreachable.is_empty() {
        text += "\nNo setting reaches:\n";
        text.extend(plan.unreachable.iter().map(|(case, reason)| format!("  {}: {}\n", case.id, inert(reason))));
    }
    let reached: usize = plan.settings.iter().map(|setting| setting.cases.len()).sum();
    let with_reset = match plan.before.control {
        Some(Control::Manual) => String::new(),
        _ => format!(" ({} if the device has `reset`)", about(plan.time(true))),
    };
    format!(
        "{text}\n{} for {reached} of {}: {}{with_reset}, and the time to provision.\n\
         Each folder in {out} has the documents to load, and a README.txt.\n\
         Next: mcxtest run --plan {out} --out out\n",
        counted(plan.settings.len(), "setting"),
        counted(reached + plan.unreachable.len(), "case"),
        about(plan.time(false)),
        out = out.display(),
    )
}
