//! The report of made-up runs whose costs follow the stored claims.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use predicates::str::contains;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{experiments, store, summary};

const AWKWARD: &str = "=</script><img src=x> \\input{x}% & $_^^5c ~\"#[a]\n\n雪";

static CATALOGUE: LazyLock<Value> = LazyLock::new(|| {
    serde_json::from_slice(&experiments(&["list", "--json"]).output().unwrap().stdout).unwrap()
});

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn only(id: &str) -> Value {
    let mut catalogue = CATALOGUE.clone();
    catalogue["experiments"].as_array_mut().unwrap().retain(|experiment| experiment["id"] == id);
    catalogue
}

fn made_up_run(id: &Value, sweep: &Value, sizes: [&Value; 2], instance: u64) -> Value {
    let [size, second] = sizes.map(Value::as_f64);
    let mut values = json!({ "total": size, "preprocessing": size });
    let mut parameters = json!({ "n": size });
    for (axis, claim) in list(&sweep["claims"]).iter().enumerate() {
        let power = size.unwrap().powf(claim["predicted"].as_f64().unwrap());
        let log = size.unwrap().log2().max(1.0).powf(claim["log_power"].as_f64().unwrap());
        values[claim["quantity"].as_str().unwrap()] =
            json!(9.0 * power * log * second.unwrap_or(1.0));
        let name = claim["parameter"]["name"].as_str().unwrap();
        parameters[name] = json!(second.filter(|_| axis == 1).or(size));
    }
    json!({
        "format": 1, "experiment": id, "variant": sweep["variant"], "size": sizes[0],
        "second_size": sizes[1], "instance_seed": instance, "parameters": parameters,
        "steps": { "values": values }, "space_bytes": values["space"].as_f64().map(|bytes| bytes as u64), "seconds": { "values": values }, "peak_heap_bytes": 4096,
        "trace": (sweep["purpose"] == "trace").then_some([90, 1, 0, 90, 1]),
        "seed": 1, "profile": "quick", "build": "made up", "commit": "none", "compiler": "none",
        "processor": "none", "timer_floor_seconds": 1e-8,
    })
}

fn made_up_runs(catalogue: &Value) -> Vec<Value> {
    let mut runs = Vec::new();
    for experiment in list(&catalogue["experiments"]) {
        for sweep in list(&experiment["sweeps"]) {
            let second_sizes = sweep["second_sizes"]["quick"].as_array().cloned();
            for size in list(&sweep["sizes"]["quick"]) {
                for second in second_sizes.clone().unwrap_or(vec![Value::Null]) {
                    let is_noisy = size.as_u64() <= sweep["sizes"]["last_noisy"].as_u64();
                    let instances = match sweep["purpose"] == "trace" {
                        true => 0..1,
                        false if is_noisy => 0..24,
                        false => 0..3,
                    };
                    let run = |seed| made_up_run(&experiment["id"], sweep, [size, &second], seed);
                    runs.extend(instances.map(run));
                }
            }
        }
    }
    runs
}

fn report(folder: &TempDir) -> assert_cmd::assert::Assert {
    experiments(&["report", ".", "--out", "."]).current_dir(folder).assert()
}

/// Stores the runs in `folder`, and returns their page.
fn write(catalogue: &Value, runs: &[Value], folder: &TempDir) -> String {
    fs::write(folder.path().join("catalogue.json"), catalogue.to_string()).unwrap();
    store(folder.path(), &String::from_iter(runs.iter().map(|run| format!("{run}\n"))));
    report(folder).code(predicates::ord::lt(2));
    read(folder, "index.html")
}

fn write_whole(catalogue: &Value, folder: &TempDir) -> String {
    write(catalogue, &made_up_runs(catalogue), folder)
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

fn attributes<'p>(page: &'p str, name: &str) -> Vec<&'p str> {
    let values = page.split(&format!(" {name}=\"")).skip(1).collect::<Vec<_>>();
    values.into_iter().map(|rest| rest.split_once('"').unwrap().0).collect()
}

