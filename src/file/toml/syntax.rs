//! A cursor over TOML's tokens.
//!
//! The reader asks for what the format has next, so nothing is buffered, nothing can nest deeply,
//! and a mistake is named in the schedule's own terms. Decimals keep their digits.

use std::borrow::Cow;
use std::fmt::Display;

use toml_parser::lexer::{Lexer, Token, TokenKind};
use toml_parser::{ParseError, Source};

use super::layout::ByteRange;
use crate::file::FileError;
use crate::wording::shorten;

/// A string, or a run of bare words.
pub(super) struct Scalar<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) quoted: bool,
    pub(super) span: ByteRange,
}

pub(super) struct Cursor<'a> {
    text: &'a str,
    /// Runs over the text from `base` on.
    lexer: Lexer<'a>,
    base: usize,
    /// Never a space or a comment.
    next: Option<Token>,
    /// The end of the last token taken.
    pub(super) passed: usize,
    /// Where the first value with a unit stands.
    pub(super) first_unit: Option<usize>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut cursor = Self {
            text,
            lexer: Source::new(text).lex(),
            base: 0,
            next: None,
            passed: 0,
            first_unit: None,
        };
        cursor.advance();
        cursor
    }

    /// The text from the next token on.
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.offset()..]
    }

    /// Goes on from a place in the text, given as what is left there.
    pub(super) fn skip_to(&mut self, rest: &'a str) {
        let base = self.text.len() - rest.len();
        *self = Self {
            first_unit: self.first_unit,
            text: self.text,
            lexer: Source::new(rest).lex(),
            base,
            next: None,
            passed: base,
        };
        self.advance();
    }

    fn advance(&mut self) {
        self.passed = self.next.map_or(self.passed, |token| self.base + token.span().end());
        let text = &self.text[self.base..];
        self.next = self.lexer.find(|token| match token.kind() {
            TokenKind::Whitespace | TokenKind::Comment => false,
            // To the lexer, a no-break space is a word.
            TokenKind::Atom => {
                !text[token.span().start()..token.span().end()].chars().all(is_blank)
            }
            _ => true,
        });
    }

    pub(super) fn peek(&self) -> TokenKind {
        self.next.map_or(TokenKind::Eof, |token| token.kind())
    }

    /// The start of the next token.
    pub(super) fn offset(&self) -> usize {
        self.next.map_or(self.passed, |token| self.base + token.span().start())
    }

    pub(super) fn take(&mut self, kind: TokenKind) -> bool {
        let found = self.peek() == kind;
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn expect(&mut self, kind: TokenKind, wanted: &str) -> Result<(), FileError> {
        if self.take(kind) { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    pub(super) fn skip_newlines(&mut self) {
        while self.take(TokenKind::Newline) {}
    }

    pub(super) fn error(&self, offset: usize, cause: impl Display) -> FileError {
        FileError::at(self.text, offset, cause)
    }

    pub(super) fn unexpected(&self, wanted: &str) -> FileError {
        let found = match self.peek() {
            TokenKind::Eof => "the end of the file".into(),
            TokenKind::Newline => "the end of the line".into(),
            _ => format!("`{}`", shorten(self.rest().lines().next().unwrap_or(""))),
        };
        self.error(self.offset(), format!("expected {wanted}, but found {found}"))
    }

    pub(super) fn scalar(&mut self, wanted: &str) -> Result<Scalar<'a>, FileError> {
        let start = self.offset();
        if let Some(raw) = self
            .next
            .filter(|token| token.kind().encoding().is_some())
            .and_then(|token| Source::new(&self.text[self.base..]).get(token))
        {
            let mut text = Cow::Borrowed("");
            let mut problem = None::<ParseError>;
            let _kind = raw.decode_scalar(&mut text, &mut problem);
            if let Some(problem) = problem {
                let fix = "close it with the same quote, and write a backslash as \\\\";
                return Err(
                    self.error(start, format!("{} in quoted text; {fix}", problem.description()))
                );
            }
            self.advance();
            return Ok(Scalar { text, quoted: true, span: start..self.passed });
        }
        while self.take(TokenKind::Atom) || self.take(TokenKind::Dot) {}
        if self.passed <= start {
            return Err(self.unexpected(wanted));
        }
        let text = self.text[start..self.passed].trim_matches(is_blank);
        // A word processor curls quotes.
        let curled =
            text.strip_prefix(['“', '„', '‘']).and_then(|text| text.strip_suffix(['”', '“', '’']));
        Ok(Scalar {
            text: curled.unwrap_or(text).into(),
            quoted: curled.is_some(),
            span: start..self.passed,
        })
    }

    /// Whether a list has another item. If not, this takes its closing bracket.
    pub(super) fn next_item(&mut self, closing: TokenKind) -> bool {
        self.skip_newlines();
        !self.take(closing)
    }

    /// Takes the comma after an item and gives its offset. The last item need not have one.
    pub(super) fn separator(&mut self, closing: TokenKind) -> Result<Option<usize>, FileError> {
        self.skip_newlines();
        let offset = self.offset();
        if self.take(TokenKind::Comma) {
            Ok(Some(offset))
        } else if self.peek() == closing {
            Ok(None)
        } else {
            Err(self.unexpected(&format!("`,` or {}", closing.description())))
        }
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}
