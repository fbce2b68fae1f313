//! Bytes to text. Every reader of users' files starts here.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FileError;

/// The decoded content of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Text {
    /// With no byte-order mark, and `\n` for every line ending.
    pub(crate) content: String,
    /// Whether lines ended as on Windows, which a save keeps.
    pub(crate) crlf: bool,
    /// A guess that the user should hear of.
    pub(crate) remark: Option<String>,
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Text, FileError> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(FileError::new("it is UTF-32; save it as UTF-8"));
    }
    let marked = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
    let (encoding, mark) = marked.unwrap_or((UTF_8, 0));
    let mut remark = None;
    let (mut text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if malformed {
        let error = |cause| {
            FileError::at(&text, text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0), cause)
        };
        if marked.is_some() {
            return Err(error(format!(
                "it starts as {} but is not; save it as UTF-8",
                encoding.name()
            )));
        }
        // The code page changes names and titles at most, since digits are the same in all.
        remark = Some(
            error(
                "not UTF-8, so read as Windows-1252; if names look wrong, save it as UTF-8".into(),
            )
            .to_string(),
        );
        text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    }
    // Old tools end a file with Ctrl+Z, or pad it.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        return Err(FileError::new(
            "it is not a text file; a spreadsheet must be saved as CSV first",
        ));
    }
    let crlf = text.contains("\r\n");
    let content = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    };
    Ok(Text { content, crlf, remark })
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = || bytes.chunks_exact(2).take(512);
    let mostly = |zero: usize| {
        units().filter(|unit| unit[zero] == 0 && unit[1 - zero] != 0).count() * 2 > units().count()
    };
    mostly(1).then_some(UTF_16LE).or_else(|| mostly(0).then_some(UTF_16BE))
}