fn assert_links_resolve(page: &str, folder: &Path) {
    let ids = attributes(page, "id");
    assert_eq!(BTreeSet::from_iter(&ids).len(), ids.len(), "an id is used twice");
    for link in [attributes(page, "href"), attributes(page, "src")].concat() {
        let is_file = || link == "data:," || folder.join(link).is_file();
        assert!(link.strip_prefix('#').map_or_else(is_file, |id| ids.contains(&id)), "{link}");
    }
}

/// Awkward text in all that is stored.
fn write_awkward(mut catalogue: Value, folder: &TempDir) -> String {
    catalogue["title"] = AWKWARD.into();
    let last = catalogue["experiments"].as_array_mut().unwrap().last_mut().unwrap();
    for field in ["title", "remark", "statement"] {
        last[field] = AWKWARD.into();
    }
    for sweep in last["sweeps"].as_array_mut().unwrap() {
        sweep["label"] = AWKWARD.into();
    }
    let mut runs = made_up_runs(&catalogue);
    for field in ["commit", "compiler", "build", "processor"] {
        runs.iter_mut().for_each(|run| run[field] = AWKWARD.into());
    }
    let mut stray = runs[0].clone();
    (stray["variant"], stray["processor"]) = (AWKWARD.into(), format!("{AWKWARD}2").into());
    runs.push(stray);
    write(&catalogue, &runs, folder)
}

#[test]
fn every_sweep_with_claims_has_six_sizes_and_full_extends_quick() {
    for experiment in list(&CATALOGUE["experiments"]) {
        for sweep in list(&experiment["sweeps"]).iter().filter(|it| it["purpose"] != "trace") {
            for sizes in [sweep.get("sizes"), sweep.get("second_sizes")].into_iter().flatten() {
                let (quick, full) = (list(&sizes["quick"]), list(&sizes["full"]));
                assert!(quick.len() >= 6 && full.starts_with(quick), "{sweep}");
            }
        }
    }
}

#[test]
fn a_whole_run_fills_every_cell_and_shows_an_experiment_that_only_the_folder_knows() {
    let (mut catalogue, folder) = (CATALOGUE.clone(), TempDir::new().unwrap());
    let mut novel = only("approx")["experiments"][0].take();
    (novel["id"], novel["title"]) = ("novel".into(), "A novel one".into());
    catalogue["experiments"].as_array_mut().unwrap().push(novel);
    let page = write_whole(&catalogue, &folder);
    assert_links_resolve(&page, folder.path());
    assert!(!page.contains("not run") && !page.contains("not judged"));
    assert!(page.contains("<h3>A novel one") && page.contains("plots/novel-delay-D-seconds.svg"));

    let shared = read(&folder, "plots/enum-prefix-delay-V-steps.csv");
    assert!(shared.starts_with("format,series,V,steps,least,greatest,fitted,bound\n"));
    assert!(shared.contains("Theorem 7.1,12,108,") && shared.contains("Theorem 6.1,"));
    for own in ["triangle-batched-outputs-n-steps", "preprocessing-against-delay", "gaps"] {
        for extension in ["svg", "tex"] {
            assert!(
                read(&folder, &format!("plots/{own}.{extension}")).contains("reviewed"),
                "{own}"
            );
        }
    }
}

#[test]
fn a_partial_run_says_what_it_lacks() {
    let (catalogue, folder) = (only("omv"), TempDir::new().unwrap());
    let page = write(&catalogue, &made_up_runs(&catalogue)[..2], &folder);
    assert_links_resolve(&page, folder.path());
    let (opening, tables) = page.split_once("<main>").unwrap();
    assert!(opening.contains("No claim is judged") && opening.contains("runs are missing"));
    assert!(tables.contains(">not run<") && tables.contains(">not judged: runs are missing<"));
}

#[test]
fn failures_and_disagreements_are_put_in_words() {
    let (catalogue, folder) = (only("omv"), TempDir::new().unwrap());
    let sound = write_whole(&catalogue, &folder);
    assert!(!sound.contains("FAILS") && !sound.contains("disagrees"));

    let mut runs = made_up_runs(&catalogue);
    for run in &mut runs {
        run["steps"]["values"]["update"] = run["size"].clone();
    }
    let page = write(&catalogue, &runs, &folder);
    assert!(page.split_once("<main>").unwrap().0.contains("FAILS"));
    assert_eq!(page.matches("Wall time disagrees with steps</b>").count(), 1);
    report(&folder).code(1);
}

