//! Code that tests bytes and scans runs of characters, and the tables behind it.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::assemble::Pool;
use crate::charset::{Bytes, CharSet};
use crate::plan::openings::Openings;

/// A set with more ranges than this is looked up in a table.
const MOST_COMPARED: usize = 2;
/// A run of a set with more ranges than this is not scanned with vectors.
const MOST_VECTORED: usize = 6;
/// Runs of a set with at least this many members, such as names, tend to be long.
const LONG_RUNS: u32 = 26;

pub(super) struct Scanners {
    /// Eight sets share a table, one bit each.
    tabled: Pool<Bytes>,
    runs: Pool<CharSet>,
    wides: Pool<Vec<u32>>,
    sieves: Pool<Openings>,
}

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn byte(byte: u8) -> Literal {
    if byte.is_ascii() { Literal::byte_character(byte) } else { Literal::u8_unsuffixed(byte) }
}

/// A pattern for the bytes of a set that is not empty.
fn pattern(bytes: Bytes) -> TokenStream {
    let ranges =
        filled(bytes).ranges().into_iter().map(|(low, high)| match (byte(low), byte(high)) {
            (only, _) if low == high => quote!(#only),
            (low, high) => quote!(#low..=#high),
        });
    quote!(#(#ranges)|*)
}

/// A set with every character beyond ASCII reads better with all their bytes in it.
fn filled(bytes: Bytes) -> Bytes {
    if bytes.covers(Bytes::LEADS & !Bytes::ASCII) {
        bytes | Bytes::range(0x80, 0xFE)
    } else {
        bytes
    }
}

impl Scanners {
    pub(super) fn new() -> Self {
        Self { tabled: Pool::new(), runs: Pool::new(), wides: Pool::new(), sieves: Pool::new() }
    }

    /// The condition that the byte `next` is in a set.
    pub(super) fn is_in(&mut self, bytes: Bytes, next: &TokenStream) -> TokenStream {
        self.condition(filled(bytes), next)
    }

    /// The condition that it is not.
    pub(super) fn is_not_in(&mut self, bytes: Bytes, next: &TokenStream) -> TokenStream {
        self.condition(!filled(bytes), next)
    }

    /// The pattern of an arm that takes the bytes of a set. Each range would cost it a branch.
    pub(super) fn arm(&mut self, bytes: Bytes) -> TokenStream {
        if filled(bytes).ranges().iter().filter(|(low, high)| high - low > 2).count()
            <= MOST_COMPARED
        {
            return pattern(bytes);
        }
        let is_in = self.is_in(bytes, &quote!(next));
        quote!(next if #is_in)
    }

    fn condition(&mut self, bytes: Bytes, next: &TokenStream) -> TokenStream {
        let (inside, outside) = (bytes.ranges(), (!bytes).ranges());
        match (&inside[..], &outside[..]) {
            ([], _) => quote!(false),
            (_, []) => quote!(true),
            (&[(only, _)], _) if bytes.len() == 1 => {
                let only = byte(only);
                quote!(#next == #only)
            }
            (_, &[(only, _)]) if bytes.len() == 255 => {
                let only = byte(only);
                quote!(#next != #only)
            }
            _ if inside.len().min(outside.len()) > MOST_COMPARED => {
                // A set and its complement share a bit.
                let negated = bytes.contains(0xFF);
                let index = self.tabled.index(if negated { !bytes } else { bytes }) as usize;
                let (table, bit) = (format_ident!("BYTES_{}", index / 8), number(1 << (index % 8)));
                let comparison = if negated { quote!(==) } else { quote!(!=) };
                quote!(#table[usize::from(#next)] & #bit #comparison 0)
            }
            _ if inside.len() <= outside.len() && filled(bytes) == bytes => {
                let pattern = pattern(bytes);
                quote!(matches!(#next, #pattern))
            }
            _ => {
                let pattern = pattern(!bytes);
                quote!(!matches!(#next, #pattern))
            }
        }
    }

    /// The table of a set's members beyond ASCII.
    pub(super) fn wide(&mut self, set: &CharSet) -> Ident {
        format_ident!("WIDE_{}", self.wides.index(set.wide_bounds()))
    }

    /// The condition that the input may start in one of these ways.
    pub(super) fn sieve(&mut self, openings: &Openings) -> TokenStream {
        let name = format_ident!("SIEVE_{}", self.sieves.index(openings.clone()));
        quote!(p.may_have(pos, &#name))
    }

    /// The function that skips a run of a set.
    pub(super) fn run(&mut self, set: &CharSet) -> Ident {
        format_ident!("skip_{}", self.runs.index(set.clone()))
    }

    /// The functions and tables that have been asked for.
    pub(super) fn finish(mut self) -> TokenStream {
        let runs: Vec<TokenStream> =
            self.runs.values.clone().iter().map(|set| self.run_function(set)).collect();
        let tables = self.tabled.values.chunks(8).enumerate().map(|(index, sets)| {
            let bits = |byte| {
                sets.iter()
                    .enumerate()
                    .map(|(bit, set)| usize::from(set.contains(byte)) << bit)
                    .sum()
            };
            let (name, entries) = (format_ident!("BYTES_{index}"), (0..=255).map(bits).map(number));
            quote!(const #name: &[u8; 256] = &[#(#entries),*];)
        });
        let wides = self.wides.values.iter().enumerate().map(|(index, bounds)| {
            let (name, bounds) = (
                format_ident!("WIDE_{index}"),
                bounds.iter().map(|&bound| Literal::u32_unsuffixed(bound)),
            );
            quote!(static #name: &[u32] = &[#(#bounds),*];)
        });
        let sieves = self.sieves.values.iter().enumerate().map(|(index, openings)| {
            let firsts: Vec<u8> =
                (0..=255).filter(|&byte| openings.firsts.contains(byte)).collect();
            let (name, firsts) = (format_ident!("SIEVE_{index}"), Literal::byte_string(&firsts));
            let words = openings.words.iter().map(|word| Literal::byte_string(word.text()));
            quote!(static #name: Sieve = Sieve::new(#firsts, &[#(#words),*]);)
        });
        quote!(#(#runs)* #(#tables)* #(#wides)* #(#sieves)*)
    }

    fn run_function(&mut self, set: &CharSet) -> TokenStream {
        let (name, ascii) = (self.run(set), set.first_bytes() & Bytes::ASCII);
        // A set with every character beyond ASCII needs no decoding.
        let bytes = if set.has_all_wide() { ascii | !Bytes::ASCII } else { ascii };
        let skip = self.skip_bytes(bytes);
        let body = if set.has_all_wide() || set.is_ascii() {
            quote!(#skip pos)
        } else {
            let wide = self.wide(set);
            quote!(loop {
                #skip
                let Some(end) = p.wide(pos, #wide) else { return pos };
                pos = end;
            })
        };
        quote!(#[inline] fn #name(p: &mut State<'_>, mut pos: usize) -> usize { #body })
    }

    /// Moves `pos` past a run of bytes.
    fn skip_bytes(&mut self, bytes: Bytes) -> TokenStream {
        let ranges = |bytes: Bytes| {
            let pairs = bytes
                .ranges()
                .into_iter()
                .map(|(low, high)| (byte(low), byte(high)))
                .map(|(low, high)| quote!((#low, #high)));
            quote!([#(#pairs),*])
        };
        if bytes.contains(0xFF) && (!bytes).ranges().len() <= MOST_VECTORED {
            let stops = ranges(!bytes);
            return quote!(pos = p.skip_until(pos, #stops););
        }
        let is_member = self.is_in(bytes & !Bytes::one(0xFF), &quote!(p.byte(pos)));
        if bytes.ranges().len() > MOST_VECTORED {
            return quote!(while #is_member { pos += 1; });
        }
        let members = ranges(bytes);
        if bytes.len() >= LONG_RUNS {
            return quote!(pos = p.skip_within(pos, #members););
        }
        // Runs of a small set are often empty or one long, which a predicted branch finds sooner.
        quote!(if #is_member {
            pos += 1;
            if #is_member { pos = p.skip_within(pos, #members); }
        })
    }
}
