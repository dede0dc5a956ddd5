use super::*;

fn agree<const N: usize>(ranges: [(u8, u8); N]) {
    let member = |byte: u8| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte));
    for inside in [true, false] {
        let filler = (0..=255).find(|&byte| member(byte) == inside).unwrap();
        let check = |input: &[u8], start: usize| {
            let wanted =
                start + input[start..].iter().take_while(|&&b| member(b) == inside).count();
            assert_eq!(portable::run(input, start, ranges, inside), wanted);
            assert_eq!(run(input, start, ranges, inside), wanted);
        };
        let stopper = (0..=255).find(|&byte| member(byte) != inside).unwrap();
        for length in 0..=50 {
            for start in 0..=length.min(17) {
                for stop in start..=length {
                    let mut input = [filler; 51];
                    input[stop] = stopper;
                    check(&input[..length], start);
                }
            }
        }
        for byte in 0..=255 {
            for lane in 0..LANES_AND_A_TAIL {
                let mut input = [filler; LANES_AND_A_TAIL];
                input[lane] = byte;
                check(&input, 0);
            }
        }
    }
}

const LANES_AND_A_TAIL: usize = 18;

#[test]
fn vector_runs_equal_portable_runs_at_every_length_and_alignment() {
    agree([(b'"', b'"')]);
    agree([(b'0', b'9')]);
    agree([(0, 0x1F), (b'"', b'"'), (b'\\', b'\\')]);
    agree([(0x80, 0xFF), (b'a', b'z'), (b'_', b'_'), (b'A', b'Z')]);
    agree([(0x70, 0x90)]);
    agree([(1, 0xFF)]);
}

#[test]
fn pairs_are_found_at_every_length_and_alignment() {
    for filler in [b'*', b'/', b'x'] {
        for (length, at) in (0..=50).flat_map(|length| (0..=length).map(move |at| (length, at))) {
            let mut input = [filler; 52];
            input[at..at + 2].copy_from_slice(b"*/");
            for start in 0..=length.min(17) {
                let wanted = if start <= at && at + 2 <= length { at } else { length };
                assert_eq!(portable::find_pair(&input[..length], start, *b"*/"), wanted);
                assert_eq!(find_pair(&input[..length], start, *b"*/"), wanted);
            }
        }
    }
}

#[test]
fn a_run_past_the_end_stays_put() {
    assert_eq!(run(b"aa", 7, [(b'a', b'a')], true), 7);
}

#[test]
fn wide_characters_of_every_length_are_decoded() {
    for c in ['é', '\u{7FF}', '\u{800}', '\u{FFFF}', '😀', char::MAX] {
        let mut buffer = [0; 4];
        let input = c.encode_utf8(&mut buffer).as_bytes();
        let code = u32::from(c);
        assert_eq!(wide(input, 0, &[code, code + 1]), Some(input.len()));
        assert_eq!(wide(input, 0, &[0x80, code, code + 1, code + 9]), None);
    }
}

#[test]
fn a_sieve_passes_every_word_and_stops_most_else() {
    let all: [&[u8]; 10] =
        [b"do", b"if", b"for", b"new", b"case", b"char", b"else", b"enum", b"this", b"\xC3\xA9t"];
    for words in (0..=all.len()).map(|count| &all[..count]) {
        let sieve = Sieve::new(b"@", words);
        for (word, filler) in words.iter().flat_map(|word| (0..=255).map(move |byte| (word, byte)))
        {
            let mut next = [filler; Sieve::DEPTH];
            next[..word.len()].copy_from_slice(word);
            assert!(sieve.passes(&next) && sieve.passes(&[b'@', filler, filler, filler]));
        }
        // With a bucket for each word, it is exact.
        for name in [b"data", b"inde", b"fore", b"cast", b"x = "].iter().filter(|_| words.len() < 8)
        {
            assert_eq!(sieve.passes(name), words.iter().any(|word| name.starts_with(word)));
        }
    }
}
