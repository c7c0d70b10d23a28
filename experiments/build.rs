//! Records what a stored measurement says about the program that made it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rustc-env=RPQ_COMMIT={}", commit().unwrap_or("unknown".into()));
    println!("cargo::rustc-env=RPQ_SOURCES={:012x}", fingerprint_of_sources() >> 16);
}

fn output_of(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn commit() -> Option<String> {
    // A published package names its commit in this file.
    if let Ok(packaged) = fs::read_to_string(".cargo_vcs_info.json") {
        return Some(
            packaged.split('"').skip_while(|&word| word != "sha1").nth(2)?.get(..12)?.into(),
        );
    }
    // A copy inside somebody else's repository has no commit of its own.
    output_of("git", &["ls-files", "--error-unmatch", "build.rs"])?;
    let log = output_of("git", &["rev-parse", "--git-path", "logs/HEAD"])?;
    if Path::new(&log).exists() {
        println!("cargo::rerun-if-changed={log}");
    }
    let commit = output_of("git", &["rev-parse", "--short=12", "HEAD"])?;
    let changes =
        output_of("git", &["status", "--porcelain", "--", ".", "../engine", "../reductions"])?;
    Some(if changes.is_empty() { commit } else { format!("{commit}, modified") })
}

/// FNV-1a over the code that a measurement runs. It is the same wherever that code is compiled, in a
/// checkout or from packages.
fn fingerprint_of_sources() -> u64 {
    // Cargo keeps a dependency's old root when a checkout is moved or copied, so a checkout does not ask.
    let is_checkout = Path::new("harness/Cargo.toml").exists();
    let sources = |name, in_checkout: &str| {
        let named = || env::var(format!("DEP_RPQ_{name}_0_1_ROOT"));
        let root = if is_checkout { Ok(in_checkout.into()) } else { named() };
        PathBuf::from(root.expect("its build script names its root")).join("src")
    };
    let meters = [
        "clock.rs",
        "heap.rs",
        "instructions",
        "laps.rs",
        "marks.rs",
        "measure",
        "plan.rs",
        "run.rs",
    ];
    let mut pending = vec![sources("ENGINE", "../engine"), sources("REDUCTIONS", "../reductions")];
    pending.extend(meters.map(|module| sources("HARNESS", "harness").join(module)));
    pending.extend(["src/catalogue", "src/families", "src/trials"].map(PathBuf::from));
    for root in &pending {
        assert!(root.exists(), "{} has moved, so the fingerprint would miss it", root.display());
        println!("cargo::rerun-if-changed={}", root.display());
    }
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    while let Some(path) = pending.pop() {
        if let Ok(entries) = fs::read_dir(&path) {
            let mut children: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
            children.sort();
            pending.extend(children);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            for byte in
                fs::read(&path).unwrap_or_default().into_iter().filter(|&byte| byte != b'\r')
            {
                hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
            }
        }
    }
    hash
}
