//! The field's other measures, and the tests of a ranking, from the command line and from files.

use serde_json::Value;

use crate::Folder;

fn scores(ranked: &Value) -> Vec<(String, f64)> {
    let entry = |node: &Value| (node["id"].as_str().unwrap().to_owned(), node["score"].as_f64().unwrap());
    ranked["nodes"].as_array().unwrap().iter().map(entry).collect()
}

#[test]
fn seeds_come_as_words_lists_maps_or_files() {
    let folder = Folder::new();
    folder.write("study/seeds.txt", "# mine\nAda\t1\nDi,3\n");
    let expected = folder.json("rank office.csv --measure rwr --seeds Ada,Di=3");
    assert_eq!((scores(&expected)[0].0.as_str(), expected["error_bound"].as_f64().unwrap() < 1e-9), ("Di", true));
    assert_eq!(folder.json("rank office.csv --measure rwr --seeds study/seeds.txt"), expected);
    let measures =
        "[{ kind: rwr, seeds: seeds.txt }, { kind: rwr, seeds: { Ada: 1, Di: 3 } }, { kind: rwr, seeds: [Ada, Di] }]";
    folder.write("study/walk.yaml", format!("{{ version: 1, dataset: ../office.csv, measures: {measures} }}"));
    folder.run("run study/walk.yaml").exits(0);
    assert!(folder.read("results/walk/nodes.csv").contains(&format!("Di,Di,{0},1,{0},1,", scores(&expected)[0].1)));

    for (flags, words) in [
        ("", "needs the setting --seeds"),
        (" --seeds Adda", "unknown seed `Adda`; did you mean `Ada`"),
        (" --seeds Ada,ada", "twice"),
        (" --seeds Ada=0", "positive"),
        (" --seeds Ada --restart 1", "between 0 and 1"),
    ] {
        folder.run(&format!("rank office.csv --measure rwr{flags}")).exits(2).says(words);
    }
    folder.run("rank office.csv --directed --measure rwr --seeds Ed").exits(0).says("4 of 5 nodes score zero");
}

#[test]
fn directed_networks_without_a_cycle_are_ranked_or_refused() {
    let folder = Folder::new();
    folder.write("chain.csv", "from,to\na,b\nb,c\na,c\n");
    for measure in ["eig_ver", "agg_eig", "katz_ver"] {
        folder.run(&format!("rank chain.csv --directed --measure {measure}")).exits(2).says("no cycle");
    }
    assert_eq!(scores(&folder.json("rank chain.csv --directed --measure pagerank_ver"))[0].0, "c");
    let hits = folder.json("rank chain.csv --directed --measure hits_ver");
    assert_eq!([&hits["hubs"][0]["id"], &hits["authorities"][0]["id"]], ["a", "c"]);
    let found = &folder.json("inspect chain.csv --directed")["measures"];
    let well_defined =
        ["eig_ver", "katz_ver", "pagerank_ver", "rwr", "scores"].map(|kind| found[kind]["well_defined"] == true);
    assert_eq!(well_defined, [false, false, true, true, true]);
    folder.run("rank chain.csv --measure participation").exits(0).says("Doubtful: all scores are 0");
    folder.run("rank office.csv --measure katz_ver --tol 1e-17").exits(1).says("Rounding");
    assert!(folder.json("rank office.csv --measure katz_ver --coupling-pattern temporal")["authorities"].is_array());
}

#[test]
fn scores_from_elsewhere_must_fit_the_network() {
    let folder = Folder::new();
    folder.write("f.csv", folder.run("rank office.csv --format csv").out);
    assert_eq!(
        scores(&folder.json("rank office.csv --measure scores --path f.csv")),
        scores(&folder.json("rank office.csv"))
    );
    folder.write("some.csv", "gene;p;fold\nAda;0,1;-2\nBo;0,2;1,5\nZed;0;9\n");
    let run =
        |flags: &str| folder.run(&format!("rank office.csv --measure scores --format csv --path some.csv{flags}"));
    run("").exits(2).says("--column");
    run(" --column fold").exits(2).says("line 4: the network has no node \"Zed\"");
    run(" --column fold --unknown ignore").exits(2).says("3 of 5 nodes have no score");
    run(" --column fold --unknown ignore --missing last")
        .exits(0)
        .says("2,Ada,Ada,-2.0\n3,Cy")
        .says("3 nodes are not in the table");
    run(" --column fold --unknown ignore --missing zero").exits(0).says("5,Ada");
    for (table, words) in [
        ("id,score\nAda,1\nAda,2\n", "already"),
        ("id,rank\nAda,1\n", "smaller"),
        ("Ada,1\nBo,2\n", "header"),
        ("id,score\nAda,inf\n", "finite"),
    ] {
        folder.write("some.csv", table);
        run("").exits(2).says(words);
    }
}

#[test]
fn a_rival_joins_the_league_with_one_line() {
    let folder = Folder::new();
    for set in ["florentine", "synthetic"] {
        folder.write(
            &format!("study/rival/{set}.csv"),
            folder.run(&format!("rank {set} --measure agg_deg --format csv")).out,
        );
    }
    let measures = "[agg_deg, coreness, { kind: scores, name: rival, path: 'rival/{dataset}.csv' }]";
    folder.write(
        "study/which.yaml",
        format!("{{ version: 1, dataset: [florentine, synthetic], measures: {measures}, analyses: [league] }}"),
    );
    folder.run("run study/which.yaml").exits(0);
    let league = folder.read("results/which/league.csv");
    let row =
        |name: &str| league.lines().find(|line| line.starts_with(name)).unwrap().split(',').skip(1).collect::<Vec<_>>();
    assert_eq!(
        (row("rival")[..6].to_vec(), row("rival")[0], row("rival")[6]),
        (row("agg_deg")[..6].to_vec(), "1.5", "")
    );
    // It ties most nodes, which must not pass for being steady.
    assert_eq!([row("coreness")[0], row("coreness")[6]], ["3.0", "2.0"]);
    assert!(folder.read("results/which/runs/dataset=synthetic/manifest.json").contains("\"rival/synthetic.csv\""));
}

#[test]
fn states_add_up_to_the_score_and_show_a_handover() {
    let folder = Folder::new();
    for (kind, pattern) in
        [("pagerank_ver", "ordinal"), ("katz_ver", "temporal"), ("eig_ver", "categorical"), ("hits_ver", "ordinal")]
    {
        let measures = format!("[{{ kind: {kind}, coupling_pattern: {pattern} }}]");
        let analyses = "[{ kind: by_layer, nodes: [desk-01, desk-02] }, layer_similarity, dismantle, spread]";
        folder.write("time.yaml", format!("{{ version: 1, dataset: {{ name: handover, window: 1w }}, measures: {measures}, analyses: {analyses} }}"));
        folder.run("run time.yaml").exits(0);
        let last = |line: &str| line.rsplit(',').next().unwrap().parse::<f64>().unwrap();
        let states: Vec<f64> = folder.read("results/time/by_layer.csv").lines().skip(1).take(24).map(last).collect();
        let nodes = folder.read("results/time/nodes.csv");
        let score: f64 =
            nodes.lines().find(|line| line.starts_with("desk-01")).unwrap().split(',').nth(2).unwrap().parse().unwrap();
        assert!((states[..12].iter().sum::<f64>() / score - 1.0).abs() < 1e-6, "{kind}");
        assert!((0..12).all(|week| (states[week] > states[12 + week]) == (week < 6)), "{kind}: {states:?}");
    }
}
