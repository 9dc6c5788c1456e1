//! The words in a name, which are evidence of what it names. Every list of words is here, by
//! concept.

use std::sync::LazyLock;

use foldhash::HashMap;

macro_rules! concepts {
    ($($(#[$about:meta])* $concept:ident: $words:expr,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(super) enum Concept {
            $($(#[$about])* $concept,)*
        }

        pub(super) const WORDS: &[&str] = &[$($words,)*];
    };
}

concepts! {
    Total: "total totals subtotal grandtotal sum all overall totale totaal totalt totales gesamt insgesamt zusammen summe \
        summa suma razem ogółem celkem yhteensä ensemble ambos итого всего 合計 合计 总计 総計 総数 全国 計 小計 합계",
    /// Words that mean a total only as a key's whole value.
    Everyone: "t both bothsexes persons world global",
    Average: "average avg mean median moyenne mittelwert durchschnitt promedio 平均",
    Year: "year years yr jahr jaar rok año ano année annee anno år vuosi fy season edition decade 年 西暦 год",
    Time: "date time timestamp ts datetime period epoch month day week quarter created updated yyyymm yyyymmdd yearmonth at \
        datum fecha data periodo période zeit when clock heure uhrzeit hora tijd",
    /// A number that places a record in a longer period.
    TimePart: "month mo monat mes mois quarter qtr week wk isoweek day dayofmonth dayofweek weekday dow hour hr minute",
    Id: "id ids uid uuid guid pid ppid gid tid fips geoid zip zipcode postcode postal isbn sku ean upc iso port inode \
        rank ranking code codes cod cód codigo código codice kod nr key idx ref seq",
    /// What a first column is often called.
    Label: "id key code no name label index year month week day hour date time age city country region state item category \
        group type row sample gene product class version element",
    /// A key that sorts records into the few kinds that matter most.
    Kind: "category categories status level severity type kind class group project service department sector segment \
        industry genre source cause species party label priority channel language kategorie categoria categoría catégorie \
        estado tipo 分類",
    /// Text for people to read, which says little as a key.
    Remark: "note notes footnote footnotes comment comments description message memo flag flags url link email agent \
        referrer request thread currency",
    Http: "code response http status",
    Coordinate: "lat latitude lon long lng longitude",
    /// A key that says what each value measures.
    Series: "measure measures indicator indicators series variable metric element statistic statistics parameter",
    Unit: "unit units uom currency einheit unité unidad",
    /// A name that the main figure of a file often has.
    Main: "value values amount amt sales revenue revenues cost costs spend spent spending paid payment fare debit credit income expense \
        expenses fee profit budget betrag umsatz montant importe monto bedrag belopp kwota usd eur gbp 金額 支出",
    Duration: "duration hours hrs minutes mins seconds secs elapsed spent dauer duración durée",
    Size: "size bytes byte kb mb gb blocks capacity",
    Rate: "pct percent percentage perc per percap percapita capita ratio rate share proportion fraction frac density",
    Signed: "diff difference delta growth yoy change net margin anomaly swing",
    /// A reading, which is never added to another.
    Gauge: "score rating position index level load usage utilization concentration voltage ph magnitude expectancy stdev \
        stddev std sd percentile latency delay min max minimum maximum length depth height width weight mass temp \
        temperature speed price pressure humidity age",
    /// What there is at one time: it adds up over things, but not over time.
    Stock: "population pop balance saldo stock inventory employment employed unemployed employees headcount active \
        subscribers followers assets debt cumulative cum cumul cumsum ytd",
    FrontMatter: "contents content toc index cover title notes readme about info information metadata instructions \
        legend glossary inhalt titel deckblatt sommaire indice índice inhoud",
    /// A line under a header that describes its columns.
    AboutColumns: "unit units id code series seriesno seriesid seriestype type datatype dtype frequency source multiplier \
        currency description einheit unité",
    DataType: "varchar text string str date timestamp datetime boolean bool double float decimal numeric integer int \
        bigint hugeint int16 int32 int64 int128 uint64 float32 float64 f32 f64 i32 i64 u32 u64 chr dbl fct object",
    CountryGroup: "world africa asia europe oceania northamerica southamerica americas euroarea eurozone eu ea efta eea \
        europeanunion arabworld subsaharanafrica middleeast latinamerica g7 g20 asean opec brics",
    OfCountryGroups: "regions income oecd countries economies excl excluding",
    Continent: "africa america americas asia europe oceania caribbean pacific",
    Bearing: "north northern south southern east eastern west western central middle southeast sub saharan latin and the",
    /// The former countries of ISO 3166-3, and places that have no code. None is part of another
    /// row.
    UncodedCountry: "kosovo channelislands northerncyprus somaliland ussr sovietunion czechoslovakia yugoslavia eastgermany \
        westgermany germandemocraticrepublic serbiaandmontenegro netherlandsantilles northyemen southyemen northvietnam \
        southvietnam zaire burma easttimor",
}

const _: () = assert!(WORDS.len() <= 64);

fn concepts_of(word: &str) -> u64 {
    static CONCEPTS: LazyLock<HashMap<&str, u64>> = LazyLock::new(|| {
        let mut concepts = HashMap::default();
        for (place, words) in WORDS.iter().enumerate() {
            for word in words.split_whitespace() {
                *concepts.entry(word).or_default() |= 1 << place;
            }
        }
        concepts
    });
    CONCEPTS.get(word).copied().unwrap_or(0)
}

/// Returns whether a label reads as that of a total, as "All ages" and "Grand Total" do.
pub(super) fn says_total(label: &str) -> bool {
    let words = Words::of(label);
    words.is(Concept::Everyone) || words.has(Concept::Total) && words.len() < 8
}

/// Returns whether a label only begins like that of a total, as the title "All the Small Boats"
/// does.
pub(super) fn only_hints_at_total(label: &str) -> bool {
    let words = Words::of(label);
    words.len() > 2 && words[0] == "all"
}

/// A name in lower case, cut at punctuation and where `camelCase` rises.
#[derive(Debug, Clone, Default)]
pub(super) struct Words {
    words: Vec<String>,
    /// A bit for each concept of each word, and of all the words run together.
    concepts: Vec<u64>,
    whole: u64,
}

impl Words {
    pub fn of(name: &str) -> Self {
        let mut words = Vec::<String>::new();
        let mut previous = ' ';
        for character in name.chars().take(200) {
            if character.is_alphanumeric() {
                if !previous.is_alphanumeric()
                    || (!previous.is_uppercase() && character.is_uppercase())
                {
                    words.push(String::new());
                }
                if let Some(word) = words.last_mut() {
                    word.extend(character.to_lowercase());
                }
            }
            previous = character;
        }
        Self {
            concepts: words.iter().map(|word| concepts_of(word)).collect(),
            whole: concepts_of(&words.concat()),
            words,
        }
    }

    pub fn has(&self, concept: Concept) -> bool {
        self.concepts
            .iter()
            .any(|bits| bits >> concept as u8 & 1 == 1)
    }

    pub fn has_any(&self, concepts: &[Concept]) -> bool {
        concepts.iter().any(|&concept| self.has(concept))
    }

    pub fn are_all(&self, concepts: &[Concept]) -> bool {
        self.concepts.iter().all(|bits| {
            concepts
                .iter()
                .any(|&concept| bits >> concept as u8 & 1 == 1)
        })
    }

    pub fn ends_with(&self, concept: Concept) -> bool {
        self.concepts
            .last()
            .is_some_and(|bits| bits >> concept as u8 & 1 == 1)
    }

    /// Returns whether the whole name, with its words run together, is one of the concept's.
    pub fn is(&self, concept: Concept) -> bool {
        self.whole >> concept as u8 & 1 == 1
    }
}

impl std::ops::Deref for Words {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.words
    }
}