#[test]
fn runs_are_never_dropped_for_want_of_their_claims() {
    let folder = TempDir::new().unwrap();
    write(&only("omv"), &made_up_runs(&only("approx")), &folder);
    assert_eq!(
        summary(folder.path())["missing"][0],
        "approx/approx has runs, but no stored claims"
    );
    report(&folder).code(1);

    let mut escaping = only("approx");
    escaping["experiments"][0]["id"] = "../up".into();
    fs::write(folder.path().join("catalogue.json"), escaping.to_string()).unwrap();
    report(&folder).code(2).stderr(contains("catalogue.json")).stderr(contains("\"../up\" must"));
}

#[test]
fn a_second_report_removes_the_plots_of_the_first_and_nothing_else() {
    let folder = TempDir::new().unwrap();
    write_whole(&only("omv"), &folder);
    fs::write(folder.path().join("plots/mine.svg"), "mine").unwrap();
    let second = only("approx");
    assert_eq!(write_whole(&second, &folder), write_whole(&second, &TempDir::new().unwrap()));
    for plot in fs::read_dir(folder.path().join("plots")).unwrap() {
        assert!(!plot.unwrap().file_name().to_string_lossy().starts_with("omv"));
    }
    assert_eq!(read(&folder, "plots/mine.svg"), "mine");
}

#[test]
fn awkward_text_stays_text() {
    let folder = TempDir::new().unwrap();
    let page = write_awkward(only("trade-off"), &folder);
    assert!(page.contains("&lt;img src=x&gt;") && !page.contains("<img src=x>"));
    assert_eq!(page.matches("</script>").count(), page.matches("<script").count());
    assert!(page.contains("its times are left out"));

    let plot = "plots/trade-off-preprocessing-V-steps";
    for name in [plot, "plots/gaps", "plots/preprocessing-against-delay-dense"] {
        let svg = read(&folder, &format!("{name}.svg"));
        let svg = roxmltree::Document::parse(&svg).unwrap();
        assert!(
            svg.descendants().filter_map(|node| node.text()).any(|it| it.contains("</script>"))
        );
    }
    let gaps = read(&folder, "plots/gaps.csv");
    let mut rows = csv::Reader::from_reader(gaps.as_bytes()).into_records();
    assert!(rows.any(|row| row.unwrap()[1] == format!("'{AWKWARD}")));
    for name in [plot, "plots/gaps", "tables/run", "tables/claims"] {
        let tex = read(&folder, &format!("{name}.tex"));
        assert!(tex.is_ascii() && tex.contains(r"\textbackslash{}input\{x\}\%"), "{name}");
    }
}

#[test]
#[ignore = "needs pdflatex with pgfplots"]
fn tool_every_figure_and_table_compiles() {
    let folder = TempDir::new().unwrap();
    // Between them these have every kind of figure, and the tables cite the rest.
    let mut catalogue = CATALOGUE.clone();
    let is_kept =
        |id: &Value| ["ov-count", "trade-off", "transitive-hubs"].iter().any(|kept| id == kept);
    catalogue["experiments"]
        .as_array_mut()
        .unwrap()
        .retain(|experiment| is_kept(&experiment["id"]));
    let page = write_awkward(catalogue, &folder);
    let sources = attributes(&page, "href").into_iter().filter(|link| link.ends_with(".tex"));
    let inputs: Vec<_> =
        sources.map(|name| format!("\\noindent\\input{{{name}}}\\par\n")).collect();
    assert!(inputs.len() > 15);
    let document = format!(
        "\\documentclass{{article}}\\usepackage{{longtable,pgfplots}}\\pgfplotsset{{compat=1.16}}\n\
         \\begin{{document}}\n{}\\end{{document}}\n",
        inputs.concat()
    );
    fs::write(folder.path().join("all.tex"), document).unwrap();
    let output = Command::new("pdflatex")
        .args(["-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "all.tex"])
        .current_dir(folder.path())
        .output()
        .expect("install Debian's texlive-latex-base and texlive-pictures");
    let log = fs::read(folder.path().join("all.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    assert!(output.status.success() && !log.contains("Missing character"), "{log}");
}
