//! The roles that a column can have, from a header's words or from `--columns`.

use std::borrow::Cow;

use crate::error::shown;
use crate::fields::plain_word;
use crate::rows::Shape;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Source,
    Target,
    Layer,
    TargetLayer,
    Weight,
}

/// Where a header has two words for one role, the earlier wins.
const WORDS: [(Role, &[&str]); 5] = [
    (
        Role::Source,
        &[
            "source",
            "from",
            "node1",
            "src",
            "sourceid",
            "sourcenode",
            "fromnode",
            "nodefrom",
            "nodea",
            "fromactor",
            "actor1",
        ],
    ),
    (
        Role::Target,
        &["target", "to", "node2", "dst", "targetid", "targetnode", "tonode", "nodeto", "nodeb", "toactor", "actor2"],
    ),
    (
        Role::Layer,
        &[
            "layer",
            "layerid",
            "layername",
            "layer1",
            "sourcelayer",
            "fromlayer",
            "layerfrom",
            "relation",
            "relationship",
            "edgetype",
            "type",
        ],
    ),
    (Role::TargetLayer, &["layer2", "targetlayer", "tolayer", "layerto"]),
    (Role::Weight, &["weight", "value", "weights", "edgeweight"]),
];

impl Role {
    pub(super) fn name(self) -> &'static str {
        WORDS[self as usize].1[0]
    }

    fn of(word: &str) -> Option<Self> {
        WORDS.iter().find(|(_, words)| words.contains(&plain_word(word).as_str())).map(|(role, _)| *role)
    }
}

/// Each role's column.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Roles([Option<usize>; 5]);

impl Roles {
    /// The roles of the first columns, in order.
    pub(crate) fn in_order(order: &[Role]) -> Self {
        let mut roles = Self::default();
        order.iter().enumerate().for_each(|(column, &role)| roles.0[role as usize] = Some(column));
        roles
    }

    /// The roles that a header's words give. `node` may stand twice, as in `layerID nodeID nodeID weight`.
    pub(super) fn from_header(fields: &[Cow<str>]) -> Self {
        let words: Vec<String> = fields.iter().map(|field| plain_word(field)).collect();
        let find = |known: &[&str]| known.iter().find_map(|known| words.iter().position(|word| word == known));
        let mut roles = Self(WORDS.map(|(_, known)| find(known)));
        let mut nodes = (0..words.len()).filter(|&column| ["node", "nodeid"].contains(&words[column].as_str()));
        if let (false, Some(source), Some(target)) = (roles.has_ends(), nodes.next(), nodes.next()) {
            (roles.0[0], roles.0[1]) = (Some(source), Some(target));
        }
        roles
    }

    pub(super) fn get(&self, role: Role) -> Option<usize> {
        self.0[role as usize]
    }

    pub(super) fn clear(&mut self, role: Role) {
        self.0[role as usize] = None;
    }

    pub(super) fn has_ends(&self) -> bool {
        self.get(Role::Source).is_some() && self.get(Role::Target).is_some()
    }

    /// By rising column.
    pub(super) fn list(&self) -> Vec<(usize, Role)> {
        let mut list: Vec<_> = WORDS.iter().filter_map(|&(role, _)| Some((self.get(role)?, role))).collect();
        list.sort_by_key(|entry| entry.0);
        list
    }

    /// Puts the roles that fit in the shape's width into it.
    pub(crate) fn shape(&self, shape: Shape) -> Shape {
        let [source, target, layer, target_layer, weight] = self.0;
        let (source, target) = (source.unwrap_or(0), target.unwrap_or(1));
        let width = [Some(source), Some(target), layer, target_layer]
            .into_iter()
            .flatten()
            .fold(shape.width, |width, column| width.max(column + 1));
        Shape { source, target, layer, target_layer, weight: weight.filter(|&column| column < width), width, ..shape }
    }
}

/// The value of `--columns`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Columns {
    InOrder(Roles),
    ByHeader(Vec<(Role, String)>),
}

impl Columns {
    pub(crate) fn parse(text: &str) -> Result<Self, String> {
        let usage = |cause: String| {
            format!(
                "--columns: {cause}; give each column's role in order, as in \
                    source,target,_,layer,weight, or roles by header, as in source=origin,target=dest"
            )
        };
        let unknown =
            |word: &str| usage(format!("{} is none of source, target, layer, layer2 and weight", shown(word)));
        let parts = text.split(',').map(str::trim);
        if text.contains('=') {
            let by_header = |part: &str| {
                let (word, name) = part.split_once('=').ok_or_else(|| usage(format!("{} has no '='", shown(part))))?;
                Ok((Role::of(word).ok_or_else(|| unknown(word))?, name.trim().to_owned()))
            };
            return parts.map(by_header).collect::<Result<_, _>>().map(Self::ByHeader);
        }
        let mut roles = Roles::default();
        for (column, word) in parts.enumerate().filter(|(_, word)| !["", "_", "-", "skip", "ignore"].contains(word)) {
            let role = match Role::of(word).or((word == "node").then_some(Role::Source)).ok_or_else(|| unknown(word))? {
                Role::Source if word == "node" && roles.get(Role::Source).is_some() => Role::Target,
                Role::Layer if roles.get(Role::Layer).is_some() => Role::TargetLayer,
                role => role,
            };
            if roles.0[role as usize].replace(column).is_some() {
                return Err(usage(format!("{} stands twice", role.name())));
            }
        }
        if roles.has_ends() { Ok(Self::InOrder(roles)) } else { Err(usage("it needs a source and a target".into())) }
    }

    pub(super) fn names_layer(&self) -> bool {
        match self {
            Self::InOrder(roles) => roles.get(Role::Layer).is_some(),
            Self::ByHeader(named) => named.iter().any(|entry| entry.0 == Role::Layer),
        }
    }

    /// The header's own roles, with those given by name in their place. `_` as a name leaves the role out.
    pub(super) fn resolve(named: &[(Role, String)], header: &[Cow<str>]) -> Result<Roles, String> {
        let mut roles = Roles::from_header(header);
        for (role, name) in named {
            let exact = header.iter().position(|field| field == name);
            let column = exact.or_else(|| header.iter().position(|field| field.to_lowercase() == name.to_lowercase()));
            if column.is_none() && name != "_" {
                let names: Vec<_> = header.iter().take(30).map(|field| shown(field)).collect();
                return Err(format!("--columns: the header has no {}; it has {}", shown(name), names.join(", ")));
            }
            roles.0.iter_mut().filter(|own| **own == column).for_each(|own| *own = None);
            roles.0[*role as usize] = column;
        }
        if roles.has_ends() { Ok(roles) } else { Err("--columns: name the source and the target as well".into()) }
    }
}
