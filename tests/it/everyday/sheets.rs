//! Importing sheets as people and programs save them.

use super::collection;
use crate::support::{Run, Sandbox, utf16};

fn import(sandbox: &Sandbox, sheet: impl AsRef<[u8]>, flags: &[&str]) -> Run {
    sandbox
        .file("sheet.csv", sheet)
        .run(&[&["import", "sheet.csv"], flags].concat())
}

#[test]
fn every_way_to_save_a_sheet_gives_the_same_edit() {
    let sandbox = collection();
    let clean =
        "file,title,keywords,rating,date\np/quay.jpg,\"Süd, quay\",tar; rope,3.5,1931-05-14\n";
    let wanted = import(&sandbox, clean, &["--dry-run"]).exits(0).out;
    assert!(wanted.contains(r#"xmp:Rating: "4" -> "3.5""#) && wanted.contains("Süd, quay"));
    let semicolons =
        "File;Title;Keywords;Rating;Date\r\nquay.jpg;Süd, quay;\"tar; rope\";3,5;14.05.1931\r\n";
    let windows: Vec<u8> = semicolons
        .chars()
        .map(|c| u8::try_from(c).unwrap())
        .collect();
    let bridge = "File Name\tTitle\tKeywords\tRating\tDate\tFile Size\r\nQUAY.JPG\tSüd, quay\ttar; rope\t3.5\t5/14/1931\t2 KB";
    let exiftool = "SourceFile,FileName,XMP-dc:Title,XMP-dc:Subject,Rating,Date\n\
        *,,,,3.5,\n./p/quay.jpg,quay.jpg,\"Süd, quay\",\"tar, rope\",,1931:05:14\n";
    for sheet in [
        semicolons.into(),
        windows,
        format!("sep=;\n{semicolons}").into(),
        format!("\u{FEFF}{clean}").into(),
        utf16(clean),
        utf16(clean).split_off(2),
        utf16(bridge),
        exiftool.into(),
        clean.replace('\n', "\r").into(),
        clean.replace("p/", r"p\").into(),
        format!(
            "Captions, spring\nFile:,draft\n\n{}\n,,,,\n",
            clean.replacen('\n', "\n\n", 1)
        )
        .into(),
        clean.replace(",\"", ",  \"").replace(",3", ", 3").into(),
        clean.replace("file,title", " FILE ,dc:title").into(),
    ] {
        let shown = String::from_utf8_lossy(&sheet).into_owned();
        assert_eq!(
            import(&sandbox, sheet, &["--dry-run"]).exits(0).out,
            wanted,
            "{shown}"
        );
    }
}

#[test]
fn each_fault_is_told_by_row_and_column_and_nothing_is_staged() {
    let sandbox = collection();
    let sheet = "file,titel,rating,date\r\n\r\nquai.jpg,,1,\r\nweir.xmp,,1,\r\nold/weir.xmp,,9,03/04/2020\r\n\
        new/weir.xmp,,1,,stray\r\nquay.jpg,,1,#NAME?\r\nquay.jpg,,2,\r\n";
    let run = import(&sandbox, sheet, &[]).exits(2);
    assert_eq!(run.out, "");
    run.says(r#"row 1, column B: "titel" is not a known property; did you mean "title"?"#)
        .says(r#"row 3, column A: "quai.jpg" is not in the store; did you mean"#)
        .says(r#"row 4, column A: "weir.xmp" could be"#)
        .says(r#"row 5, column C: rating cannot be "9""#)
        .says(r#"row 5, column D: date cannot be "03/04/2020""#)
        .says(r#"row 6, column E: "stray" is in a column with no header"#)
        .says("row 7, column C: rating is \"1\" here, and \"2\" in another cell")
        .says("row 7, column D: #NAME?")
        .says("nothing is staged; say which is first with --date-order");
    for (sheet, cause) in [
        (
            &b"file,title\nquay.jpg,\"open\nold/weir.xmp,b\n"[..],
            "row 2: a quote is opened",
        ),
        (
            b"file,title\nquay.jpg,\"open\nold/weir.xmp,\"b, c\"\n",
            "row 2: a quote is opened",
        ),
        (
            b"file,title\nquay.jpg,\xC3\xBC\xC3\xBC\nold/weir.xmp,\xFC\n",
            "line 3 is not UTF-8",
        ),
        (b"name,title\nquay.jpg,a\n", "no column names the files"),
        (b"PK\x03\x04 cut short", "not a whole XLSX or ODS file"),
        (b"", "no column names the files"),
    ] {
        import(&sandbox, sheet, &[]).exits(2).says(cause);
    }
    assert_eq!(sandbox.ok(&["diff"]), "");
}

#[test]
fn an_empty_cell_changes_nothing_unless_it_is_asked_to() {
    let sandbox = collection();
    let sheet = "file,title,rating\nquay.jpg,,4\n";
    import(&sandbox, sheet, &[])
        .exits(0)
        .says("nothing changed");
    import(&sandbox, sheet, &["--clear-empty"]).exits(0);
    assert_eq!(sandbox.cells("p/quay.jpg", "title,rating"), ",4");
}

#[test]
fn text_is_guarded_and_what_a_spreadsheet_did_is_no_edit() {
    let sandbox = collection();
    sandbox.ok(&[
        "edit",
        "--in",
        "p/new",
        "--set",
        "title==1+1",
        "--set",
        "rating=-1",
    ]);
    let sheet = sandbox.ok(&["export", "--to", "sheet", "--columns", "title,rating,date"]);
    assert!(
        sheet.contains(",'=1+1,-1,,") && sheet.contains(",'007,2,1931-05,"),
        "{sheet}"
    );
    let saved = (sheet.replace("'007,2,1931-05", "7,2.00,May-31"))
        .replace("2020-04-03T07:15:20", "4/3/2020 7:15");
    import(&sandbox, saved, &[])
        .exits(0)
        .says(r#"title stays "007""#)
        .says("nothing changed");
    import(&sandbox, sheet.replace("'007", "'7"), &[]).exits(0);
    assert_eq!(sandbox.cells("p/old", "title"), "7");
}

#[test]
fn a_change_since_the_export_is_not_undone_in_silence() {
    let sandbox = collection();
    let sheet = sandbox.ok(&["export", "--to", "sheet"]);
    sandbox.ok(&["edit", "--in", "p/quay.jpg", "--set", "title=Newer"]);

    let other_cell = sheet.replace(",Kiel,", ",Husum,");
    import(&sandbox, other_cell, &[])
        .exits(0)
        .says(r#"title has changed to "Newer" since the export, and stays"#);
    assert_eq!(sandbox.cells("p/quay.jpg", "title,city"), "Newer,Husum");

    let same_cell = sheet.replace("North quay", "Mine");
    import(&sandbox, &same_cell, &[])
        .exits(2)
        .says("row 4, column B")
        .says("--force");
    import(&sandbox, &same_cell, &["--force"]).exits(0);
    assert_eq!(sandbox.cells("p/quay.jpg", "title"), "Mine");
}

#[test]
fn a_text_too_long_for_a_workbook_is_never_cut_in_the_asset() {
    let sandbox = collection();
    sandbox.ok(&[
        "edit",
        "--in",
        "p/old",
        "--set",
        &format!("caption={}end", "word ".repeat(8000)),
    ]);
    sandbox
        .run(&["export", "--to", "xlsx", "-o", "a.xlsx"])
        .exits(0)
        .says("too long for a cell");
    sandbox
        .run(&["import", "a.xlsx", "--clear-empty"])
        .exits(0)
        .says("nothing changed");
}
