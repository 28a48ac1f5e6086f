//! Signs that a table without a known header is not what it would be taken for.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::fields::is_number;

pub(super) type Sample<'a> = [Vec<Cow<'a, str>>];

fn column<'a>(rows: &'a Sample, index: usize) -> HashSet<&'a str> {
    rows.iter().filter_map(|row| row.get(index)).map(|field| field.as_ref()).collect()
}

fn all_numbers(values: &HashSet<&str>) -> bool {
    values.iter().all(|value| is_number(value))
}

fn jaccard(a: &HashSet<&str>, b: &HashSet<&str>) -> f64 {
    a.intersection(b).count() as f64 / a.union(b).count().max(1) as f64
}

/// Whether the first row is made of words that stand over numbers, or that no other row has though names do recur.
pub(super) fn first_row_is_unlike_the_rest(rows: &Sample) -> bool {
    let Some((first, rest)) = rows.split_first().filter(|(_, rest)| !rest.is_empty()) else { return false };
    let columns: Vec<_> = (0..first.len()).map(|index| column(rest, index)).collect();
    let is_new = |field: &Cow<str>| !is_number(field) && columns.iter().all(|values| !values.contains(field.as_ref()));
    let names_recur =
        first.len() > 2 && rest.len() >= 3 && columns.iter().any(|values| 2 * values.len() <= rest.len() + 1);
    first.iter().all(is_new) && (columns.iter().any(all_numbers) || names_recur)
}

/// The `--columns` that fit the contents, where these contradict `layer node node [weight]`.
pub(super) fn other_order(rows: &Sample, width: usize) -> Option<&'static str> {
    let [first, second, third, fourth] = [0, 1, 2, 3].map(|index| column(rows, index));
    let numeric = [&first, &second, &third].map(all_numbers);
    if width == 4 && second.len() > 1 && rows.len() > 3 && rows.iter().all(|row| row.get(1) == row.get(3)) {
        return Some("source,layer,target,layer2");
    }
    let fractional = numeric[2]
        && third.iter().any(|value| value.replace(',', ".").parse::<f64>().is_ok_and(|value| value.fract() != 0.0));
    let ends_come_first = if numeric == [true; 3] && !fractional {
        // Small numbers name nodes, layers and weights alike, so it takes more than one shared value.
        let (leading, trailing) = (jaccard(&first, &second), jaccard(&second, &third));
        first.len() >= 3
            && third.len() <= first.len()
            && (leading >= 0.4 || first.len() >= 4 * third.len().max(2) && leading > 0.0)
            && leading > trailing + 0.1
    } else {
        let shared = jaccard(&first, &second) > jaccard(&second, &third);
        let kinds_differ = numeric[0] == numeric[1] && (numeric[1] != numeric[2] || fractional);
        shared || kinds_differ && (fractional || third.len() < first.len())
    };
    match width {
        _ if !ends_come_first => (!numeric[1] && second.is_disjoint(&third) && !first.is_disjoint(&third))
            .then_some(if width == 3 { "source,layer,target" } else { "source,layer,target,weight" }),
        3 if fractional => Some("source,target,weight"),
        3 if numeric[2] => Some("source,target,layer (or source,target,weight)"),
        3 => Some("source,target,layer"),
        _ if fractional || !all_numbers(&fourth) => Some("source,target,weight,layer"),
        _ => Some("source,target,layer,weight"),
    }
}
