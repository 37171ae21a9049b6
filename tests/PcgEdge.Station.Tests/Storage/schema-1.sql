-- A database as the first release wrote it. Clinics have such files, so this one is never edited.
PRAGMA application_id = 1346586437;
PRAGMA user_version = 1;
CREATE TABLE exams (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    revision INTEGER NOT NULL DEFAULT 0,
    started_at TEXT NOT NULL,
    clock TEXT NOT NULL,
    name TEXT NOT NULL,
    code TEXT NOT NULL,
    age_months INTEGER,
    sex TEXT NOT NULL,
    notes TEXT NOT NULL,
    search TEXT NOT NULL,
    skipped TEXT NOT NULL DEFAULT '',
    murmur TEXT,
    emulated INTEGER NOT NULL DEFAULT 0);
CREATE TABLE recordings (
    id TEXT PRIMARY KEY,
    exam_id TEXT NOT NULL REFERENCES exams (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    site TEXT NOT NULL,
    origin TEXT NOT NULL,
    source TEXT NOT NULL,
    pcg_rate_hz REAL NOT NULL,
    ecg_rate_hz REAL NOT NULL,
    encoding TEXT NOT NULL);
CREATE INDEX recordings_by_exam ON recordings (exam_id, position);
CREATE TABLE chunks (
    recording_id TEXT NOT NULL REFERENCES recordings (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    sounds TEXT NOT NULL,
    pcg BLOB NOT NULL,
    ecg BLOB NOT NULL,
    PRIMARY KEY (recording_id, position));
CREATE TABLE analyses (
    recording_id TEXT NOT NULL REFERENCES recordings (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (recording_id, position));
CREATE TABLE results (
    exam_id TEXT NOT NULL REFERENCES exams (id) ON DELETE CASCADE,
    position INTEGER NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (exam_id, position));

INSERT INTO exams VALUES (7, '11111111-1111-4111-8111-111111111111', 3, '1970-01-01T00:05:00-03:00', 'station',
    'Ana Conceição', 'A-7', 54, 'female', 'cough', 'ana conceicao a-7 cough', 'AV', 'present', 0);
INSERT INTO recordings VALUES ('22222222-2222-4222-8222-222222222222', '11111111-1111-4111-8111-111111111111', 1, 'TV',
    'device', 'serial:/dev/ttyUSB0 (firmware 0.1.0)', 1000, 250, 'counts');
INSERT INTO chunks VALUES ('22222222-2222-4222-8222-222222222222', 1, '[{"kind":"S2","startS":0.001,"endS":0.003,"confidence":0.8}]',
    x'ff07000801080080', x'0008');
INSERT INTO analyses VALUES ('22222222-2222-4222-8222-222222222222', 1, '{
    "versions":{"software":"0.1.0","method":"neural","murmurModel":"1"},"quality":"poor","qualityReason":"too-quiet",
    "stretches":[{"startS":0,"endS":0.004,"quality":"poor","reason":"too-quiet"}],
    "sounds":[{"kind":"S1","startS":0.001,"endS":0.003,"confidence":1,"verdict":"corrected","reason":"clinician","assumed":false,
        "device":{"kind":"S2","startS":0.001,"endS":0.003},
        "original":{"kind":"S2","startS":0.001,"endS":0.003,"confidence":0.9,"verdict":"confirmed","reason":"agreed","assumed":false}}],
    "rPeaksS":[0.001],"warnings":[],"measurements":{"beatCount":1,"heartRateBpm":96.5},
    "murmur":{"model":"1","beats":1,"qualityReason":"too-quiet","probability":0.9,"timing":"mid"}}');
INSERT INTO results VALUES ('11111111-1111-4111-8111-111111111111', 1, '{
    "murmur":{"finding":"present","probability":0.9,"loudestSite":"TV","timing":"mid","sitesToRepeat":[]},"heartRateBpm":96.5,
    "versions":{"software":"0.1.0","method":"neural","murmurModel":"1"}}');
