//! Our own SVG as PDF. It has only flat colours, polygons, circles and text, so a general converter, which would bring a
//! second SVG parser into the build, is not needed.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;

use flate2::write::ZlibEncoder;
use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};
use resvg::tiny_skia::{PathSegment, Transform};
use resvg::usvg::{self, Group, Node, Paint};
use subsetter::GlyphRemapper;
use ttf_parser::{Face, GlyphId};

use crate::{Error, raster};

const POINTS_PER_PIXEL: f32 = 0.75;
const FONT: Name = Name(b"F");
const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

struct Page {
    content: Content,
    /// In hundredths.
    opacities: BTreeSet<u8>,
    glyphs: GlyphRemapper,
    /// What each glyph of the subset stands for, so that the text can be searched.
    texts: BTreeMap<u16, String>,
    /// Other fonts than ours may not be ours to embed, so their letters become shapes.
    draws_outlines: bool,
    units_per_em: f32,
}

fn matrix(Transform { sx, ky, kx, sy, tx, ty }: Transform) -> [f32; 6] {
    [sx, ky, kx, sy, tx, ty]
}

fn opacity_name(hundredths: u8) -> String {
    format!("O{hundredths}")
}

impl Page {
    fn group(&mut self, group: &Group, opacity: f32) {
        let opacity = opacity * group.opacity().get();
        self.content.save_state().transform(matrix(group.transform()));
        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(inner, opacity),
                Node::Path(path) => self.path(path, opacity),
                Node::Text(text) if self.draws_outlines => self.group(text.flattened(), opacity),
                Node::Text(text) => self.text(text, opacity),
                Node::Image(_) => {}
            }
        }
        self.content.restore_state();
    }

    fn set_paint(&mut self, paint: &Paint, opacity: f32) {
        if let Paint::Color(color) = paint {
            let [red, green, blue] = [color.red, color.green, color.blue].map(|part| f32::from(part) / 255.0);
            self.content.set_fill_rgb(red, green, blue).set_stroke_rgb(red, green, blue);
        }
        let hundredths = (100.0 * opacity).round() as u8;
        self.opacities.insert(hundredths);
        self.content.set_parameters(Name(opacity_name(hundredths).as_bytes()));
    }

    fn path(&mut self, path: &usvg::Path, opacity: f32) {
        if let Some(fill) = path.fill() {
            self.set_paint(fill.paint(), opacity * fill.opacity().get());
            self.trace(path).fill_nonzero();
        }
        if let Some(stroke) = path.stroke() {
            self.set_paint(stroke.paint(), opacity * stroke.opacity().get());
            self.content.set_line_width(stroke.width().get());
            self.trace(path).stroke();
        }
    }

    fn trace(&mut self, path: &usvg::Path) -> &mut Content {
        let (content, mut last) = (&mut self.content, Default::default());
        for segment in path.data().segments() {
            match segment {
                PathSegment::MoveTo(to) => content.move_to(to.x, to.y),
                PathSegment::LineTo(to) => content.line_to(to.x, to.y),
                PathSegment::CubicTo(a, b, to) => content.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
                PathSegment::QuadTo(control, to) => {
                    // The same curve as a cubic has its controls two thirds of the way from each end.
                    let near = |(x, y): (f32, f32)| ((x + 2.0 * control.x) / 3.0, (y + 2.0 * control.y) / 3.0);
                    let (a, b) = (near(last), near((to.x, to.y)));
                    content.cubic_to(a.0, a.1, b.0, b.1, to.x, to.y)
                }
                PathSegment::Close => content.close_path(),
            };
            if let PathSegment::MoveTo(to)
            | PathSegment::LineTo(to)
            | PathSegment::QuadTo(_, to)
            | PathSegment::CubicTo(_, _, to) = segment
            {
                last = (to.x, to.y);
            }
        }
        content
    }

    fn text(&mut self, text: &usvg::Text, opacity: f32) {
        for span in text.layouted() {
            span.fill.iter().for_each(|fill| self.set_paint(fill.paint(), opacity * fill.opacity().get()));
            self.content.begin_text().set_font(FONT, 1.0);
            for glyph in &span.positioned_glyphs {
                let code = self.glyphs.remap(u16::try_from(glyph.id.0).unwrap_or(0));
                self.texts.entry(code).or_insert_with(|| glyph.text.clone());
                let place = glyph.outline_transform().pre_scale(self.units_per_em, self.units_per_em);
                self.content.set_text_matrix(matrix(place)).show(Str(&code.to_be_bytes()));
            }
            self.content.end_text();
        }
    }
}

