//! `oopeg lsp`: a language server on standard input and output.
//!
//! One thread reads messages, and another handles them in order. Edits only change the buffers;
//! the grammars are checked when no more are waiting, or before the next request is answered.

mod answers;
mod cache;
mod documents;
mod imports;
mod names;
mod nearby;
mod protocol;
mod publish;
mod rename;
mod server;
mod session;
mod text;
mod transport;
mod uri;
mod workspace;

use std::sync::mpsc::Receiver;
use std::time::Duration;

use clap::Args;
use oopeg_gen::internal::with_stack;
use server::Server;
use transport::Incoming;

use crate::Search;
use crate::terminal::Failure;

/// How long to wait for a further edit before checking. Nobody types as quickly as this.
const PAUSE: Duration = Duration::from_millis(3);

#[derive(Args)]
#[command(after_help = "Examples:\n  oopeg lsp\n  oopeg lsp -I grammars/shared")]
pub(crate) struct Lsp {
    /// Changes nothing; some editors pass it to every server
    #[arg(long)]
    stdio: bool,
    #[command(flatten)]
    search: Search,
}

impl Lsp {
    /// The protocol asks for the exit code 1 unless `shutdown` came first.
    pub(crate) fn run(&self) -> Result<(), Failure> {
        let search_path = &self.search.search_path;
        let was_shut_down = with_stack(|| {
            let mut server = Server::Waiting(search_path.clone());
            serve(&mut server, &transport::listen());
            Ok(matches!(server, Server::ShutDown))
        })?;
        if was_shut_down { Ok(()) } else { Err(Failure::Rejected) }
    }
}

/// Handles messages until `exit`, or until the editor has closed the input.
fn serve(server: &mut Server, messages: &Receiver<Incoming>) {
    while let Ok(first) = messages.recv() {
        let mut next = Some(first);
        while let Some(message) = next {
            if server.handle(message).is_break() {
                return;
            }
            next = messages.recv_timeout(PAUSE).ok();
        }
        server.publish();
    }
}
