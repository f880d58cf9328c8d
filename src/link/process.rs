//! A device's process: started by the tester, listened to, and ended with all that it started.

use crate::engine::BenchError;
use crate::text::{inert, joined, shortened};
use crate::time::Span;
use std::collections::VecDeque;
use std::io::{self, PipeReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The end of a device's output is kept for each case, up to this much.
const MOST_OUTPUT: usize = 1 << 20;
const ENDS: &str = "output ends: ";
/// How long a program gets to end by itself, at each step of asking it to.
const GRACE: Span = Span::SECOND;

/// Leads the device's process group, and ends it once its own input closes. The kernel closes that however
/// the tester ends, so a kill leaves nothing behind either. A line first asks the group to end by itself.
#[cfg(unix)]
const GUARDIAN: &str = "trap '' TERM; read _ && kill -s TERM 0 && read _; kill -s KILL 0";

/// What a device has printed, over all of its lives.
#[derive(Clone, Default)]
pub struct Output(Arc<Mutex<Printed>>);

#[derive(Default)]
struct Printed {
    octets: VecDeque<u8>,
    is_cut: bool,
    /// The last of the present life's output, which taking a case's leaves in place.
    end: VecDeque<u8>,
    pipe: Option<Arc<PipeReader>>,
}

impl Printed {
    fn add(&mut self, octets: &[u8]) {
        self.is_cut |= self.octets.len() + octets.len() > MOST_OUTPUT;
        for (kept, most) in [(&mut self.octets, MOST_OUTPUT), (&mut self.end, 4096)] {
            kept.extend(octets);
            kept.drain(..kept.len().saturating_sub(most));
        }
    }

    /// Reads once, and says whether there may be more.
    fn read(&mut self, mut pipe: &PipeReader) -> bool {
        let mut buffer = [0; 1 << 16];
        let length = pipe.read(&mut buffer).unwrap_or(0);
        self.add(&buffer[..length]);
        length > 0
    }
}

/// Whether a read would return at once; `None` where the system cannot tell.
#[cfg(target_os = "linux")]
fn is_readable(pipe: &PipeReader, waits: bool) -> Option<bool> {
    use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
    let mut watched = [PollFd::new(std::os::fd::AsFd::as_fd(pipe), PollFlags::POLLIN)];
    Some(poll(&mut watched, if waits { PollTimeout::NONE } else { PollTimeout::ZERO }).is_ok_and(|ready| ready > 0))
}

#[cfg(not(target_os = "linux"))]
fn is_readable(_: &PipeReader, _: bool) -> Option<bool> {
    None
}

impl Output {
    fn lock(&self) -> MutexGuard<'_, Printed> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// With what is still in the pipe, so that a line does not slip into the next case.
    fn caught_up(&self) -> MutexGuard<'_, Printed> {
        let mut printed = self.lock();
        if let Some(pipe) = printed.pipe.clone().filter(|pipe| is_readable(pipe, false) == Some(true)) {
            printed.read(&pipe);
        }
        printed
    }

    fn follow(&self, pipe: PipeReader) {
        let (output, pipe) = (self.clone(), Arc::new(pipe));
        let mut printed = self.caught_up();
        (printed.pipe, printed.end) = (Some(pipe.clone()), VecDeque::new());
        std::thread::spawn(move || {
            // The lock is held only for a read that cannot block.
            while is_readable(&pipe, true).is_some() {
                let mut printed = output.lock();
                if is_readable(&pipe, false) == Some(true) && !printed.read(&pipe) {
                    return;
                }
            }
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = (&*pipe).read(&mut buffer) {
                output.lock().add(&buffer[..length]);
            }
        });
    }

    /// What was printed since the last call.
    pub fn take(&self) -> Vec<u8> {
        let mut printed = self.caught_up();
        let notice: &[u8] = if std::mem::take(&mut printed.is_cut) { b"[earlier output left out]\n" } else { b"" };
        notice.iter().copied().chain(printed.octets.drain(..)).collect()
    }

    /// An error about the device, with the end of its output unless it has that already.
    pub fn explaining(&self, error: BenchError) -> BenchError {
        match self.last_words() {
            words if error.0.contains(ENDS) || words.is_empty() => error,
            words => BenchError(format!("{error}\nThe device{}", words.replacen("; its", "'s", 1))),
        }
    }

    /// The end of the output, to follow a sentence about the device.
    pub fn last_words(&self) -> String {
        let lines = last_lines(self.caught_up().end.make_contiguous(), 5);
        if lines.is_empty() { String::new() } else { format!("; its {ENDS}{}", joined(lines, " | ")) }
    }
}

