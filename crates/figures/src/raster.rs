//! SVG to PNG.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::{Database, Source};
use resvg::usvg::{FontdbResolver, Options, Resolvers, Tree};

use crate::Error;

const ZOOM: f32 = 2.0;

fn fonts(with_system: bool) -> Arc<Database> {
    let mut fonts = Database::new();
    fonts.load_font_source(Source::Binary(Arc::new(dejavu::sans::regular())));
    if with_system {
        fonts.load_system_fonts();
    }
    Arc::new(fonts)
}

static EMBEDDED: LazyLock<Arc<Database>> = LazyLock::new(|| fonts(false));
static WITH_SYSTEM: LazyLock<Arc<Database>> = LazyLock::new(|| fonts(true));

/// The machine's own fonts are asked only for scripts that DejaVu lacks, so other figures are the same everywhere.
pub(crate) fn needs_system_fonts(svg: &str) -> bool {
    svg.chars().any(|letter| matches!(letter, '\u{700}'..='\u{1cff}' | '\u{2e80}'..))
}

pub(crate) fn parse(svg: &str) -> Result<Tree, Error> {
    let lacking = needs_system_fonts(svg);
    let fonts = FontdbResolver::new(move || Arc::clone(if lacking { &WITH_SYSTEM } else { &EMBEDDED }));
    let resolvers = Resolvers { font: &fonts, ..Resolvers::default() };
    Tree::from_str(svg, &Options::default(), &resolvers).map_err(Error::from)
}

pub(crate) fn to_png(svg: &str) -> Result<Vec<u8>, Error> {
    let tree = parse(svg)?;
    let (width, height) = (tree.size().width() * ZOOM, tree.size().height() * ZOOM);
    let mut pixels = Pixmap::new(width as u32, height as u32).ok_or_else(|| Error::from("it is too large"))?;
    resvg::render(&tree, Transform::from_scale(ZOOM, ZOOM), &mut pixels.as_mut());
    pixels.encode_png().map_err(Error::from)
}
