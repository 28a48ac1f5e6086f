//! The settings that make, choose and clean layers.

use crate::{edges, flagged, ids, layer_labels, noted, plain, refused, warned};

#[test]
fn windows_of_numbers_count_from_the_earliest() {
    let (network, reading) = flagged("t,i,j\n135,b,c\n105,a,b\n114,a,c\n", "--window 10").unwrap();
    assert_eq!(
        (edges(&network).as_str(), layer_labels(&network).join(" ").as_str()),
        ("1:a-b=1 1:a-c=1 4:b-c=1", "105 115 125 135")
    );
    noted(&reading, "2 windows without a row");
    assert_eq!(edges(&flagged("t,i,j\n0,a,b\n0.3,b,c\n", "--window 0.1").unwrap().0), "1:a-b=1 4:b-c=1");
    assert_eq!(
        edges(&flagged("t,i,j\n10,a,b\n3609,a,c\n3610,b,c\n", "--window 1h").unwrap().0),
        "1:a-b=1 1:a-c=1 2:b-c=1"
    );
    warned(&flagged("t,i,j\n1600000000000,a,b\n1600000060000,b,c\n", "--window 1h").unwrap().1, "look finer");
}

#[test]
fn windows_of_dates_go_by_the_calendar() {
    // A Sunday and the Monday after, in UTC.
    let table = "from,to,date\na,b,2019-12-29 23:30\nb,c,2019-12-29T23:30:00-02:00\nc,d,2020-02-29\n";
    let labels = |window: &str| layer_labels(&flagged(table, &format!("--window {window}")).unwrap().0);
    assert_eq!(labels("1y"), ["2019", "2020"]);
    assert_eq!(labels("1mo"), ["2019-12", "2020-01", "2020-02"]);
    assert_eq!(labels("3mo"), ["2019-10", "2020-01"]);
    assert_eq!(labels("1w")[..2], ["2019-12-23", "2019-12-30"]);
    assert_eq!(labels("1h")[0], "2019-12-29T23:00");
    assert_eq!(edges(&flagged(table, "--window 1d").unwrap().0), "1:a-b=1 2:b-c=1 63:c-d=1");
    for (table, window, words) in [
        (table, "1s", "limit of 100000 windows; use --window 1w"),
        (table, "7", "needs a unit"),
        (table, "0", "positive"),
        ("t,i,j\n1,a,b\n", "1mo", "no months"),
        ("time,from,to\n1,a,b\n2020-01-01,a,b\n", "1d", "one kind"),
        ("time,from,to\n2020-02-30,a,b\n", "1d", "neither a number nor a date"),
        ("from,to,when\na,b,1\n", "1", "--columns time=when"),
    ] {
        let error = flagged(table, &format!("--window {window}")).unwrap_err();
        assert!(error.message.contains(words), "{error}");
    }
}

#[test]
fn a_column_for_each_layer() {
    let table = ",protein1,protein2,fusion,text,none\n0,a,b,3,,0\n1,b,c,0,TRUE,0\n2,d,e,0,0,0\n";
    let (network, _) = flagged(table, "--layer-columns rest").unwrap();
    assert_eq!((edges(&network).as_str(), network.nodes.len()), ("fusion:a-b=3 text:b-c=1", 5));
    assert_eq!(layer_labels(&network), ["fusion", "text", "none"]);
    noted(&flagged(table, "--layer-columns text,4").unwrap().1, "\"none\"");
    for (names, words) in [("protein1", "holds nodes"), ("text,text", "twice"), ("txt", "has no \"txt\"")] {
        assert!(flagged(table, &format!("--layer-columns {names}")).unwrap_err().message.contains(words));
    }
}

#[test]
fn layers_are_chosen_by_id_or_label() {
    let pajek = "*Edges :1 \"kin\"\n1 2\n*Edges :2 \"work\"\n2 3\n*Edges :3 \"odd\"\n3 4 1\n4 3 2\n";
    for flags in ["--keep-layers 2,kin", "--drop-layers odd", "--keep-layers 1,2,3 --drop-layers 3"] {
        let (network, reading) = flagged(pajek, flags).unwrap();
        assert_eq!((edges(&network).as_str(), network.nodes.len()), ("1:1-2=1 2:2-3=1", 4));
        assert_eq!(layer_labels(&network), ["kin", "work"]);
        noted(&reading, "1 layer left out: \"odd\"");
    }
    assert!(
        flagged(pajek, "--keep-layers kim").unwrap_err().message.contains("no layer \"kim\"; the layers are \"kin\"")
    );
    assert!(flagged(pajek, "--drop-layers 1,2,3").unwrap_err().message.contains("no edge"));
}

#[test]
fn missing_weights_are_errors_unless_asked() {
    let table = "from,to,weight\na,b,2\nb,c,\nc,d,NA\nd,e,n/a\ne,f,#DIV/0!\n";
    refused(table, Some(3), "--missing-weight drop");
    let (network, reading) = flagged(table, "--missing-weight drop").unwrap();
    assert_eq!((edges(&network).as_str(), network.nodes.len()), ("1:a-b=2", 6));
    noted(&reading, "4 missing weights");
    assert_eq!(edges(&flagged(table, "--missing-weight one").unwrap().0), "1:a-b=2 1:b-c=1 1:c-d=1 1:d-e=1 1:e-f=1");
    assert!(flagged("from,to,weight\na,b,much\n", "--missing-weight one").is_err());
}

#[test]
fn thousands_are_never_guessed() {
    refused("from,to,weight\na,b,\"1,200.5\"\n", Some(2), "--thousands comma");
    assert_eq!(edges(&flagged("from,to,weight\na,b,\"1,200.5\"\n", "--thousands comma").unwrap().0), "1:a-b=1200.5");
    assert_eq!(edges(&flagged("from;to;weight\na;b;1.200,5\n", "--thousands point").unwrap().0), "1:a-b=1200.5");
    assert!(flagged("from;to;weight\na;b;1.2\n", "--thousands point").is_err());
    assert!(plain("from;to;weight\na;b;1.200\nb;c;0.125\n").1.warnings.is_empty());
}

#[test]
fn lookalikes_are_joined_on_request_in_any_order() {
    assert_eq!(ids(&plain("from,to\nZo\u{eb},b\nZoe\u{308},c\n").0), ["Zo\u{eb}", "b", "c"]);
    let mut rows = ["new york,b", "New York,c", "NewYork.,d"];
    noted(&plain(format!("from,to\n{}", rows.join("\n"))).1, "--merge-lookalikes");
    for _ in 0..3 {
        rows.rotate_left(1);
        let (network, reading) = flagged(format!("from,to\n{}", rows.join("\n")), "--merge-lookalikes").unwrap();
        assert_eq!(ids(&network), ["New York", "b", "c", "d"]);
        noted(&reading, "2 node names joined");
    }
}
