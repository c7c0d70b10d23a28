//! The rules of the catalogue, held against the stored reference run.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use tempfile::TempDir;

use crate::{claims_in, experiments, store, stored};

fn reference() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../results/reference")
}

fn json(text: &[u8]) -> Value {
    serde_json::from_slice(text).unwrap()
}

fn name(claim: &Value) -> &str {
    claim["id"].as_str().unwrap().rsplit_once('/').unwrap().0
}

fn evidence(folder: &Path) -> Vec<Value> {
    [claims_in("steps", folder), claims_in("bytes", folder)].concat()
}

#[test]
fn it_is_a_run_of_this_catalogue_in_which_every_claim_holds_and_is_confirmed() {
    let listed = experiments(&["list", "--json"]).output().unwrap().stdout;
    let is_current = json(&listed) == json(&fs::read(reference().join("catalogue.json")).unwrap());
    assert!(is_current, "the catalogue has changed; store a new reference run");

    let counted = claims_in("instructions", &reference());
    for claim in evidence(&reference()) {
        let slack = claim["predicted"].as_f64().unwrap() - claim["exponent"].as_f64().unwrap();
        assert!(claim["holds"] == true && slack <= 0.25, "{}", claim["id"]);
        if claim["quantity"] != "space" && claim["quantity"] != "outputs" {
            let counted = counted.iter().find(|other| name(other) == name(&claim)).unwrap();
            let points = counted["points"].as_array().unwrap();
            let size = |at: usize| points[at][0].as_f64().unwrap();
            assert!(counted["holds"] == true, "{}", counted["id"]);
            assert!(
                points.len() >= 4 && size(points.len() - 1) >= 8.0 * size(0),
                "{}",
                counted["id"]
            );
        }
    }
}

/// The claims that still hold when each cost is multiplied by `factor` of its claim's parameter.
fn survivors(factor: fn(f64) -> f64) -> Vec<String> {
    let catalogue = fs::read(reference().join("catalogue.json")).unwrap();
    let (claims, folder) = (evidence(&reference()), TempDir::new().unwrap());
    let scaled = |line: &str| {
        let mut run = json(line.as_bytes());
        let own = claims.iter().filter(|claim| {
            claim["experiment"] == run["experiment"] && claim["variant"] == run["variant"]
        });
        for claim in Vec::from_iter(own) {
            let size = run["parameters"][claim["parameter"].as_str().unwrap()].as_f64().unwrap();
            let cost = match claim["quantity"].as_str().unwrap() {
                "space" => &mut run["space_bytes"],
                quantity => &mut run["steps"]["values"][quantity],
            };
            // In thousandths, so that a count of bytes stays whole.
            *cost = ((1e3 * factor(size) * cost.as_f64().unwrap()) as u64).into();
        }
        (run["seconds"], run["instructions"]) = (Value::Null, Value::Null);
        format!("{run}\n")
    };
    store(folder.path(), &String::from_iter(stored(&reference()).lines().map(scaled)));
    fs::write(folder.path().join("catalogue.json"), catalogue).unwrap();
    experiments(&["report", ".", "--out", "."]).current_dir(&folder).assert().code(1);
    let judged = evidence(folder.path());
    assert_eq!(judged.len(), claims.len());
    judged.iter().filter(|claim| claim["holds"] == true).map(|claim| name(claim).into()).collect()
}

#[test]
fn every_claim_fails_when_its_costs_gain_a_logarithm() {
    // This upper bound has a logarithm to spare, as the manual says.
    assert_eq!(survivors(f64::log2), ["ov-test/dimension/total/Dq"]);
}

#[test]
fn every_claim_fails_when_its_costs_gain_a_small_power() {
    assert_eq!(survivors(|size| size.powf(0.15)), [""; 0]);
}

#[test]
fn noisy_sizes_have_more_instances_and_none_of_a_neighbouring_seed() {
    let runs = stored(&reference());
    let of_omv = runs.lines().filter(|line| line.contains(r#""experiment":"omv""#));
    let runs = Vec::from_iter(of_omv.map(|line| json(line.as_bytes())));
    let seeds_at = |size: u64| {
        let runs = runs.iter().filter(|run| run["size"] == size);
        BTreeSet::from_iter(runs.map(|run| run["instance_seed"].as_u64().unwrap()))
    };
    assert_eq!(Vec::from_iter(seeds_at(128)), [3, 4, 5]);
    assert_eq!((seeds_at(64).len(), seeds_at(64).range(..1 << 32).count()), (24, 3));
}
