//! The command line: a file for each command.

mod baseline;
mod campaign;
mod check;
mod coverage;
mod decode;
mod doctor;
mod explore;
mod init;
mod jobs;
mod lint;
mod list;
mod mechanical;
mod plan;
mod progress;
mod reading;
mod recorded;
mod rejudge;
mod replay;
mod run;
mod run_options;
mod select;
mod show;
mod ue;
mod wireshark;

use crate::engine::Verdict;
use crate::script::{FileKind, LoadError, schema};
use crate::text::named_enum;
use clap::{CommandFactory, Parser, Subcommand};
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  mcxtest run                                  the whole suite, against the reference UE
  mcxtest run --fault tfg14-late               see what a failure looks like
  mcxtest init my-bench                        write a device file and a first case
  mcxtest run --device device.yaml --out out   test a real device
  mcxtest check trial.pcapng                   judge a capture

Exit codes: 0 all passed; 1 something failed; 2 bad usage, input or bench;
3 nothing failed, something was inconclusive.";

/// Conformance tester for 3GPP mission-critical calls, above all off-network
#[derive(Parser)]
#[command(name = "mcxtest", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(Box<run_options::Options>),
    Check(check::Options),
    Decode(decode::Options),
    Replay(replay::Options),
    Ue(ue::Options),
    List(list::Options),
    Show(show::Options),
    Coverage(coverage::Options),
    Init(init::Options),
    Doctor(doctor::Options),
    Explore(Box<explore::Options>),
    Plan(Box<plan::Options>),
    Wireshark(Box<wireshark::Options>),
    Lint(lint::Options),
    #[command(hide = true)]
    Mechanical(mechanical::Options),
    /// Print the JSON Schema of a kind of file, for an editor
    #[command(after_help = "Example:\n  mcxtest schema device > device.schema.json")]
    Schema {
        /// case, fragment or device
        #[arg(default_value = "case")]
        kind: FileKind,
    },
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  source <(mcxtest completions bash)")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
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
        Command::Coverage(options) => coverage::main(options),
        Command::Init(options) => init::main(options),
        Command::Doctor(options) => doctor::main(options),
        Command::Lint(options) => lint::main(options),
        Command::Schema { kind } => print_json(&schema(kind)).map(|()| Exit::Passed),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "mcxtest", &mut script);
            print(String::from_utf8_lossy(&script));
            Ok(Exit::Passed)
        }
        Command::Explore(options) => explore::main(*options),
        Command::Plan(options) => plan::main(*options),
        Command::Wireshark(options) => wireshark::main(*options),
        Command::Mechanical(options) => mechanical::main(options),
        Command::Show(options) => show::main(options),
        Command::Ue(options) => ue::main(options),
        Command::List(options) => list::main(options),
    };
    ExitCode::from(ending.inspect_err(|error| complain(&**error)).unwrap_or(Exit::Unusable) as u8)
}
