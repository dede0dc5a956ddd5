//! The life of a session: what each message means before, during and after it.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use lsp_server::{ErrorCode, Message, Request, Response};
use serde_json::Value;

use super::protocol::{Answer, Refusal};
use super::session::Session;
use super::transport::{self, Incoming};

pub(super) enum Server {
    /// With the search path from the command line.
    Waiting(Vec<PathBuf>),
    Running(Box<Session>),
    ShutDown,
}

impl Server {
    pub(super) fn handle(&mut self, incoming: Incoming) -> ControlFlow<()> {
        match (incoming, &mut *self) {
            (Ok(Message::Notification(it)), _) if it.method == "exit" => {
                return ControlFlow::Break(());
            }
            (Ok(Message::Notification(it)), Self::Running(session)) => {
                log(guarded(|| session.notice(&it.method, &it.params)));
            }
            (Ok(Message::Request(Request { id, method, params })), _) => {
                self.publish();
                transport::send(match guarded(|| self.answer(&method, &params)) {
                    Ok(result) => Response::new_ok(id, result),
                    Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
                });
            }
            (Ok(_), _) => {}
            (Err((id, refusal)), _) => transport::reject(&id, refusal),
        }
        ControlFlow::Continue(())
    }

    /// Sends the diagnostics, if something has changed.
    pub(super) fn publish(&mut self) {
        if let Self::Running(session) = self {
            log(guarded(|| {
                session.publish();
                Ok(())
            }));
        }
    }

    fn answer(&mut self, method: &str, params: &Value) -> Answer {
        match (&mut *self, method) {
            (Self::Waiting(search_path), "initialize") => {
                let session = Session::new(params, search_path)?;
                let capabilities = session.capabilities();
                *self = Self::Running(Box::new(session));
                Ok(capabilities)
            }
            (Self::Waiting(_), _) => {
                Err(Refusal::new(ErrorCode::ServerNotInitialized, "send `initialize` first"))
            }
            (Self::Running(_), "initialize") => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "the server is initialized already"))
            }
            (Self::Running(_), "shutdown") => {
                *self = Self::ShutDown;
                Ok(Value::Null)
            }
            (Self::Running(session), _) => session.answer(method, params),
            (Self::ShutDown, _) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "only `exit` may follow `shutdown`"))
            }
        }
    }
}

/// Keeps a bug of ours from ending the session. The panic's message goes to standard error.
fn guarded<T>(work: impl FnOnce() -> Answer<T>) -> Answer<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let message = "this is a bug in OOPEG; please report it with the grammar";
        Err(Refusal::new(ErrorCode::InternalError, message))
    })
}

/// A notification gets no answer, so what is wrong with it goes to the editor's log.
fn log(outcome: Answer<()>) {
    const ERROR: u8 = 1;
    if let Err(Refusal { message, .. }) = outcome {
        let params = serde_json::json!({ "type": ERROR, "message": message });
        transport::send(lsp_server::Notification::new("window/logMessage".into(), params));
    }
}
