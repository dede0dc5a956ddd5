//! The parts of a diagram that hold text. The `railroad` crate lays out the tracks between them.
//!
//! A part's class gives it its colours. Every text is made visible here, and escaped by the crate.

use railroad::svg::{Element, HDir, PathData};
use railroad::{Node, NodeGeometry};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::pages::visible;

/// The width of a character in a box, and in a caption. The style sheet has fonts to match.
const COLUMN: i64 = 8;
const CAPTION_COLUMN: i64 = 7;
const LINE_HEIGHT: i64 = 18;
/// The characters on a line of a box.
const LONGEST_LINE: usize = 72;
const PADDING: i64 = 8;
/// How far a frame that is off the track hangs below it.
const DROP: i64 = 10;

/// A part of a diagram with its measures. The crate's own nodes work these out on every call.
pub(super) struct Shape {
    size: NodeGeometry,
    draw: Box<dyn Fn(i64, i64, HDir) -> Element>,
}

impl Node for Shape {
    fn entry_height(&self) -> i64 {
        self.size.entry_height
    }

    fn height(&self) -> i64 {
        self.size.height
    }

    fn width(&self) -> i64 {
        self.size.width
    }

    fn draw(&self, x: i64, y: i64, direction: HDir) -> Element {
        (self.draw)(x, y, direction)
    }
}

/// A text, and the anchor that it leads to.
#[derive(Default)]
pub(super) struct Caption {
    pub(super) text: String,
    pub(super) anchor: Option<String>,
}

impl<T: Into<String>> From<T> for Caption {
    fn from(text: T) -> Self {
        Self { text: text.into(), anchor: None }
    }
}

impl Caption {
    fn around(&self, element: Element) -> Element {
        match &self.anchor {
            Some(anchor) => Element::new("a").set("href", &format!("#{anchor}")).add(element),
            None => element,
        }
    }
}

impl Shape {
    fn new(
        [width, height, entry_height]: [i64; 3],
        draw: impl Fn(i64, i64, HDir) -> Element + 'static,
    ) -> Self {
        let size = NodeGeometry { entry_height, height, width, children: Vec::new() };
        Self { size, draw: Box::new(draw) }
    }

    pub(super) fn of(node: impl Node + 'static) -> Self {
        let size = node.compute_geometry();
        Self::new([size.width, size.height, size.entry_height], move |x, y, direction| {
            node.draw_with_geometry(x, y, direction, &size)
        })
    }

    /// A box on the track.
    pub(super) fn token(class: &'static str, caption: impl Into<Caption>) -> Self {
        let caption = caption.into();
        let lines = lines(&caption.text);
        let columns = lines.iter().map(|line| line.width()).max().unwrap_or(0) as i64;
        let (width, height) = (COLUMN * columns + 18, LINE_HEIGHT * lines.len() as i64 + 6);
        let radius = if matches!(class, "literal" | "pattern") { 12 } else { 3 };
        Self::new([width, height, 12], move |x, y, _| {
            let mut group = group(class).add(rectangle([x, y, width, height], radius));
            for (row, line) in (0..).zip(&lines) {
                let y = y + 16 + LINE_HEIGHT * row;
                group.push(match lines.len() {
                    1 => text(x + width / 2, y, line).set("text-anchor", "middle"),
                    _ => text(x + 9, y, line),
                });
            }
            caption.around(group)
        })
    }

    /// A dot on the track, which stands for `_`. The keyboard passes it by.
    pub(super) fn spacing(anchor: Option<String>) -> Self {
        let caption = Caption { text: "spacing".into(), anchor };
        Self::new([6, 6, 3], move |x, y, _| {
            let dot = Element::new("circle").set("cx", &(x + 3)).set("cy", &(y + 3)).set("r", &3);
            let dot = dot.add(Element::new("title").text(&caption.text));
            match caption.anchor {
                Some(_) => caption.around(dot).set("tabindex", "-1"),
                None => dot,
            }
        })
    }

    /// A frame with a caption, through which the track runs.
    pub(super) fn framed(self, class: &'static str, caption: impl Into<Caption>) -> Self {
        self.frame(class, caption.into(), true)
    }

    /// A frame that hangs below the track, since what it holds consumes nothing.
    pub(super) fn aside(self, class: &'static str, caption: &str) -> Self {
        let frame = self.frame(class, caption.into(), false);
        let width = frame.width();
        Self::new([width, frame.height() + DROP, 0], move |x, y, direction| {
            let track = PathData::new(direction).move_to(x, y).line_rel(width, 0);
            let stem = track.move_to(x + width / 2, y).line_rel(0, DROP).into_path();
            Element::new("g").add(stem).add(frame.draw(x, y + DROP, HDir::LTR))
        })
    }

    fn frame(self, class: &'static str, caption: Caption, has_track: bool) -> Self {
        let (title, inner, top) = (visible(&caption.text), self.width(), LINE_HEIGHT + 1);
        let width = inner.max(CAPTION_COLUMN * title.width() as i64) + 2 * PADDING;
        let (height, entry) = (top + self.height() + PADDING - 2, top + self.entry_height());
        let margin = (width - inner) / 2;
        Self::new([width, height, entry], move |x, y, direction| {
            let heading = caption.around(text(x + PADDING, y + 13, &title));
            let frame = group(&format!("frame {class}"));
            let frame = frame.add(rectangle([x, y, width, height], 5)).add(heading);
            let mut all = Element::new("g").add(frame);
            if has_track {
                let track = PathData::new(direction).move_to(x, y + entry).line_rel(margin, 0);
                all.push(track.move_rel(inner, 0).line_rel(width - inner - margin, 0).into_path());
            }
            all.add(self.draw(x + margin, y + top, direction))
        })
    }

    /// The whole picture.
    pub(super) fn svg(&self, label: &str) -> String {
        let (width, height) = (self.width() + 4, self.height() + 4);
        let svg = Element::new("svg").set("role", "group").set("aria-label", &visible(label));
        let svg = svg.set("viewBox", &format!("0 0 {width} {height}"));
        let svg = svg.set("width", &width).set("height", &height);
        // The crate starts each text with a line break, which would show as a space.
        svg.add(self.draw(2, 2, HDir::LTR)).to_string().replace('\n', "")
    }
}

fn group(class: &str) -> Element {
    Element::new("g").set("class", class)
}

fn rectangle([x, y, width, height]: [i64; 4], radius: i64) -> Element {
    let corner = Element::new("rect").set("x", &x).set("y", &y).set("rx", &radius);
    corner.set("width", &width).set("height", &height)
}

fn text(x: i64, y: i64, text: &str) -> Element {
    Element::new("text").set("x", &x).set("y", &y).text(text)
}

/// The lines of a text without their indents, with long ones cut.
fn lines(text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for line in visible(text).split('\n') {
        let (mut piece, mut columns) = (String::new(), 0);
        for c in line.trim_start().chars() {
            columns += c.width().unwrap_or(0);
            if columns > LONGEST_LINE {
                lines.push(std::mem::take(&mut piece));
                columns = c.width().unwrap_or(0);
            }
            piece.push(c);
        }
        lines.push(piece);
    }
    lines
}
