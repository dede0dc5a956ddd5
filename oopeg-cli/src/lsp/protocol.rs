//! Reads the parameters of messages, and has the protocol's numbers for kinds of word.

use lsp_server::ErrorCode;
use oopeg_gen::internal::ide::Kind;
use serde_json::Value;

/// An error in place of an answer.
#[derive(Debug)]
pub(super) struct Refusal {
    pub(super) code: ErrorCode,
    pub(super) message: String,
}

pub(super) type Answer<T = Value> = Result<T, Refusal>;

impl Refusal {
    pub(super) fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    /// For a request that is well formed and cannot be carried out.
    pub(super) fn failed(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::RequestFailed, message)
    }
}

/// The member at a JSON pointer, as `read` takes it.
pub(super) fn member<'a, T>(
    params: &'a Value,
    pointer: &str,
    read: impl FnOnce(&'a Value) -> Option<T>,
) -> Answer<T> {
    params.pointer(pointer).and_then(read).ok_or_else(|| {
        let name = pointer.trim_start_matches('/').replace('/', ".");
        Refusal::new(ErrorCode::InvalidParams, format!("`{name}` is missing or malformed"))
    })
}

/// The items of a list that may be left out.
pub(super) fn items<'a>(params: &'a Value, pointer: &str) -> &'a [Value] {
    params.pointer(pointer).and_then(Value::as_array).map_or(&[], Vec::as_slice)
}

/// The URI of the document that a message is about.
pub(super) fn document(params: &Value) -> Answer<&str> {
    member(params, "/textDocument/uri", Value::as_str)
}

/// A line and a column, both from zero.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) line: u64,
    pub(super) character: u64,
}

impl Position {
    pub(super) fn read(value: &Value) -> Option<Self> {
        Some(Self { line: value["line"].as_u64()?, character: value["character"].as_u64()? })
    }
}

/// The `SymbolKind` and the `CompletionItemKind` that are nearest to a kind.
pub(super) fn numbers(kind: Kind) -> (u8, u8) {
    match kind {
        Kind::Namespace | Kind::Modify => (3, 9), // Namespace, Module
        Kind::Node => (23, 22),                   // Struct
        Kind::PassThrough | Kind::BuiltIn => (12, 3), // Function
        Kind::Macro => (14, 21),                  // Constant
        Kind::Tree => (10, 13),                   // Enum
        Kind::Hook => (6, 2),                     // Method
        Kind::Alias => (13, 6),                   // Variable
        Kind::Parameter => (26, 25),              // TypeParameter
        Kind::Alternative => (22, 20),            // EnumMember
        Kind::Edit => (25, 24),                   // Operator
        Kind::Keyword => (20, 14),                // Key, Keyword
    }
}
