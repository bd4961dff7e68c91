//! The `annokit` command.

mod archive;
mod args;
mod check;
mod convert;
mod finding;
mod flags;
mod info;
mod input;
mod machine;
mod scene;
mod terminal;
mod verify;
mod view;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::args::{Cli, Command};

/// Why a command did not end well.
#[derive(Debug)]
enum Failure {
    /// The call cannot be right, whatever the files hold.
    Usage(String),
    Error(annokit::Error),
    /// The reasons have been printed.
    Reported,
}

impl<E: Into<annokit::Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

type Outcome = Result<(), Failure>;

fn main() -> ExitCode {
    let mut out = io::BufWriter::new(io::stdout());
    let outcome = run(Cli::parse().command, &mut out);
    match out.flush().map_err(Failure::from).and(outcome) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Usage(message)) => {
            terminal::say(format_args!("error: {message}"));
            return ExitCode::from(2);
        }
        // A reader that has seen enough, such as `head`, wants no complaint.
        Err(Failure::Error(error)) if error.io_kind() == Some(io::ErrorKind::BrokenPipe) => {}
        Err(Failure::Error(error)) => {
            terminal::say(format_args!("error: {}", flags::error_line(&error)))
        }
        Err(Failure::Reported) => {}
    }
    ExitCode::FAILURE
}

fn run(command: Command, out: &mut dyn Write) -> Outcome {
    match command {
        Command::Info(args) => info::run(&args, out),
        Command::Check(args) => check::run(&args, out),
        Command::Convert(args) => convert::run(&args, out),
        Command::Verify(args) => verify::run(&args, out),
        Command::Scene(args) => scene::run(&args, out),
        Command::Completions { shell } => {
            // Gathered first, because the generator panics if a write fails.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "annokit", &mut script);
            Ok(out.write_all(&script)?)
        }
        Command::Man => Ok(write_man_page(out)?),
    }
}

/// One page for the program and all its subcommands.
fn write_man_page(out: &mut dyn Write) -> io::Result<()> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let page = clap_mangen::Man::new(cli.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    for command in cli.get_subcommands() {
        let mut sections = Vec::new();
        let page = clap_mangen::Man::new(command.clone());
        page.render_synopsis_section(&mut sections)?;
        page.render_description_section(&mut sections)?;
        page.render_options_section(&mut sections)?;
        writeln!(out, ".SH \"ANNOKIT {}\"", command.get_name().to_uppercase())?;
        out.write_all(String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ").as_bytes())?;
    }
    Ok(())
}
