//! The command line: a file for each command.

mod campaign;
mod check;
mod decode;
mod list;
mod reading;
mod rejudge;
mod replay;
mod run;
mod select;
mod ue;

use crate::engine::Verdict;
use crate::script::LoadError;
use crate::text::named_enum;
use clap::{Parser, Subcommand};
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  mcxtest run                                  the whole suite, against the reference UE
  mcxtest run --fault tfg14-late               see what a failure looks like
  mcxtest run --device device.yaml --out out   test a real device
  mcxtest check trial.pcapng                   judge a capture

Exit codes: 0 all passed; 1 something failed; 2 bad usage, input or bench;
3 nothing failed, something was inconclusive.";

/// Conformance tester for 3GPP mission-critical off-network calls
#[derive(Parser)]
#[command(name = "mcxtest", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(Box<run::Options>),
    Check(check::Options),
    Decode(decode::Options),
    Replay(replay::Options),
    Ue(ue::Options),
    List(list::Options),
}

named_enum! {
    #[derive(Default)]
    pub enum Format: "format" {
        #[default]
        Text = "text",
        Json = "json",
    }
}

/// The exit codes.
#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Passed = 0,
    Failed = 1,
    Unusable = 2,
    Inconclusive = 3,
}

impl From<Verdict> for Exit {
    fn from(worst: Verdict) -> Exit {
        match worst {
            Verdict::Pass => Exit::Passed,
            Verdict::Fail => Exit::Failed,
            Verdict::Inconclusive => Exit::Inconclusive,
            Verdict::Error | Verdict::Skipped => Exit::Unusable,
        }
    }
}

type Error = Box<dyn std::error::Error>;

/// Writes to standard output. A reader that has gone away must not cost a run its results.
fn print(text: impl AsRef<str>) {
    let mut out = io::stdout().lock();
    let _ = out.write_all(text.as_ref().as_bytes()).and_then(|()| out.flush());
}

fn print_json(value: &impl serde::Serialize) -> Result<(), Error> {
    print(crate::text::inert_json(serde_json::to_string_pretty(value)?) + "\n");
    Ok(())
}

/// Writes a line to standard error.
fn remark(text: impl AsRef<str>) {
    let _ = writeln!(io::stderr(), "{}", text.as_ref());
}

fn complain(error: &(dyn std::error::Error + 'static)) {
    let colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    remark(error.downcast_ref::<LoadError>().map_or_else(|| format!("error: {error}"), |error| error.render(colour)));
}

/// Runs the `mcxtest` program with this process's arguments.
pub fn command_line() -> ExitCode {
    let ending = match Arguments::parse().command {
        Command::Run(options) => run::main(*options),
        Command::Check(options) => check::main(options),
        Command::Decode(options) => decode::main(options),
        Command::Replay(options) => replay::main(options),
        Command::Ue(options) => ue::main(options),
        Command::List(options) => list::main(options),
    };
    ExitCode::from(ending.inspect_err(|error| complain(&**error)).unwrap_or(Exit::Unusable) as u8)
}
