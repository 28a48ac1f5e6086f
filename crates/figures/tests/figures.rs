//! What a figure must survive: any label, any range, any number of points.

use plexrank_figures::{Axis, Figure, MapWindow, Panel, Style};

fn scatter(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> String {
    let mut panel = Panel::new(Axis::new(label), Axis::new("y"));
    panel.dots(points, Style::series(0));
    Figure::new(vec![panel]).render().unwrap().svg
}

#[test]
fn labels_stay_text() {
    let svg = scatter("<b>a & \"c\"\u{1b}</b> 東京", [(0.0, 0.0)]);
    assert!(svg.contains("&lt;b&gt;a &amp;") && !svg.contains("<b>") && !svg.contains('\u{1b}'));
}

#[test]
fn extreme_and_empty_ranges_are_drawn() {
    assert!(scatter("x", [(1e300, 1e-300), (3e300, 2e-300)]).contains("10³⁰⁰"));
    assert_eq!(scatter("x", [(0.25, 0.0), (0.25, 0.0), (f64::NAN, 1.0)]).matches("<circle").count(), 1);
    assert!(!scatter("x", []).contains("NaN"));
}

#[test]
fn many_points_make_a_small_file_that_keeps_the_outlier() {
    let cloud = (0..200_000).map(|i| (f64::from(i % 997), f64::from(i % 991)));
    let svg = scatter("x", cloud.chain([(2000.0, 2000.0)]));
    assert!(svg.len() < 150_000);
    let xs = svg.split("<circle cx=\"").skip(1).map(|rest| rest.split('"').next().unwrap().parse::<f64>().unwrap());
    let mut xs: Vec<_> = xs.collect();
    xs.sort_by(f64::total_cmp);
    assert!(xs[xs.len() - 1] - xs[xs.len() - 2] > 1000.0);
}

#[test]
fn a_map_has_coasts_where_there_is_land() {
    let outlines = |points: &[(f64, f64)]| {
        Figure::new(vec![MapWindow::around(points).panel()]).render().unwrap().svg.matches("<polygon").count()
    };
    assert_eq!(outlines(&[(-130.0, -45.0), (-128.0, -44.0)]), 1, "only water in the South Pacific");
    assert!(outlines(&[(-3.0, 40.0), (12.0, 52.0)]) > 10);
}
