"""The ship file's format. A released version never changes: add a migration instead.

A table holds one collection of `Ship`, in order, with a column for each field of its record.
"""

APPLICATION_ID = 0x57574B31  # "WWK1"
FIRST_WITH_CHECKSUM = 2

# MIGRATIONS[n] takes a file from format n to n + 1. A new file runs them all, from nothing, so
# new and upgraded files cannot differ. Each needs a stored file in tests/data/formats.
MIGRATIONS: list[str] = [
    """
    CREATE TABLE revision (number INTEGER NOT NULL);
    INSERT INTO revision VALUES (random() / 2);
    CREATE TABLE settings (
        name TEXT, currency TEXT, season_hours REAL, voyage_hours REAL, port_hours REAL,
        speed REAL, speed_one_out REAL, running_cost REAL, running_share REAL, delay_cost REAL,
        repair_cost_per_hour REAL, repair_cost_rise REAL, seasons_ahead INTEGER,
        discount_rate REAL, budget REAL, labour_limit REAL, failure_ceiling REAL,
        spares_chance REAL, simulated FLAG
    );
    CREATE TABLE engines (name TEXT, hours_now REAL, log_starts_at REAL);
    CREATE TABLE parts (
        name TEXT, per_engine INTEGER, shape REAL, scale REAL, replacement_cost REAL,
        repair_cost REAL, repair_hours REAL, on_failure TEXT, needs JSON_TEXT, limit_hours REAL,
        maker_interval REAL, life_source TEXT, life_choice TEXT, labour_hours REAL,
        recondition_cost REAL, recondition_share REAL, stock INTEGER, class_minimum INTEGER
    );
    CREATE TABLE jobs (name TEXT, cost REAL, labour_hours REAL);
    CREATE TABLE ages (
        engine TEXT, part TEXT, position INTEGER, hours REAL, meter REAL, after_work FLAG
    );
    CREATE TABLE entries (
        engine TEXT, part TEXT, position INTEGER, meter REAL, action TEXT, cause TEXT,
        date DATE_TEXT, mode TEXT, part_hours REAL, serial TEXT, serial_out TEXT, estimated FLAG,
        downtime REAL, remarks TEXT, file TEXT, sheet TEXT, row INTEGER, original TEXT,
        taken_off REAL, imported_as TEXT, deleted FLAG, id INTEGER PRIMARY KEY
    );
    CREATE TABLE lives (
        part TEXT, hours REAL, failed FLAG, count INTEGER, watched_from REAL, last_good REAL,
        mode TEXT, running FLAG, engine TEXT, position INTEGER, entry INTEGER, unit TEXT,
        file TEXT, sheet TEXT, row INTEGER
    );
    CREATE TABLE sister_lives (
        part TEXT, hours REAL, failed FLAG, count INTEGER, watched_from REAL, last_good REAL,
        mode TEXT, running FLAG, engine TEXT, position INTEGER, entry INTEGER, unit TEXT,
        file TEXT, sheet TEXT, row INTEGER
    );
    CREATE TABLE readings (engine TEXT, date DATE_TEXT, meter REAL);
    CREATE TABLE choices (engine TEXT, part TEXT, position INTEGER, action TEXT);
    CREATE TABLE questions (
        key TEXT, message TEXT, file TEXT, sheet TEXT, row INTEGER, options JSON_TEXT,
        asks_for TEXT, original TEXT
    );
    CREATE TABLE answers (key TEXT, value TEXT);
    CREATE TABLE sources (name TEXT, data BLOB);
    CREATE TABLE plans (
        id INTEGER, date DATE_TEXT, summary TEXT, report TEXT, inputs TEXT, forecast TEXT, done FLAG
    );
    CREATE TABLE studies (study TEXT, "values" TEXT);
    """,
    # The whole engine room. Format 1 knew only main engines, which the defaults describe.
    """
    CREATE TABLE checksum (digest TEXT NOT NULL);
    INSERT INTO checksum VALUES ('');

    -- Format 1 took divisors so near zero that no plan could be made.
    UPDATE settings SET voyage_hours = max(voyage_hours, 1e-6), speed = max(speed, 1e-6),
        speed_one_out = max(speed_one_out, 1e-6);
    ALTER TABLE settings ADD COLUMN as_of DATE_TEXT;

    ALTER TABLE engines ADD COLUMN machine_type TEXT DEFAULT '';
    ALTER TABLE engines ADD COLUMN role TEXT DEFAULT 'propulsion';
    ALTER TABLE engines ADD COLUMN has_meter FLAG DEFAULT 1;
    ALTER TABLE engines ADD COLUMN meter_date DATE_TEXT;
    ALTER TABLE engines ADD COLUMN hours_a_year REAL;
    ALTER TABLE engines ADD COLUMN use_basis TEXT DEFAULT 'given';
    ALTER TABLE engines ADD COLUMN failure_cost REAL;
    ALTER TABLE engines ADD COLUMN from_files FLAG DEFAULT 0;

    ALTER TABLE parts ADD COLUMN machine_type TEXT DEFAULT '';
    ALTER TABLE parts ADD COLUMN part_number TEXT DEFAULT '';
    ALTER TABLE parts ADD COLUMN lead_days REAL;
    ALTER TABLE parts ADD COLUMN stock_counted FLAG DEFAULT 0;

    CREATE TABLE tasks (
        id INTEGER, machine TEXT, item TEXT, position INTEGER, text TEXT, kind TEXT, part TEXT,
        code TEXT, interval_hours REAL, interval_days REAL, each_stop TEXT, done_date DATE_TEXT,
        done_meter REAL, due_date DATE_TEXT, due_meter REAL, estimated FLAG, doubt TEXT,
        remarks TEXT, replaced_meter REAL, "where" TEXT, labour_hours REAL, seen DATE_TEXT,
        file TEXT, sheet TEXT, row INTEGER
    );
    CREATE TABLE done (
        task INTEGER, date DATE_TEXT, meter REAL, remarks TEXT, first_seen DATE_TEXT,
        last_seen DATE_TEXT, file TEXT, sheet TEXT, row INTEGER
    );
    CREATE TABLE defects (
        machine TEXT, part TEXT, position INTEGER, text TEXT, action TEXT, date DATE_TEXT,
        closed DATE_TEXT, file TEXT, sheet TEXT, row INTEGER
    );
    CREATE TABLE checks (message TEXT, file TEXT, sheet TEXT, row INTEGER, original TEXT);
    CREATE TABLE stops (date DATE_TEXT, kind TEXT, days REAL, budget REAL, labour_hours REAL);
    CREATE TABLE postponements (
        task INTEGER, item TEXT, decided DATE_TEXT, reason TEXT, old_date DATE_TEXT,
        new_date DATE_TEXT, old_meter REAL, new_meter REAL
    );
    ALTER TABLE choices ADD COLUMN reason TEXT DEFAULT '';
    CREATE TABLE moves (work TEXT, date DATE_TEXT);
    """,
]


def version() -> int:
    return len(MIGRATIONS)