fn deflated(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).map_err(Error::from)
}

/// Writes the glyphs that the page uses, as the objects from `font` on.
fn embed_font(pdf: &mut Pdf, mut font: Ref, face: &Face, page: &Page) -> Result<(), Error> {
    let [outer, inner, descriptor, file, to_unicode] = [(); 5].map(|()| font.bump());
    // A subset's name starts with six capitals that tell it from other subsets in the same manuscript.
    let digest = page.glyphs.remapped_gids().fold(0u32, |sum, glyph| sum.wrapping_mul(31).wrapping_add(glyph.into()));
    let tag: String = (0..6).map(|place| char::from(b'A' + (digest / 26u32.pow(place) % 26) as u8)).collect();
    let name = format!("{tag}+DejaVuSans");
    let (name, thousandths) = (Name(name.as_bytes()), |units: f32| 1000.0 * units / page.units_per_em);

    pdf.type0_font(outer)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(inner)
        .to_unicode(to_unicode);
    let mut glyphs = pdf.cid_font(inner);
    glyphs.subtype(CidFontType::Type2).base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
    glyphs.cid_to_gid_map_predefined(Name(b"Identity"));
    let width = |glyph| thousandths(face.glyph_hor_advance(GlyphId(glyph)).unwrap_or(0).into());
    glyphs.widths().consecutive(0, page.glyphs.remapped_gids().map(width));
    glyphs.finish();

    let (bounds, size) = (face.global_bounding_box(), |units: i16| thousandths(units.into()));
    pdf.font_descriptor(descriptor)
        .name(name)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(size(bounds.x_min), size(bounds.y_min), size(bounds.x_max), size(bounds.y_max)))
        .italic_angle(0.0)
        .ascent(size(face.ascender()))
        .descent(size(face.descender()))
        .cap_height(size(face.capital_height().unwrap_or(face.ascender())))
        .stem_v(95.0)
        .font_file2(file);
    let subset = subsetter::subset(dejavu::sans::regular(), 0, &page.glyphs).map_err(Error::from)?;
    pdf.stream(file, &deflated(&subset)?).filter(Filter::FlateDecode).pair(Name(b"Length1"), subset.len() as i32);

    let mut meanings = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    page.texts.iter().for_each(|(&code, text)| meanings.pair_with_multiple(code, text.chars()));
    pdf.cmap(to_unicode, &meanings.finish());
    Ok(())
}

pub(crate) fn from_svg(svg: &str) -> Result<Vec<u8>, Error> {
    let (tree, face) = (raster::parse(svg)?, Face::parse(dejavu::sans::regular(), 0).map_err(Error::from)?);
    let (width, height) = (POINTS_PER_PIXEL * tree.size().width(), POINTS_PER_PIXEL * tree.size().height());
    let mut page = Page {
        content: Content::new(),
        opacities: BTreeSet::new(),
        glyphs: GlyphRemapper::new(),
        texts: BTreeMap::new(),
        draws_outlines: raster::needs_system_fonts(svg),
        units_per_em: face.units_per_em().into(),
    };
    let upside_down = [POINTS_PER_PIXEL, 0.0, 0.0, -POINTS_PER_PIXEL, 0.0, height];
    page.content.transform(upside_down).set_line_join(LineJoinStyle::RoundJoin);
    page.group(tree.root(), 1.0);

    let (mut pdf, [catalog, pages, only_page, content, font]) = (Pdf::new(), [1, 2, 3, 4, 5].map(Ref::new));
    pdf.set_version(1, 5);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([only_page]).count(1);
    embed_font(&mut pdf, font, &face, &page)?;
    let mut sheet = pdf.page(only_page);
    sheet.parent(pages).media_box(Rect::new(0.0, 0.0, width, height)).contents(content);
    let mut resources = sheet.resources();
    resources.fonts().pair(FONT, font);
    let mut states = resources.ext_g_states();
    for &hundredths in &page.opacities {
        let opacity = f32::from(hundredths) / 100.0;
        let mut state = states.insert(Name(opacity_name(hundredths).as_bytes())).dict();
        state.pair(Name(b"CA"), opacity).pair(Name(b"ca"), opacity);
    }
    states.finish();
    resources.finish();
    sheet.finish();
    pdf.stream(content, &deflated(&page.content.finish())?).filter(Filter::FlateDecode);
    Ok(pdf.finish())
}