/// The last lines that are not blank, safe to print.
pub fn last_lines(output: &[u8], most: usize) -> Vec<String> {
    let lines = output.rsplit(|octet| *octet == b'\n').map(<[u8]>::trim_ascii_end).filter(|line| !line.is_empty());
    let readable = |line| inert(&shortened(&String::from_utf8_lossy(line).replace('\t', " "), 200)).into_owned();
    let mut lines: Vec<_> = lines.take(most).map(readable).collect();
    lines.reverse();
    lines
}

pub struct Process {
    child: Child,
    guardian: Option<Child>,
    output: Output,
    /// Whether it is asked to end by the end of its input, and not by a signal.
    reads_input: bool,
}

impl Process {
    /// A device on real sockets. Both of its outputs are kept.
    pub fn launched(words: &[String], output: &Output) -> Result<Process, BenchError> {
        Process::start(words, output, false).map_err(|error| cannot_start("launch.command", words, error))
    }

    /// A device that is spoken to on its standard input and output.
    pub fn conversing(words: &[String], output: &Output) -> Result<(Process, ChildStdin, ChildStdout), BenchError> {
        let started = Process::start(words, output, true).and_then(|mut process| {
            let pipes = process.child.stdin.take().zip(process.child.stdout.take());
            pipes.map(|(input, replies)| (process, input, replies)).ok_or(io::ErrorKind::BrokenPipe.into())
        });
        started.map_err(|error| cannot_start("control.command", words, error))
    }

    fn start(words: &[String], output: &Output, reads_input: bool) -> io::Result<Process> {
        let (program, arguments) = words.split_first().ok_or(io::Error::other("it is empty"))?;
        let (mut command, (reader, writer)) = (Command::new(program), io::pipe()?);
        let replies = if reads_input { Stdio::piped() } else { writer.try_clone()?.into() };
        command.args(arguments).stdin(Stdio::piped()).stdout(replies).stderr(writer);
        let mut guardian = guard(&mut command);
        let child = command.spawn().inspect_err(|_| drop(guardian.as_mut().map(Child::wait)))?;
        output.follow(reader);
        Ok(Process { child, guardian, output: output.clone(), reads_input })
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    pub fn has_ended(&mut self) -> bool {
        !matches!(self.child.try_wait(), Ok(None))
    }

    pub fn ends_within(&mut self, length: Span) -> bool {
        let began = std::time::Instant::now();
        while !self.has_ended() && began.elapsed() < length.to_std() {
            std::thread::sleep((began.elapsed() / 4).max(Span::micros(200).to_std()));
        }
        self.has_ended()
    }

    /// How a device that no longer answers ended, and what it said last.
    pub fn obituary(&mut self) -> String {
        self.ends_within(GRACE);
        let ending = match self.child.try_wait() {
            Ok(Some(status)) => match status.code() {
                Some(code) => format!("it ended with exit status {code}"),
                None => format!("it was ended by {}", status.to_string().replace(": ", " ")),
            },
            _ => "it closed its output".to_owned(),
        };
        ending + &self.output.last_words()
    }

    pub fn kill(&mut self) {
        // Errors mean that it is gone already. Waiting closes the guardian's input.
        let _ = self.guardian.take().map(|mut guardian| guardian.wait());
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

impl Drop for Process {
    /// A program gets the time to write what it keeps for its end, such as coverage data.
    fn drop(&mut self) {
        let has_ended = self.ends_within(if self.reads_input { GRACE } else { Span::ZERO });
        let input = self.guardian.as_mut().and_then(|guardian| guardian.stdin.as_mut());
        if !has_ended && input.is_some_and(|input| input.write_all(b"\n").is_ok()) {
            self.ends_within(GRACE);
        }
        self.kill();
    }
}

/// Puts the command into the process group of a new guardian. With no shell there is none.
#[cfg(unix)]
fn guard(command: &mut Command) -> Option<Child> {
    use std::os::unix::process::CommandExt;
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", GUARDIAN]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).process_group(0);
    let guardian = shell.spawn().ok()?;
    command.process_group(guardian.id() as i32);
    Some(guardian)
}

#[cfg(not(unix))]
fn guard(_: &mut Command) -> Option<Child> {
    None
}

fn cannot_start(key: &str, words: &[String], error: io::Error) -> BenchError {
    BenchError(format!("cannot start `{}`, the device file's `{key}`: {error}", inert(&words.join(" "))))
}
