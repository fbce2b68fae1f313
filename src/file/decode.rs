//! Bytes to text. Every reader of users' files starts here.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FileError;

/// The decoded content of a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Text {
    /// The text, with no byte-order mark, and `\n` for every line ending.
    pub(crate) content: String,
    /// Whether lines ended as on Windows, which a save keeps.
    pub(crate) crlf: bool,
    /// A guess that the user should hear of.
    pub(crate) remark: Option<String>,
}

impl Text {
    /// Gives other content the line endings that this had.
    pub(super) fn with_own_line_endings(&self, content: String) -> String {
        if self.crlf { content.replace('\n', "\r\n") } else { content }
    }
}

pub(crate) fn decode(bytes: &[u8]) -> Result<Text, FileError> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(FileError::new("it is UTF-32; save it as UTF-8"));
    }
    let marked = Encoding::for_bom(bytes)
        .or_else(|| Some((unmarked_utf16(bytes).or_else(|| declared_by_xml(bytes))?, 0)));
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
        // The guess changes names and titles at most, since digits are the same in every code page.
        let (guessed, encoding) = guess(bytes);
        let cause = format!(
            "not UTF-8, so read as {}; if names look wrong, save it as UTF-8",
            encoding.name()
        );
        remark = Some(error(cause).to_string());
        text = guessed.into();
    }
    // Old tools end a file with Ctrl+Z, or pad it.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if let Some(offset) = text.find('\0') {
        return Err(FileError::at(
            text,
            offset,
            "a zero byte shows that this is no text file; save a spreadsheet as CSV first",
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

/// Text that is not UTF-8, and the code page that it, or its stray bytes, were read in.
fn guess(bytes: &[u8]) -> (String, &'static Encoding) {
    let chunks = || bytes.utf8_chunks();
    let sound = chunks()
        .flat_map(|chunk| chunk.valid().chars())
        .filter(|character| !character.is_ascii())
        .count();
    if sound > chunks().map(|chunk| chunk.invalid().len()).sum() {
        let mended = chunks().flat_map(|chunk| {
            [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
        });
        return (mended.collect(), WINDOWS_1252);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    // The lines that are not ASCII are all the evidence, and a few of them are enough.
    for line in
        bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(200)
    {
        detector.feed(&line[..line.len().min(10_000)], false);
    }
    let encoding = detector.guess(None, Utf8Detection::Deny);
    (encoding.decode_without_bom_handling(bytes).0.into_owned(), encoding)
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = || bytes.chunks_exact(2).take(512);
    let mostly = |zero: usize| {
        units().filter(|unit| unit[zero] == 0 && unit[1 - zero] != 0).count() * 2 > units().count()
    };
    mostly(1).then_some(UTF_16LE).or_else(|| mostly(0).then_some(UTF_16BE))
}

/// The code page that the declaration of an XML file names.
fn declared_by_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let mut reader = quick_xml::Reader::from_reader(bytes.starts_with(b"<?xml").then_some(bytes)?);
    let quick_xml::events::Event::Decl(declaration) = reader.read_event().ok()? else {
        return None;
    };
    // The declaration was just read as ASCII, so one that says UTF-16 is wrong.
    Encoding::for_label(&declaration.encoding()?.ok()?)
        .filter(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8)
}
