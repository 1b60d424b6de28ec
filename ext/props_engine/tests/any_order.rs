//! No order of calls makes the writer panic or give invalid JSON.

use std::sync::Arc;

use props_engine::{
    DigPath, Encoding, Error, Fields, FrameId, Halt, Key, LateValue, MemberId, RawJson, Scalar, Shape, Style, Writer,
};

struct Caller {
    writer: Writer,
    frames: Vec<FrameId>,
    entry: Vec<u8>,
    sent: Vec<u8>,
    seed: u64,
}

fn fill_holes(writer: &mut Writer) -> Result<(), Error> {
    let is_outdated = |&index: &usize| index % 2 == 0;
    let outdated: Vec<_> =
        writer.watched().filter(is_outdated).map(|it| (it, LateValue::new(0, Shape::Array))).collect();
    writer.reopen(&outdated)?;
    fill_each(writer, true)?;
    if let Some(Ok(sketch)) = writer.sketch()?.map(|sketch| sketch.mergeable(&mut || true)) {
        writer.keep_holes_of(&sketch);
    }
    fill_each(writer, false)
}

fn fill_each(writer: &mut Writer, is_merged: bool) -> Result<(), Error> {
    for index in writer.holes() {
        if writer.is_merged_hole(index) != is_merged {
            continue;
        }
        let Some((frame, late)) = writer.open_hole(index)? else { continue };
        let json = RawJson::parse(["[]", "[1]", "{}", r#"{"a":1}"#][late.number]).unwrap();
        writer.value(frame)?.scalar(Scalar::Raw(&json))?;
        writer.end_value(frame)?;
    }
    Ok(())
}

impl Caller {
    fn below(&mut self, bound: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.seed >> 33) as usize % bound
    }

    /// Any frame that was ever opened, but mostly a recent one.
    fn some_frame(&mut self) -> Option<FrameId> {
        let reach = [1, 2, 50][self.below(3)];
        let back = self.below(reach);
        self.frames.iter().rev().nth(back).copied()
    }

    fn merging_call(&mut self) -> Result<(), Error> {
        let key = Key::new(["a", "b"][self.below(2)]);
        let json = ["{ }", "{\t\"a\":\r{}}", "{\"a\":[1]}", "[ 1,2 ]", "[]", "null", "7", "\t{}", "[1"][self.below(9)];
        let number = self.below(4);
        let late = LateValue::new(number, if number < 2 { Shape::Array } else { Shape::Object });
        let (choice, flag, frame) = (self.below(19), self.below(2) == 0, self.some_frame());
        let writer = &mut self.writer;
        match (choice, frame) {
            (0, _) => writer.member(&key, Scalar::Integer(1))?,
            (1, _) => drop(writer.watched_member(&key, Scalar::Text("é"))?),
            (2..=4, _) => self.frames.extend(writer.open_block(&key, flag)?),
            (5, _) => self.frames.push(writer.open_joined_array()?),
            (6, _) => self.frames.push(writer.open_item(flag)?),
            (7, _) => self.frames.push(writer.open_scratch()?),
            (8, _) if flag => writer.become_array()?,
            (8, _) => writer.become_null()?,
            (9, _) => drop(writer.merge(json)?),
            (10, _) => {
                fill_holes(writer)?;
                self.entry = writer.content()?.and_then(|json| json.mergeable(&mut || true).ok()).unwrap_or_default();
            }
            (14, _) => writer.late_member(&key, late)?,
            (15, _) => writer.merge_late(late)?,
            (11, _) => drop(writer.merge(std::str::from_utf8(&self.entry).unwrap())?),
            (12, _) => writer.ignore_nil_everywhere(flag),
            (13, Some(frame)) => writer.roll_back(frame),
            (_, Some(frame)) => writer.close(frame),
            (_, None) => {}
        }
        Ok(())
    }

    fn call(&mut self) -> Result<(), Error> {
        let key = Key::new(["a", "id"][self.below(2)]);
        let id = (self.below(2) == 0).then(|| MemberId::new(Key::new("id"), Scalar::Integer(1)));
        let text = "é".repeat([1, 3000][self.below(2)]);
        let path = ["a", "a.a", "a.0"][self.below(3)];
        let json = ["{ }", r#"{"id":1}"#, "[ 1,2 ]", "[]", "null", "7"][self.below(6)];
        let (choice, frame) = (self.below(25), self.some_frame());
        let writer = &mut self.writer;
        match (choice, frame) {
            (0 | 1, _) => writer.member(&key, Scalar::Text(&text))?,
            (2 | 3, _) => self.frames.extend(writer.open_member(&key)?),
            (4, _) => self.frames.push(writer.open_array()?),
            (5, _) => writer.element(Scalar::Null)?,
            (6 | 7, _) => self.frames.extend(writer.open_element(id)?),
            (8, _) => writer.null()?,
            (9, _) => self.frames.push(writer.open_dig(DigPath::parse(path))?),
            (10, _) => self.frames.push(writer.open_capture()?),
            (11, Some(frame)) => self.entry = writer.captured(frame).unwrap_or_default(),
            (12, _) => drop(writer.splice(&self.entry)),
            (20, _) => drop(writer.splice_members(&self.entry)),
            (21, _) => writer.embed(&RawJson::parse(json).unwrap())?,
            (22, _) => {
                let [only, id, except] = [path, "id.a", "a.a.id"].map(|it| it.split('.').map(Into::into).collect());
                let fields = Fields::new(Some(&[only, id]), &[except]);
                fields.run_anyway(Some(vec!["a".into()]));
                writer.choose(Arc::new(fields))?;
            }
            (23, _) => writer.choose_all(),
            (24, _) => {
                let Some(frame) = writer.open_whole_value()? else { return Ok(()) };
                writer.value(frame)?.scalar(Scalar::Raw(&RawJson::parse(json).unwrap()))?;
                writer.end_value(frame)?;
            }
            (13, _) => writer.set_style(Style { ignore_nil: true, ..Style::default() }),
            (14, _) => self.frames.extend(writer.open_member_value(&key)?),
            (15, Some(frame)) => writer.roll_back(frame),
            (16, _) if writer.wants_chunk_taken() => self.sent.extend(writer.take_chunk()?),
            (_, Some(frame)) => writer.close(frame),
            (_, None) => {}
        }
        Ok(())
    }
}

#[test]
fn random_calls_give_valid_json() {
    let mut finished = 0;
    for seed in 0..20_000 {
        let mut caller = Caller { writer: Writer::default(), frames: vec![], entry: vec![], sent: vec![], seed };
        if seed % 2 == 0 {
            caller.writer.start_streaming();
        }
        let whole = caller.writer.open_group();
        for _ in 0..60 {
            caller.call().ok();
        }
        caller.writer.close(whole);
        match caller.writer.finish() {
            Ok(rest) => {
                let json = [caller.sent, rest.into_bytes()].concat();
                assert!(serde_json::from_slice::<serde_json::Value>(&json).is_ok(), "seed {seed}");
                finished += 1;
            }
            Err(error) => assert_eq!(error, Error::BrokenStream, "seed {seed}"),
        }
    }
    assert!(finished > 15_000);
}

#[test]
fn random_merging_calls_give_valid_json() {
    let mut finished = 0;
    for seed in 0..50_000 {
        let mut caller = Caller { writer: Writer::default(), frames: vec![], entry: vec![], sent: vec![], seed };
        caller.writer.start_merging(Encoding { keeps_twin_keys: seed % 2 == 0, ..Encoding::default() });
        for _ in 0..30 {
            caller.merging_call().ok();
        }
        caller.frames.into_iter().for_each(|frame| caller.writer.close(frame));
        fill_holes(&mut caller.writer).unwrap();
        match caller.writer.finish().unwrap().finished(&mut || true) {
            Ok(json) => {
                assert!(serde_json::from_slice::<serde_json::Value>(&json).is_ok(), "seed {seed}");
                finished += 1;
            }
            Err(halt) => assert!(matches!(halt, Halt::Conflict(it) if !it.key.is_empty()), "seed {seed}"),
        }
    }
    assert!(finished > 30_000);
}
