//! Graphs and triples as people type them: `a-b,b-c` and `a-b-c,b-c-d`.

/// The paper's own betweenness example.
pub(crate) const EXAMPLE_TRIPLES: &str = "2-1-3,3-4-5,1-4-5,2-4-1,5-2-3";

/// Small enough to read, and not in the order of its path.
pub(crate) const EXAMPLE_GRAPH: &str = "a-c,c-d,c-e,d-e,b-d,b-e";

const NAMED_GRAPHS: [(&str, &str); 3] = [
    ("kite", "a-b,b-c,b-d,b-e,d-e,c-d"),
    ("prism", "a-c,c-e,e-a,b-d,d-f,f-b,a-d,c-f,e-b"),
    (
        "petersen",
        "a-b,b-c,c-d,d-e,e-a,a-f,b-g,c-h,d-i,e-j,f-h,h-j,j-g,g-i,i-f",
    ),
];

/// Named elements, in natural order, and groups of `N` different ones.
#[derive(Clone)]
pub(crate) struct Groups<const N: usize> {
    pub names: Vec<String>,
    pub groups: Vec<[usize; N]>,
}

pub(crate) type Graph = Groups<2>;
pub(crate) type Triples = Groups<3>;

impl<const N: usize> Groups<N> {
    /// Groups are separated by commas, semicolons or white space, and their members by `-`.
    pub fn parse(text: &str) -> Result<Self, String> {
        Self::parse_with(text, false)
    }

    /// Parses a list of groups. `may_be_lone` lets a name stand alone, for an element that is in no
    /// group.
    fn parse_with(text: &str, may_be_lone: bool) -> Result<Self, String> {
        let mut names = Vec::new();
        let example = ["a", "b", "c"][..N].join("-");
        let mut listed: Vec<[&str; N]> = Vec::new();
        for group in text
            .split(|c: char| c == ',' || c == ';' || c.is_whitespace())
            .filter(|group| !group.is_empty())
        {
            let members: Vec<&str> = group.split('-').collect();
            let is_sound = (0..members.len()).all(|index| {
                !members[index].is_empty() && !members[..index].contains(&members[index])
            });
            match members.try_into() {
                Ok(members) if is_sound => listed.push(members),
                Err(lone) if may_be_lone && lone.len() == 1 => names.push(lone[0]),
                _ => {
                    return Err(format!(
                        "{group:?} is not {N} different names joined by '-', as in {example}"
                    ));
                }
            }
        }
        names.extend(listed.iter().flatten());
        names.sort_by_key(|name| (name.len(), *name));
        names.dedup();
        if names.is_empty() {
            return Err(format!("the list is empty; write it as {example},..."));
        }
        let index =
            |name: &str| names.partition_point(|other| (other.len(), *other) < (name.len(), name));
        let groups = listed.iter().map(|members| members.map(index)).collect();
        Ok(Self {
            names: names.into_iter().map(String::from).collect(),
            groups,
        })
    }

    pub fn label(&self, group: &[usize; N]) -> String {
        group.map(|member| self.names[member].as_str()).join("-")
    }
}

impl Graph {
    /// Parses a built-in graph's name, or a list of edges.
    pub fn named_or_listed(text: &str) -> Result<Self, String> {
        Self::read(text, false)
    }

    /// Parses a graph in which a name alone is a vertex with no edge. One word alone is taken for a
    /// mistyped name.
    pub fn with_lone_vertices(text: &str) -> Result<Self, String> {
        Self::read(
            text,
            text.contains([',', ';', ' ']) || text.chars().count() == 1,
        )
    }

    pub fn has_edge(&self, a: usize, b: usize) -> bool {
        self.groups.contains(&[a, b]) || self.groups.contains(&[b, a])
    }

    fn read(text: &str, may_be_lone: bool) -> Result<Self, String> {
        let edges = NAMED_GRAPHS
            .iter()
            .find(|(name, _)| *name == text)
            .map_or(text, |(_, edges)| edges);
        let graph = Self::parse_with(edges, may_be_lone)
            .map_err(|error| format!("{error}; or name kite, prism or petersen"))?;
        let mut seen = std::collections::HashSet::new();
        match graph
            .groups
            .iter()
            .find(|[a, b]| !seen.insert((*a.min(b), *a.max(b))))
        {
            Some(edge) => Err(format!(
                "the edge {} is listed twice; list it once",
                graph.label(edge)
            )),
            None => Ok(graph),
        }
    }
}
