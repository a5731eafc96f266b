-- The table that PostgresSync follows, and what it needs beside that. Run this once.

CREATE TABLE IF NOT EXISTS products (
  id bigint PRIMARY KEY,
  name text,
  brand text,
  tenant text NOT NULL DEFAULT 'main',
  sold bigint NOT NULL DEFAULT 0
);

-- The ids whose rows have changed since the index last took them. NULL stands for all.
CREATE TABLE prefixd_changes (position bigserial PRIMARY KEY, id bigint);

-- After the first load, one row: the revision of the last write to the index.
CREATE TABLE prefixd_progress (revision bigint NOT NULL);

CREATE FUNCTION prefixd_note_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_OP = 'TRUNCATE' THEN
    INSERT INTO prefixd_changes (id) VALUES (NULL);
  ELSE
    INSERT INTO prefixd_changes (id)
      SELECT DISTINCT id FROM (VALUES (OLD.id), (NEW.id)) AS ids (id) WHERE id IS NOT NULL;
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER prefixd_rows AFTER INSERT OR UPDATE OR DELETE ON products
  FOR EACH ROW EXECUTE FUNCTION prefixd_note_change();
CREATE TRIGGER prefixd_truncate AFTER TRUNCATE ON products
  FOR EACH STATEMENT EXECUTE FUNCTION prefixd_note_change();
